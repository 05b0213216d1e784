package productline

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/engine/diagnose"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// Analysis is what docs/product-lines.md defines. That of a void model has empty lists.
type Analysis struct {
	Void          bool       `json:"void"`
	Core          []string   `json:"core"`
	Dead          []string   `json:"dead"`
	FalseOptional []string   `json:"false_optional"`
	AtomicSets    [][]string `json:"atomic_sets"`
	Redundant     []Place    `json:"redundant"`
}

// Analyze looks at the shown variables and the constraints beside the tree. The assumptions count as facts.
func Analyze(ctx context.Context, q query.Question) (Analysis, error) {
	q = q.Weightless()
	t, err := theoryOf(ctx, q, q.Assumed(), func(c detail.Constraint) bool { return !c.InTree && c.Line > 0 })
	if err != nil {
		return Analysis{}, err
	}
	consequences, err := t.Consequences(ctx)
	if consequences == nil {
		return Analysis{true, []string{}, []string{}, []string{}, [][]string{}, []Place{}}, err
	}
	var core, dead []formula.Var
	for _, l := range consequences.Backbone(q.Vars().Shown()) {
		if l.Negated() {
			dead = append(dead, l.Var())
		} else {
			core = append(core, l.Var())
		}
	}
	names := func(vars []formula.Var) []string { return each(vars, q.Vars().Name) }
	a := Analysis{Core: names(core), Dead: names(dead), FalseOptional: names(falseOptional(q, consequences)),
		AtomicSets: each(consequences.EqualSets(q.Vars().Shown()), names)}
	redundant, err := t.Redundant(ctx, q.Compiling.Progress)
	a.Redundant = t.placesOf(redundant)
	return a, err
}

func falseOptional(q query.Question, consequences *diagnose.Consequences) (found []formula.Var) {
	if q.Input.Doc == nil {
		return nil
	}
	seen := map[formula.Var]bool{} // joined models may share a feature
	for _, f := range q.Input.Doc.Detail.Features {
		isOptional := f.Parent != nil && !f.Mandatory && (f.Group == nil || f.Group.Least < len(f.Group.Members))
		if isOptional && q.Vars().IsShown(f.Var) && !seen[f.Var] &&
			consequences.Excludes(f.Parent.Var.Lit(true), f.Var.Lit(false)) && !consequences.Excludes(f.Var.Lit(true)) {
			found, seen[f.Var] = append(found, f.Var), true
		}
	}
	return found
}

// Write prints JSON, or a line for each finding.
func (a Analysis) Write(_ context.Context, w io.Writer, form render.Form) error {
	switch {
	case form == render.JSON:
		return render.WriteJSON(w, a)
	case a.Void:
		_, err := io.WriteString(w, "void: there is no model, and cfsat why gives the reason\n")
		return err
	}
	var text strings.Builder
	list := func(names []string) string { return strings.Join(each(names, spell.InList), " ") }
	section := func(heading string, lines ...string) {
		if len(lines) == 0 || lines[0] == "" {
			fmt.Fprintf(&text, "no %s\n", heading)
		} else {
			fmt.Fprintf(&text, "%s:\n  %s\n", heading, strings.Join(lines, "\n  "))
		}
	}
	section("core features", list(a.Core))
	section("dead features", list(a.Dead))
	section("false-optional features", list(a.FalseOptional))
	section("atomic sets", each(a.AtomicSets, list)...)
	section("redundant constraints", each(a.Redundant, Place.String)...)
	_, err := io.WriteString(w, text.String())
	return err
}
