package comparison

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/parser"
)

// Errors is how often the outputs of two circuits differ.
type Errors struct {
	Verdict string      `json:"verdict"`
	Inputs  string      `json:"inputs"` // the assignments that meet the assumptions
	Outputs []errorRate `json:"outputs"`
	Any     errorRate   `json:"any"`
	Example *example    `json:"example,omitempty"`
}

type errorRate struct {
	Name  string `json:"name,omitempty"`
	Count string `json:"count"`
	Rate  string `json:"rate"` // by weight, if the question has weights
}

func (p *Pair) errors(ctx context.Context, q query.Question) (e Errors, err error) {
	var m merger
	miters, err := p.miters(&m)
	if err != nil {
		return e, err
	}
	some := m.Or(miters...)
	f, asked := m.Build(q.Vars(), some), append(slices.Clip(miters), some, formula.True)
	counts, weights := make([]*big.Int, len(asked)), make([]*big.Rat, len(asked))
	err = plan.EvaluateEach(ctx, f.WithVars(q.Weightless().Vars()), asked, algebra.Count{}, q.Compiling, func(i int, n algebra.Int) {
		counts[i], weights[i] = n.Big(), new(big.Rat).SetInt(n.Big())
	})
	if err == nil && q.Vars().Weighted() {
		exact := algebra.NewExact(q.Vars())
		err = plan.EvaluateEach(ctx, f, asked, exact, q.Compiling, func(i int, weight algebra.Int) { weights[i] = exact.Rat(weight) })
	}
	if err != nil {
		return e, q.Explain(err)
	}
	whole := len(asked) - 1
	if weights[whole].Sign() == 0 {
		return e, errors.New("the assumptions and weights leave no input to compare the circuits on")
	}
	rate := func(i int, name string) errorRate {
		share := new(big.Rat).Quo(weights[i], weights[whole])
		return errorRate{name, counts[i].String(), decimal.Short(algebra.Quotient(share.Num(), share.Denom()))}
	}
	for i, output := range p.older.Doc.Outputs {
		e.Outputs = append(e.Outputs, rate(i, output.Name))
	}
	differ := counts[len(miters)].Sign() > 0
	if e.Verdict, e.Inputs, e.Any = verdict(differ, differ), counts[whole].String(), rate(len(miters), ""); differ {
		conjuncts := []formula.Ref{some}
		for _, l := range q.Assumed() {
			conjuncts = append(conjuncts, l.Ref())
		}
		e.Example, err = findExample(ctx, m.Build(q.Vars(), m.And(conjuncts...)), q.Vars())
	}
	return e, err
}

// miters returns for each output of the old circuit that it differs from the new one's of the same name.
func (p *Pair) miters(m *merger) (miters []formula.Ref, err error) {
	older, newer := p.older.outputs(m), p.newer.outputs(m)
	for _, v := range []version{p.older, p.newer} {
		if lacking := v.lacking(p.Joint.Doc.Formula.Vars().Len()); len(lacking) > 0 {
			v.Options.Warnf("%s lacks %d of the inputs, such as %q, so its outputs do not depend on them", v.Name, len(lacking), p.Joint.Doc.Formula.Vars().Name(lacking[0]))
		}
	}
	if len(older) == 1 && len(newer) == 1 { // their names need not agree
		newer = map[string]formula.Ref{p.older.Doc.Outputs[0].Name: newer[p.newer.Doc.Outputs[0].Name]}
	} else if err := cmp.Or(p.older.requireIn(p.newer, newer), p.newer.requireIn(p.older, older)); err != nil {
		return nil, err
	}
	for _, output := range p.older.Doc.Outputs {
		miter := formula.False
		if a, b := older[output.Name], newer[output.Name]; a != b {
			miter = m.Xor(a, b)
		}
		miters = append(miters, miter)
	}
	return miters, nil
}

func (v version) outputs(m *merger) map[string]formula.Ref {
	roots := make([]formula.Ref, len(v.Doc.Outputs))
	for i, output := range v.Doc.Outputs {
		roots[i] = output.Formula.Root()
	}
	byName := map[string]formula.Ref{}
	for i, root := range m.add(v.Doc.Formula, func(own formula.Var) formula.Var { return v.joint[own] }, roots...) {
		byName[v.Doc.Outputs[i].Name] = root
	}
	return byName
}

// requireIn fails unless the other circuit has each of this one's outputs.
func (v version) requireIn(other version, outputs map[string]formula.Ref) error {
	i := slices.IndexFunc(v.Doc.Outputs, func(output parser.Output) bool { _, known := outputs[output.Name]; return !known })
	if i < 0 {
		return nil
	}
	return fmt.Errorf("outputs are matched by name, and %s has none called %q, as %s has", other.Name, v.Doc.Outputs[i].Name, v.Name)
}

// Write prints JSON, or a line for each output with its name, count and rate.
func (e Errors) Write(_ context.Context, w io.Writer, form render.Form) error {
	if form == render.JSON {
		return render.WriteJSON(w, e)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "verdict: %s\nof %s inputs, the circuits differ on:\n", e.Verdict, e.Inputs)
	for _, output := range e.Outputs {
		fmt.Fprintf(&text, "%s\t%s\t%s\n", render.Cell(output.Name, render.Text), output.Count, output.Rate)
	}
	fmt.Fprintf(&text, "any output\t%s\t%s\n", e.Any.Count, e.Any.Rate)
	if e.Example != nil {
		fmt.Fprintln(&text, "for example:", e.Example)
	}
	_, err := io.WriteString(w, text.String())
	return err
}
