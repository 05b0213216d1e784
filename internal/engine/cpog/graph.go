package cpog

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// A checker must see at a glance that the terms of a sum exclude each other. So the
// grammar is first brought into a shape in which every sum is a decision.

type (
	// term is a product of literals and decisions. It names no variable that is free.
	term int32
	// factor is a terminal, or the number of a decision. Terminals sort first.
	factor = rules.Symbol
)

const noTerm term = -1

// span is a range of places.
type span struct{ first, last int32 }

var nowhere = span{math.MaxInt32, -1}

func (s span) join(t span) span  { return span{min(s.first, t.first), max(s.last, t.last)} }
func (s span) meets(t span) bool { return s.first <= t.last && t.first <= s.last }

// decision is a sum of two terms. The first has some literals, a cube, and the second rules that
// out. Mostly the cube is a variable, and the second term has its negation. Others come from a
// search that decided a part of a long clause.
type decision struct {
	variable Var   // of the cube
	cube     int32 // or noCube, if it is the variable alone
	branches [2]term
	span     span // holds the places of all its variables
	lead     int8 // the branch that the proof names first
}

const noCube = -1

type graph struct {
	terms     lists.Table[factor]
	cubes     lists.Table[factor]
	decisions []decision      // each after those that it uses
	backbones map[factor]term // of the decisions that the root leads to; may be nil
	root      term
	places    []int32 // of each variable, in an order that keeps a nonterminal's together
}

func (g *graph) factors(t term) []factor { return g.terms.Of(int32(t)) }

func (g *graph) cubeOf(d decision) []factor {
	if d.cube == noCube {
		return []factor{rules.Terminal(d.variable.Lit(true))}
	}
	return g.cubes.Of(d.cube)
}

// parts returns a term's literals and its decisions.
func (g *graph) parts(t term) (literals, decisions []factor) {
	all := g.factors(t)
	i := len(all)
	for i > 0 && !all[i-1].IsTerminal() {
		i--
	}
	return all[:i], all[i:]
}

func (g *graph) literalsOf(t term) []factor {
	literals, _ := g.parts(t)
	return literals
}

// find returns where a term has a literal.
func (g *graph) find(t term, l Lit) (int, bool) {
	return slices.BinarySearch(g.factors(t), rules.Terminal(l))
}

func (g *graph) has(t term, l Lit) bool {
	_, found := g.find(t, l)
	return found
}

func (g *graph) placeOf(v Var) span { return span{g.places[v], g.places[v]} }

func (g *graph) spanOf(t term) span {
	literals, decisions := g.parts(t)
	s := nowhere
	for _, f := range literals {
		s = s.join(g.placeOf(f.Lit().Var()))
	}
	for _, d := range decisions {
		s = s.join(g.decisions[d].span)
	}
	return s
}

func newGraph(ctx context.Context, set *rules.Set, withBackbones bool) *graph {
	s := newShaper(ctx, &graph{places: placesIn(set)})
	terms := make([]term, set.Start()+1)
	var alternatives []term
	var factors []factor
	for head := range terms {
		alternatives = alternatives[:0]
		for rule, end := set.Rules(rules.Symbol(head)); rule < end; rule++ {
			factors = factors[:0]
			for _, symbol := range set.Body(rule) {
				if symbol.IsTerminal() {
					factors = append(factors, symbol)
				} else {
					factors = append(factors, s.factors(terms[symbol])...)
				}
			}
			alternatives = append(alternatives, s.term(factors))
		}
		terms[head] = s.union(alternatives)
	}
	s.root = terms[set.Start()]
	if withBackbones {
		clear(s.common) // of decisions that are no longer used
		s.implied(s.root)
		s.backbones = s.common
	}
	return s.graph
}

// placesIn numbers the variables along one derivation, the short parts of a rule first.
func placesIn(set *rules.Set) []int32 {
	length := lengthsIn(set).of
	places, next := make([]int32, set.Vars().Len()), int32(0)
	for pending := []rules.Symbol{set.Start()}; len(pending) > 0; {
		top := len(pending) - 1
		if s := pending[top]; s.IsTerminal() {
			places[s.Lit().Var()], next, pending = next, next+1, pending[:top]
		} else {
			pending = append(pending[:top], firstBody(set, s)...)
			slices.SortStableFunc(pending[top:], func(a, b rules.Symbol) int { return cmp.Compare(length(b), length(a)) })
		}
	}
	return places
}
