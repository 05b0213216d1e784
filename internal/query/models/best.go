package models

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"math/big"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/costs"
	"github.com/cfsat/cfsat/internal/meaning/ranking"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/source"
)

// BestOptions say how many models to list, and what makes one better: its weight, unless a sum is named.
type BestOptions struct {
	Options
	Minimize, Maximize string       // an attribute, or a column of Costs
	Costs              *source.File // may be nil
}

func askBest(c *ask.Call) ask.Responder {
	o := BestOptions{Options: takeOptions(c, 1), Minimize: c.Text("minimize"), Maximize: c.Text("maximize")}
	o.Costs = c.Column("costs", o.summed())
	return ask.Table(c, o.Best)
}

func (o BestOptions) summed() string { return norm.NFC.String(cmp.Or(o.Minimize, o.Maximize)) }

var errNoBest = errors.New("there is no best model: the formula is unsatisfiable")

// Best lists the best models, the best first.
func (o BestOptions) Best(ctx context.Context, q query.Question) (render.Table, error) {
	switch {
	case o.Minimize != "" && o.Maximize != "":
		return nil, &query.FieldError{Field: "maximize", Cause: "it cannot go with minimize"}
	case o.summed() != "":
		return o.bySum(ctx, q.Weightless())
	case o.Costs != nil:
		return nil, &query.FieldError{Field: "costs", Cause: "it needs minimize or maximize, with the title of a column"}
	}
	return o.list(ctx, q, true, func(g *grammar.Grammar) (iter.Seq[[]formula.Lit], error) {
		if g.Empty() {
			return nil, errNoBest
		}
		return slices.Values(count.Best(g, int(o.Number))), nil
	})
}

func (o BestOptions) costs(q query.Question) (costs.Costs, error) {
	if o.Costs != nil {
		return costs.Read(o.Costs, o.summed(), q.Named())
	}
	field := "minimize"
	if o.Minimize == "" {
		field = "maximize"
	}
	if q.Input.Doc == nil {
		return nil, &query.FieldError{Field: field, Cause: "a stored grammar has no attributes; give its feature model, or a CSV, as the file of costs"}
	}
	found, err := costs.OfAttribute(q.Input.Doc.Detail.Features, o.summed())
	if err != nil {
		return nil, &query.FieldError{Field: field, Cause: err.Error()}
	}
	return found, nil
}

// bySum also counts the costs of hidden variables: a projected model has the sum of its best extension.
func (o BestOptions) bySum(ctx context.Context, q query.Question) (render.Table, error) {
	found, err := o.costs(q)
	if err != nil {
		return nil, err
	}
	if q.Request.Weights != nil || q.Request.Weighed != nil {
		q.Warnf("the weights have no effect on a sum of costs")
	}
	whole, denominator := found.Whole(q.Vars().Len())
	wider, err := q.Showing(found.Variables())
	if err != nil {
		return nil, err
	}
	_, g, err := o.grammar(ctx, wider, plan.Any, true)
	if err != nil {
		return nil, err
	}
	if g.Empty() {
		return nil, errNoBest
	}
	ranked := ranked{title: o.summed(), vars: q.Vars()}
	for _, word := range ranking.Best((*rules.Set)(g), q.Vars(), ranking.BySum(whole, o.Maximize != ""), int(o.Number)) {
		ranked.sums, ranked.models = append(ranked.sums, exactly(new(big.Rat).SetFrac(word.Score, denominator))), append(ranked.models, word.Literals)
	}
	return ranked, nil
}

// exactly returns a number in decimals, or as a fraction if they would not end.
func exactly(x *big.Rat) string {
	if digits, ends := x.FloatPrec(); ends {
		return x.FloatString(digits)
	}
	return x.String()
}

// ranked is a list of models with their sums.
type ranked struct {
	title  string
	vars   *formula.Vars
	sums   []string
	models [][]formula.Lit
}

// Write puts each sum before its model, or in JSON all of them in a list of their own.
func (r ranked) Write(ctx context.Context, w io.Writer, form render.Form) error {
	var listing strings.Builder
	if err := (render.Listing{Vars: r.vars, Models: slices.Values(r.models)}).Write(ctx, &listing, form); err != nil {
		return err
	}
	out, separator := render.NewRows(ctx, w, ""), "\t"
	if form == render.JSON {
		out.WriteString(`{"sums":`)
		_ = render.WriteJSON(out, append([]string{}, r.sums...)) // writing to a buffer cannot fail
		out.Truncate(out.Len() - len("\n"))
		return out.Close(`,"models":` + strings.TrimSpace(listing.String()) + "}\n")
	}
	lines := slices.Collect(strings.Lines(listing.String()))
	heading, lines := lines[:len(lines)-len(r.models)], lines[len(lines)-len(r.models):]
	if form == render.CSV {
		separator = strings.Repeat(",", min(1, len(r.vars.Shown())))
		out.WriteString(render.Cell(r.title, form) + separator + strings.Join(heading, ""))
	}
	for i, line := range lines {
		if out.WriteString(r.sums[i] + separator + line); !out.End() {
			break
		}
	}
	return out.Close("")
}
