package count

import (
	"errors"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Samples yields independent random models without end: exactly uniform, or
// in proportion to their weights if there are any. The same grammar and seed
// give the same models. It overwrites the slice for the next model.
//
// It fails if there is nothing to draw, or if a weight is negative.
func Samples(g *grammar.Grammar, seed uint64) (iter.Seq[[]formula.Lit], error) {
	switch {
	case g.Empty():
		return nil, errors.New("there is no model to sample: the formula is unsatisfiable")
	case !g.Vars().Weighted():
		return samples(g, algebra.Count{}, seed)
	case algebra.Cancels(g.Vars()):
		return nil, errors.New("models cannot be sampled by negative weights")
	}
	return samples(g, algebra.NewRounded(g.Vars()), seed)
}

// lanes is a set of 64 samples, which go down the grammar together.
type lanes = uint64

type sampler[V any] struct {
	*rules.Evaluation[V]
	numbers algebra.Numbers[V]
	random  *rand.PCG
	odds    []uint64 // of each rule: the first binary digits of its chance
	ready   []bool   // of each nonterminal: whether its odds are known
}

func samples[V any](g *grammar.Grammar, numbers algebra.Numbers[V], seed uint64) (iter.Seq[[]formula.Lit], error) {
	values := evaluate(g, numbers)
	if numbers.IsZero(values.Total()) {
		return nil, errors.New("there is no model to sample: all have weight 0")
	}
	return func(yield func([]formula.Lit) bool) {
		const stream = 0x9e3779b97f4a7c15
		s := sampler[V]{values, numbers, rand.NewPCG(seed*stream, stream), make([]uint64, g.NumRules()), make([]bool, g.NumNonterminals())}
		m := newModel(g.Vars())
		reach := make([]lanes, g.NumNonterminals())
		falseIn := make([]lanes, len(m.literals))
		for {
			clear(falseIn)
			s.descend(reach, falseIn, m.places)
			for lane := range 64 {
				for i, l := range m.literals {
					m.literals[i] = l&^1 | formula.Lit(falseIn[i]>>lane&1)
				}
				if !yield(m.literals) {
					return
				}
			}
		}
	}, nil
}

func (s *sampler[V]) descend(reach, falseIn []lanes, places []int32) {
	reach[s.Start()] = math.MaxUint64
	for head := s.Start(); head >= 0; head-- {
		for rule, end := s.Rules(head); reach[head] != 0; rule++ {
			chosen := reach[head]
			if rule+1 < end {
				chosen = s.draw(chosen, head, rule)
			}
			if reach[head] &^= chosen; chosen == 0 {
				continue
			}
			for _, symbol := range s.Body(rule) {
				if !symbol.IsTerminal() {
					reach[symbol] |= chosen
				} else if l := symbol.Lit(); l.Negated() {
					falseIn[places[l.Var()]] |= chosen
				}
			}
		}
	}
}

// draw returns the lanes that take a rule rather than a later one. Each lane
// draws a number in [0, 1) bit by bit until it differs from the rule's chance,
// so nothing is rounded.
func (s *sampler[V]) draw(undecided lanes, head rules.Symbol, rule int32) (chosen lanes) {
	if !s.ready[head] {
		s.eachChance(head, 1, func(rule int32, digits uint64) { s.odds[rule] = digits })
		s.ready[head] = true
	}
	digits := s.odds[rule]
	for place := uint(1); undecided != 0; place++ {
		ones := s.random.Uint64()
		digit := -(digits >> 63)
		chosen |= undecided & digit &^ ones
		undecided &^= digit ^ ones
		if digits <<= 1; place%64 == 0 {
			digits = s.laterDigits(head, rule, place/64+1)
		}
	}
	return chosen
}

func (s *sampler[V]) laterDigits(head rules.Symbol, rule int32, word uint) (digits uint64) {
	s.eachChance(head, word, func(r int32, d uint64) {
		if r == rule {
			digits = d
		}
	})
	return digits
}

// eachChance gives one word of the binary expansion of each rule's chance
// against the rules after it. Certainty is written 0.111...
func (s *sampler[V]) eachChance(head rules.Symbol, word uint, visit func(rule int32, digits uint64)) {
	first, end := s.Rules(head)
	rest := s.OfRule(end - 1)
	for rule := end - 2; rule >= first; rule-- {
		value := s.OfRule(rule)
		if rest = s.numbers.Add(rest, value); s.numbers.IsZero(value) {
			visit(rule, 0)
			continue
		}
		above, below := s.numbers.Ratio(value, rest)
		above.Quo(above.Sub(above.Lsh(above, 64*word), big.NewInt(1)), below)
		visit(rule, above.And(above, new(big.Int).SetUint64(math.MaxUint64)).Uint64())
	}
}
