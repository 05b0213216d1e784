// Package comparison says how two versions of a formula or a circuit differ.
package comparison

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

// Pair is two versions, whose variables are matched by name.
type Pair struct {
	// Joint has the variables of both and no constraints. A request is resolved against it.
	Joint        *query.Input
	older, newer version
}

// version is one side of a pair.
type version struct {
	*query.Input
	vars  *formula.Vars
	joint []formula.Var // for each of its own
}

// NewPair matches the variables. One is shown if either version shows it.
func NewPair(older, newer *query.Input) *Pair {
	var names []string
	var shown []formula.Var
	var features []*detail.Feature
	byName := map[string]formula.Var{}
	match := func(in *query.Input) version {
		v := version{Input: in}
		if in.Stored != nil {
			v.vars = in.Stored.Vars()
		} else {
			v.vars = in.Doc.Formula.Vars()
		}
		for name := range v.vars.Names() {
			if _, known := byName[name]; !known {
				byName[name], names = formula.Var(len(names)), append(names, name)
			}
			v.joint = append(v.joint, byName[name])
		}
		for _, own := range v.vars.Shown() {
			shown = append(shown, v.joint[own])
		}
		if in.Doc != nil {
			for _, f := range in.Doc.Detail.Features {
				features = append(features, &detail.Feature{Name: f.Name, Var: v.joint[f.Var], Abstract: f.Abstract})
			}
		}
		if v.vars.Multiplied() {
			in.Options.Warnf("%s has a multiplier, which is left out: this compares what a preprocessor left, not the original formula", in.Name)
		}
		return v
	}
	p := &Pair{older: match(older), newer: match(newer)}
	if len(names) == len(p.older.joint)+len(p.newer.joint) && len(p.older.joint) > 0 && len(p.newer.joint) > 0 {
		older.Options.Warnf("variables are matched by name, and %s and %s have none in common", older.Name, newer.Name)
	}
	vars := formula.Named(names...)
	if p.older.vars.HasNumbers() { // its variables come first, and so keep their numbers
		vars = vars.WithNumbers()
	}
	if p.older.vars.Projected() || p.newer.vars.Projected() {
		vars = vars.Project(shown...)
	}
	doc := &parser.Document{Formula: (&formula.Builder{}).Build(vars, formula.True), Detail: &detail.Document{Features: features}}
	p.Joint = &query.Input{Name: older.Name, Doc: doc, Options: older.Options}
	return p
}

// TakePair takes a request's new version, and makes it a request about the pair with the session's input.
func TakePair(c *ask.Call) (p *Pair) {
	old := c.Base.Input
	options := old.Options
	options.Format = ask.Choice(c, "new_from", append([]string{""}, query.Formats()...)...)
	file := c.FileOrText("new")
	if file == nil {
		c.Fail("new", "it is missing; give the new version's path here, or its content as new_text")
	}
	c.Rebase(func() (*query.Input, error) {
		in, err := query.Open([]*source.File{file}, options)
		if err != nil {
			return nil, err
		}
		p = NewPair(old, in)
		return p.Joint, nil
	})
	return p
}

// Compare answers a question about Joint: of two circuits with their Errors, and otherwise with their Difference.
func (p *Pair) Compare(ctx context.Context, q query.Question) (render.Table, error) {
	if p.older.isCircuit() && p.newer.isCircuit() {
		return p.errors(ctx, q)
	}
	if err := cmp.Or(p.older.requireSameBases(p.newer, q), p.newer.requireSameBases(p.older, q)); err != nil {
		return nil, err
	}
	return p.difference(ctx, q.Weightless())
}

func (v version) isCircuit() bool {
	return v.Doc != nil && slices.Contains([]parser.Format{parser.Bench, parser.AIGER, parser.BLIF}, v.Doc.Format)
}

// requireKept fails if a stored grammar does not know the value of a variable that the question is about.
func (v version) requireKept(q query.Question) error {
	for own, joint := range v.joint {
		isAssumed := func(l formula.Lit) bool { return l.Var() == joint }
		if v.Stored != nil && !v.vars.IsShown(formula.Var(own)) && (q.Vars().IsShown(joint) || slices.ContainsFunc(q.Assumed(), isAssumed)) {
			return fmt.Errorf("%q was projected away when %s was compiled", v.vars.Name(formula.Var(own)), v.Name)
		}
	}
	return nil
}

// requireSameBases fails if the question is about an Integer whose digits would stand for other values in the other version.
// It goes by names, which a stored grammar has too.
func (v version) requireSameBases(other version, q query.Question) error {
	has := func(v version, name string) bool { _, known := v.vars.Lookup(name); return known }
	for name := range v.vars.Names() {
		integer, base, _ := strings.Cut(name, detail.BaseSign)
		if _, err := strconv.Atoi(base); err != nil || !has(v, integer+detail.DigitSign+"1") || !has(other, integer) || has(other, name) {
			continue
		}
		spells := func(joint formula.Var) bool {
			rest, found := strings.CutPrefix(q.Named().Name(joint), integer)
			sign := strings.TrimRight(rest, "-0123456789")
			return found && (sign == detail.ValueSign || sign == detail.BaseSign || sign == detail.DigitSign)
		}
		if slices.ContainsFunc(q.Vars().Shown(), spells) || slices.ContainsFunc(q.Assumed(), func(l formula.Lit) bool { return spells(l.Var()) }) {
			return fmt.Errorf("the values of the Integer %q cannot be matched: %s has them as binary digits added to %s, and %s does not; project onto the other features",
				integer, v.Name, base, other.Name)
		}
	}
	return nil
}

// lacking returns the joint variables that a version does not have, out of that many.
func (v version) lacking(total int) (others []formula.Var) {
	has := make([]bool, total)
	for _, joint := range v.joint {
		has[joint] = true
	}
	for joint := range formula.Var(total) {
		if !has[joint] {
			others = append(others, joint)
		}
	}
	return others
}
