// Package grammar holds the context-free grammars that formulas compile to.
//
// A grammar is acyclic and unambiguous. Its terminals are literals: each word
// spells one model, naming every shown variable once, and each model has one
// word. Package compile makes the grammar of any formula, and package count
// answers questions from it.
package grammar

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/pushdown"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/pda"
)

// Grammar is an immutable, clean grammar: every rule is used by some word.
type Grammar rules.Set

func (g *Grammar) set() *rules.Set { return (*rules.Set)(g) }

// FromPDA builds the grammar of a pushdown automaton by backpatching.
func FromPDA(ctx context.Context, p *pda.PDA) (*Grammar, error) {
	set, err := construct(ctx, p, false)
	return (*Grammar)(set), err
}

func construct(ctx context.Context, p *pda.PDA, bits bool) (*rules.Set, error) {
	newPlan := pushdown.NewPlan
	if bits {
		newPlan = pushdown.NewPlanOfBits
	}
	plan, err := newPlan(p)
	if err != nil {
		return nil, err
	}
	recorder := rules.NewRecorder()
	result, err := pushdown.Run(ctx, plan, recorder, pushdown.Options{})
	if err != nil {
		return nil, err
	}
	vars, o := p.Automaton().Vars(), p.Automaton().Order()
	occurs := make([]bool, vars.Len())
	for i := range o.Len() {
		occurs[o.Var(i)] = true
	}
	absent := slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return occurs[v] || bits })
	return recorder.Finish(recorder.Mul(result.Value, recorder.Word(nil, absent)), vars, bits)
}

// Vars returns the variables, with their weights and projection.
func (g *Grammar) Vars() *formula.Vars { return g.set().Vars() }

// WithWeights returns g with other weights, as formula.Vars.WithWeights takes them.
func (g *Grammar) WithWeights(weights map[formula.Lit]*big.Rat) *Grammar {
	return (*Grammar)(g.set().WithVars(g.Vars().WithWeights(weights)))
}

// Empty reports whether g derives no word: whether its formula is unsatisfiable.
func (g *Grammar) Empty() bool { return g.NumRules() == 0 }

// NumRules returns the number of rules.
func (g *Grammar) NumRules() int { return g.set().NumRules() }

// NumNonterminals returns the number of nonterminals.
func (g *Grammar) NumNonterminals() int { return int(g.set().Start()) + 1 }

// Assume returns the grammar of the models that have all the given literals,
// whose variables must be shown.
func (g *Grammar) Assume(literals ...formula.Lit) (*Grammar, error) {
	filter := assuming{rules.NewRecorder(), make([]bool, 2*g.Vars().Len())}
	for _, l := range literals {
		if !g.Vars().IsShown(l.Var()) {
			return nil, fmt.Errorf("%q was projected away when the grammar was compiled", g.Vars().Name(l.Var()))
		}
		filter.excluded[l.Not()] = true
	}
	set, err := filter.Clean(rules.Evaluate(g.set(), filter).Total(), g.Vars())
	return (*Grammar)(set), err
}

// assuming records only the rules that have no excluded literal.
type assuming struct {
	*rules.Recorder
	excluded []bool
}

func (a assuming) Word(fixed []formula.Lit, free []formula.Var) rules.Symbol {
	if slices.ContainsFunc(fixed, func(l formula.Lit) bool { return a.excluded[l] }) {
		return a.Zero()
	}
	return a.Recorder.Word(fixed, free)
}

// Formula returns a formula with the same models: an Or for each nonterminal
// and an And for each rule. Compiling it again gives a narrower projection.
func (g *Grammar) Formula() *formula.Formula {
	set := g.set()
	var b formula.Builder
	refs := make([]formula.Ref, g.NumNonterminals())
	var alternatives, body []formula.Ref
	for head := range refs {
		alternatives = alternatives[:0]
		for rule, end := set.Rules(rules.Symbol(head)); rule < end; rule++ {
			body = body[:0]
			for _, symbol := range set.Body(rule) {
				if symbol.IsTerminal() {
					body = append(body, symbol.Lit().Ref())
				} else {
					body = append(body, refs[symbol])
				}
			}
			alternatives = append(alternatives, b.And(body...))
		}
		refs[head] = b.Or(alternatives...)
	}
	return b.Build(g.Vars(), refs[set.Start()])
}

// Bits is a grammar of the words that a pushdown automaton reads, as in the
// thesis: a '0' or '1' for each occurrence. It is for reading, not for questions.
type Bits struct{ set *rules.Set }

// BitsFromPDA builds the grammar of p's own words.
func BitsFromPDA(ctx context.Context, p *pda.PDA) (*Bits, error) {
	if p.Automaton().Vars().Projected() {
		return nil, errors.New("a word of bits spells every occurrence, so it cannot be projected")
	}
	set, err := construct(ctx, p, true)
	if err != nil {
		return nil, err
	}
	return &Bits{set}, nil
}

// NumRules returns the number of rules.
func (b *Bits) NumRules() int { return b.set.NumRules() }
