package plan

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Marginals gives found, for each of some shown variables, the value of the models in which it is true.
// It is for those that a grammar over a support leaves out, so it takes the same reductions. What is
// left is a circuit with an output for each variable, and those share a diagram or a simulation if they can.
// The grammar that spells every variable gets half of the work, and gives all that are left if it comes first.
func Marginals[V any](ctx context.Context, f *formula.Formula, wanted []formula.Var, a algebra.Algebra[V], options Options, found func(formula.Var, V)) error {
	var delivery sync.Mutex
	open := map[formula.Var]bool{}
	for _, v := range wanted {
		open[v] = true
	}
	deliver := func(v formula.Var, value V) {
		delivery.Lock()
		defer delivery.Unlock()
		if open[v] {
			delete(open, v)
			found(v, value)
		}
	}
	options.Report = nil
	asOutputs := race.Runner{Run: func(meter race.Meter) error {
		c := newCompilation(ctx, f, a, options)
		c.meter = byWorkSoFar(meter, 1, 0)
		return c.marginalsAsOutputs(f, wanted, deliver)
	}}
	fromGrammar := race.Runner{Left: grammarStart, Run: func(meter race.Meter) error {
		quiet := options
		quiet.Progress = nil
		r, err := record(ctx, f, quiet, nil, byWorkSoFar(meter, 1, grammarStart))
		if err != nil {
			return err
		}
		shown := f.Vars().Shown()
		for value := range rules.Evaluate(r.Words, a).WhenTrue(a.Word(nil, nil), len(shown)) {
			deliver(shown[0], value)
			shown = shown[1:]
		}
		return nil
	}}
	_, err := race.Run(race.MeterOf(ctx), asOutputs, fromGrammar)
	return err
}

// grammarStart delays the grammar of every variable, which has just failed to come quickly.
const grammarStart = 5e8

func (c *compilation[V]) marginalsAsOutputs(f *formula.Formula, wanted []formula.Var, deliver func(formula.Var, V)) error {
	a, question := c.algebra, c.question()
	// Every variable keeps its literal through the reduction, so that it can be found again.
	question.Indifferent, question.MayOmit = nil, a.Indifferent
	r, err := reduce.New(c.ctx, f, question)
	if err != nil {
		return err
	}
	settled := r.Whole().Settled(c.ctx)
	circuit, images := settled.Structure().CircuitWithImages()
	b := rewrite.Extend(circuit.Formula)
	refs := make([]formula.Ref, f.Vars().Len())
	for _, l := range settled.Fixed {
		refs[l.Var()] = formula.True.NotIf(l.Negated())
	}
	for v, variable := range settled.Variables {
		for _, l := range variable.Literals {
			refs[l.Var()] = images[v].NotIf(l.Negated())
		}
	}
	addPivots(b, r, refs, a.Indifferent)

	var outputs []formula.Ref
	sharing := map[formula.Ref][]formula.Var{}
	for _, v := range wanted {
		if sharing[refs[v]] = append(sharing[refs[v]], v); len(sharing[refs[v]]) == 1 {
			outputs = append(outputs, refs[v])
		}
	}
	targets := slices.Clone(outputs)
	for i, target := range targets {
		outputs[i] = b.And(circuit.Root(), target)
	}

	// As in a count, one word stands for all the indifferent variables.
	isIndifferent := func(l formula.Lit) bool { return a.Indifferent(l.Var()) }
	word := slices.DeleteFunc(slices.Clone(settled.Fixed), isIndifferent)
	for _, v := range f.Vars().Shown() {
		if a.Indifferent(v) {
			word = append(word, v.Lit(true))
		}
	}
	var shown []formula.Var
	required := make([][]formula.Lit, len(circuit.Variables))
	for v, variable := range circuit.Variables {
		if required[v] = slices.DeleteFunc(slices.Clone(variable.Literals), isIndifferent); !variable.Hidden {
			shown = append(shown, formula.Var(v))
		}
	}
	vars, factor := circuit.Vars(), a.Word(word, nil)
	if len(shown) < vars.Len() {
		vars = vars.Project(shown...)
	}
	c.algebra, c.Assume = algebra.Substituted(a, func(v formula.Var) []formula.Lit { return required[v] }), nil
	return c.runEach(b.Build(vars, circuit.Root()), outputs, func(i int, value V) {
		for _, v := range sharing[targets[i]] {
			deliver(v, a.Mul(factor, value))
		}
	})
}

// addPivots gives each shown pivot a subformula that is true as often as it is. A parity that
// depends on a free and indifferent variable is true half the time, as that variable is. Random
// marks on those show most such parities, and any that they miss is still right as a gate.
func addPivots(b *formula.Builder, r *reduce.Reduction, refs []formula.Ref, indifferent func(formula.Var) bool) {
	marks, random := make([]uint64, len(refs)), rand.NewPCG(1, 1)
	var half formula.Ref
	for _, v := range r.Free {
		if indifferent(v) {
			marks[v], half = random.Uint64(), refs[v]
		}
	}
	var operands []formula.Ref
	for _, pivot := range slices.Backward(r.Pivots) {
		others, odd := pivot.Definition()
		operands = operands[:0]
		for _, v := range others {
			operands, marks[pivot.Var] = append(operands, refs[v]), marks[pivot.Var]^marks[v]
		}
		refs[pivot.Var] = b.Xor(operands...).NotIf(odd)
	}
	for _, pivot := range r.Pivots {
		if marks[pivot.Var] != 0 {
			refs[pivot.Var] = half
		}
	}
}
