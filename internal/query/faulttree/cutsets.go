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
	"strings"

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
	Labels   bool
}

// CutSets is the minimal sets of events that fail the top event while all others work.
type CutSets struct {
	options       CutSetOptions
	events        events
	family        *cutsets.Family
	probabilities []*big.Rat
	factors       int // in each set: 0 or 1. They are no events, and so no part of its order.
}

// CutSets finds the sets of each top gate. An assumed event is in none.
func (options CutSetOptions) CutSets(ctx context.Context, q query.Question) (Gates[CutSets], error) {
	if q.Lacking != nil && q.Imaginary() == nil && options.needsProbabilities() {
		if options.Cutoff > 0 || q.Input.Options.Strict {
			return Gates[CutSets]{}, q.Lacking
		}
		q.Warnf("some events have no probability, and are taken at 1/2, so that sets of fewer come first")
	}
	if q.Lacking = nil; q.Vars().Multiplied() {
		q.Warnf("the input has a multiplier: these are the cut sets of what a preprocessor left, not of the original formula")
	}
	return eachGate(q, func(q query.Question) (CutSets, error) { return options.of(ctx, q) })
}

func (options CutSetOptions) needsProbabilities() bool { return !options.Count || options.Cutoff > 0 }

func (options CutSetOptions) of(ctx context.Context, q query.Question) (c CutSets, err error) {
	c.options = options
	if !(0 <= options.Cutoff && options.Cutoff <= 1) {
		return c, &query.FieldError{Field: "cutoff", Cause: fmt.Sprintf("it is a probability, from 0 to 1, and not %v", options.Cutoff)}
	}
	if c.events, err = newEvents(q); err != nil {
		return c, err
	}
	if c.events.hasFactors() {
		c.factors = 1
	}
	if options.needsProbabilities() {
		if c.probabilities, err = c.events.probabilities(); err != nil {
			return c, err
		}
	}
	f, err := q.Formula()
	if err != nil {
		return c, err
	}
	ranked, cutoff := c.scaled()
	order := int(min(options.MaxOrder, int64(f.Vars().Len())))
	if order >= 0 {
		order += c.factors
	}
	c.family, err = cutsets.Find(ctx, f, cutsets.Options{Fixed: c.events.fixed, MaxOrder: order, Cutoff: cutoff, Probabilities: ranked, Memory: memoryOf(q)})
	return c, err
}

// scaled brings frequencies down to 1 or less, and the cutoff with them.
func (c CutSets) scaled() (probabilities []*big.Rat, cutoff float64) {
	largest := big.NewRat(1, 1)
	for _, p := range c.probabilities {
		if p.Cmp(largest) > 0 {
			largest = p
		}
	}
	probabilities = slices.Clone(c.probabilities)
	for v, p := range probabilities {
		if c.events.isFactor(formula.Var(v)) {
			probabilities[v] = new(big.Rat).Quo(p, largest)
		}
	}
	if scale, _ := largest.Float64(); c.factors > 0 {
		return probabilities, c.options.Cutoff / scale
	}
	return probabilities, c.options.Cutoff
}

// each passes on the wanted sets with their probabilities, likeliest first.
func (c CutSets) each(ctx context.Context, yield func(probability string, set []formula.Var) bool) error {
	if c.options.Number == 0 {
		return nil
	}
	left, probability := c.options.Number, newProducts(c.probabilities)
	var sorted []formula.Var
	return c.family.Each(ctx, func(set []formula.Var) bool {
		sorted = append(sorted[:0], set...)
		slices.Sort(sorted)
		left--
		return yield(probability.of(sorted), sorted) && left != 0
	})
}

// write prints the sets as it finds them, or their number.
func (c CutSets) write(ctx context.Context, w io.Writer, form render.Form, at place) error {
	opening := "{"
	if at.gate != "" {
		opening += `"name":` + render.Cell(at.gate, render.JSON) + ","
	}
	if c.options.Count {
		return c.writeCount(ctx, w, form, at, opening)
	}
	out := at.table(ctx, w, form, appendIf(c.options.Labels, []string{"probability", "order", "events"}, "labels")...)
	row, tail := c.layout(form, strings.Join(at.cells(form, ""), out.separator)), ""
	if form == render.JSON {
		out.WriteString(opening + `"cutsets":[`)
		tail = "]}\n"
	}
	err := c.each(ctx, func(probability string, set []formula.Var) bool {
		row(&out.Buffer, probability, set)
		return out.End()
	})
	if err != nil {
		return err
	}
	return out.Close(tail)
}

func (c CutSets) writeCount(ctx context.Context, w io.Writer, form render.Form, at place, opening string) error {
	count, err := c.family.Count(ctx)
	if err != nil {
		return err
	}
	if most := big.NewInt(c.options.Number); most.Sign() >= 0 && most.Cmp(count) < 0 {
		count = most
	}
	if form == render.JSON {
		_, err = fmt.Fprintf(w, `%s"count":"%v"}`+"\n", opening, count)
		return err
	}
	t := newTable(ctx, w, form, nil)
	t.row(at.cells(form, count.String())...)
	return t.Close("")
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

// lister returns a function that writes the names, or the labels, of a set.
func (c CutSets) lister(separator string, text func(formula.Var) string) func(*bytes.Buffer, []formula.Var) {
	texts := make([]string, c.events.vars.Len())
	return func(to *bytes.Buffer, set []formula.Var) {
		for i, v := range set {
			if i > 0 {
				to.WriteString(separator)
			}
			if texts[v] == "" {
				texts[v] = text(v)
			}
			to.WriteString(texts[v])
		}
	}
}

// layout returns a function that writes a set. In text and CSV, its row begins with the prefix.
func (c CutSets) layout(form render.Form, prefix string) func(to *bytes.Buffer, probability string, set []formula.Var) {
	vars := c.events.vars
	if form == render.JSON {
		names := c.lister(",", func(v formula.Var) string { return render.Cell(vars.Name(v), form) })
		labels, before := c.lister(",", func(v formula.Var) string { return render.Cell(c.events.label(v), form) }), ""
		return func(to *bytes.Buffer, probability string, set []formula.Var) {
			to.WriteString(before + `{"probability":"` + probability + `","events":[`)
			if names(to, set); c.options.Labels {
				to.WriteString(`],"labels":[`)
				labels(to, set)
			}
			to.WriteString("]}")
			before = ","
		}
	}
	names := c.lister(" ", func(v formula.Var) string { return spell.InList(vars.Name(v)) })
	labels := c.lister("; ", func(v formula.Var) string { return cmp.Or(c.events.label(v), vars.Name(v)) })
	var scratch bytes.Buffer
	cell := func(list func(*bytes.Buffer, []formula.Var), set []formula.Var) string {
		scratch.Reset()
		list(&scratch, set)
		return render.Cell(scratch.String(), form)
	}
	return func(to *bytes.Buffer, probability string, set []formula.Var) {
		to.WriteString(prefix)
		to.WriteString(probability)
		separator := byte('\t')
		if form == render.CSV {
			separator = ','
			to.WriteString("," + strconv.Itoa(len(set)-c.factors) + "," + cell(names, set))
		} else {
			to.WriteByte(separator)
			names(to, set)
		}
		if c.options.Labels {
			to.WriteByte(separator)
			to.WriteString(cell(labels, set))
		}
		to.WriteByte('\n')
	}
}
