package faulttree

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cutsets"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// CutSetOptions say which minimal cut sets are wanted.
type CutSetOptions struct {
	Number   int64   // of the likeliest; all if negative
	MaxOrder int64   // the most events in a set; any number if negative
	Cutoff   float64 // the least probability of a set
	Count    bool    // only their number
}

// CutSets is the minimal sets of events that fail the top event while all others work.
type CutSets struct {
	options       CutSetOptions
	vars          *formula.Vars
	family        *cutsets.Family
	probabilities []*big.Rat
}

// CutSets finds the sets of a question that must have one output. An assumed event is in none.
func (options CutSetOptions) CutSets(ctx context.Context, q query.Question) (CutSets, error) {
	c := CutSets{options: options, vars: q.Vars()}
	if !(0 <= options.Cutoff && options.Cutoff <= 1) {
		return c, &query.FieldError{Field: "cutoff", Cause: fmt.Sprintf("it is a probability, from 0 to 1, and not %v", options.Cutoff)}
	}
	e, err := newEvents(q)
	if err != nil {
		return c, err
	}
	if !options.Count || options.Cutoff > 0 {
		if c.probabilities, err = e.probabilities(); err != nil {
			return c, err
		}
		if q.Lacking != nil && (options.Cutoff > 0 || q.Input.Options.Strict) {
			return c, q.Lacking
		} else if q.Lacking != nil {
			q.Warnf("some events have no probability, and are taken at 1/2, so that sets of fewer come first")
		}
	}
	q.Lacking = nil
	f, err := q.Formula()
	if err != nil {
		return c, err
	}
	if c.vars.Multiplied() {
		q.Warnf("the input has a multiplier: these are the cut sets of what a preprocessor left, not of the original formula")
	}
	c.family, err = cutsets.Find(ctx, f, cutsets.Options{Fixed: e.fixed, MaxOrder: int(min(options.MaxOrder, int64(c.vars.Len()))),
		Cutoff: options.Cutoff, Probabilities: c.probabilities, Memory: cmp.Or(q.Compiling.CacheBytes, compile.DefaultCacheBytes)})
	return c, err
}

// Write prints the sets as it finds them, or their number.
func (c CutSets) Write(ctx context.Context, w io.Writer, form render.Form) error {
	if c.options.Count {
		return c.writeCount(ctx, w, form)
	}
	l := newCutSetLayout(form, c.vars)
	out, left := render.NewRows(ctx, w, l.head), c.options.Number
	before, probability := "", newProducts(c.probabilities)
	var sorted []formula.Var
	if left != 0 {
		err := c.family.Each(ctx, func(set []formula.Var) bool {
			sorted = append(sorted[:0], set...)
			slices.Sort(sorted)
			out.WriteString(before)
			l.write(&out.Buffer, probability.of(sorted), sorted)
			before, left = l.between, left-1
			return out.End() && left != 0
		})
		if err != nil {
			return err
		}
	}
	return out.Close(l.tail)
}

func (c CutSets) writeCount(ctx context.Context, w io.Writer, form render.Form) error {
	count, err := c.family.Count(ctx)
	if err != nil {
		return err
	}
	if most := big.NewInt(c.options.Number); most.Sign() >= 0 && most.Cmp(count) < 0 {
		count = most
	}
	if form == render.JSON {
		return render.WriteJSON(w, map[string]string{"count": count.String()})
	}
	_, err = fmt.Fprintln(w, count)
	return err
}

// products prints the probabilities of sets. Neighbours often have the same.
type products struct {
	factors []algebra.Float
	last    algebra.Float
	text    string
}

func newProducts(probabilities []*big.Rat) *products {
	p := &products{text: "0"}
	for _, factor := range probabilities {
		p.factors = append(p.factors, algebra.FromRat(factor))
	}
	return p
}

func (p *products) of(set []formula.Var) string {
	product := algebra.FloatOne
	for _, v := range set {
		product = product.Mul(p.factors[v])
	}
	if product != p.last {
		p.last, p.text = product, shortest(product.Big())
	}
	return p.text
}

// shortest prints the nearest float64, which is far quicker than 17 exact digits, unless x is too small for one.
func shortest(x *big.Float) string {
	if near, _ := x.Float64(); near > 1e-300 {
		return strconv.FormatFloat(near, 'g', -1, 64)
	}
	return decimal.Short(x)
}

// cutSetLayout is a form of a list of sets.
type cutSetLayout struct {
	head, between, tail string
	write               func(text *bytes.Buffer, probability string, set []formula.Var)
}

func newCutSetLayout(form render.Form, vars *formula.Vars) cutSetLayout {
	names, separator := make([]string, vars.Len()), " "
	for v := range names {
		names[v] = spell.InList(vars.Name(formula.Var(v)))
	}
	join := func(text *bytes.Buffer, set []formula.Var) {
		for i, v := range set {
			if i > 0 {
				text.WriteString(separator)
			}
			text.WriteString(names[v])
		}
	}
	var cell bytes.Buffer
	switch form {
	case render.JSON:
		for v := range names {
			names[v], separator = render.Cell(vars.Name(formula.Var(v)), form), ","
		}
		return cutSetLayout{`{"cutsets":[`, ",", "]}\n", func(text *bytes.Buffer, probability string, set []formula.Var) {
			text.WriteString(`{"probability":"` + probability + `","events":[`)
			join(text, set)
			text.WriteString("]}")
		}}
	case render.CSV:
		return cutSetLayout{head: "probability,order,events\n", write: func(text *bytes.Buffer, probability string, set []formula.Var) {
			cell.Reset()
			join(&cell, set)
			text.WriteString(probability + "," + strconv.Itoa(len(set)) + "," + render.Cell(cell.String(), form) + "\n")
		}}
	}
	return cutSetLayout{write: func(text *bytes.Buffer, probability string, set []formula.Var) {
		text.WriteString(probability)
		text.WriteByte('\t')
		join(text, set)
		text.WriteByte('\n')
	}}
}
