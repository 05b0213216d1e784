package count

import (
	"iter"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// model is a model under construction.
type model struct {
	literals []formula.Lit
	places   []int32 // of each shown variable
}

func newModel(vars *formula.Vars) model {
	m := model{[]formula.Lit{}, make([]int32, vars.Len())}
	for place, v := range vars.Shown() {
		m.places[v] = int32(place)
		m.literals = append(m.literals, v.Lit(false))
	}
	return m
}

func (m model) set(l formula.Lit) { m.literals[m.places[l.Var()]] = l }

// All yields every model once, in memory that does not grow with their number.
// It overwrites the slice for the next model.
func All(g *grammar.Grammar) iter.Seq[[]formula.Lit] {
	return func(yield func([]formula.Lit) bool) {
		if g.Empty() {
			return
		}
		d := derivation{Set: (*rules.Set)(g), model: newModel(g.Vars())}
		d.complete(remainder{[]rules.Symbol{d.Start()}, -1})
		for more := true; more; {
			more = yield(d.literals) && d.advance()
		}
	}
}

// derivation is a leftmost derivation, which steps to the next like an odometer.
type derivation struct {
	*rules.Set
	model
	steps []step
}

// step is the choice of a rule for a nonterminal.
type step struct {
	rule, end int32
	after     remainder
}

// remainder is what is left of a rule, and the step that chose that rule.
type remainder struct {
	symbols []rules.Symbol
	step    int
}

// complete derives the rest of the word by the first rule of each nonterminal.
func (d *derivation) complete(rest remainder) {
	for len(rest.symbols) > 0 || rest.step >= 0 {
		if len(rest.symbols) == 0 {
			rest = d.steps[rest.step].after
			continue
		}
		symbol := rest.symbols[0]
		if rest.symbols = rest.symbols[1:]; symbol.IsTerminal() {
			d.set(symbol.Lit())
			continue
		}
		first, end := d.Rules(symbol)
		d.steps = append(d.steps, step{first, end, rest})
		rest = remainder{d.Body(first), len(d.steps) - 1}
	}
}

func (d *derivation) advance() bool {
	for i := len(d.steps) - 1; i >= 0; i-- {
		if last := &d.steps[i]; last.rule+1 < last.end {
			last.rule++
			d.steps = d.steps[:i+1]
			d.complete(remainder{d.Body(last.rule), i})
			return true
		}
	}
	return false
}
