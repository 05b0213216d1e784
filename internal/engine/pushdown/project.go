package pushdown

import (
	"encoding/binary"
	"slices"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Under a projection, one word of shown literals can lead from an origin to
// several exits, and triples would derive it more than once. So a nonterminal
// is instead a whole relation between origins and exits, and its words are the
// assignments that allow exactly that relation. This is the subset
// construction: small for a narrow automaton, exponential in a wide one.

type relation = table[algebra.Nothing]

// class is the words of a stretch that have one relation.
type class[V any] struct {
	relation *relation
	value    V
}

type projector[V any] struct {
	patcher[algebra.Nothing]
	watch
	words algebra.Algebra[V]
	key   []byte
}

// classes gathers the classes of one stretch.
type classes[V any] struct {
	list  []class[V]
	byKey map[string]int
}

func project[V any](plan *Plan, a algebra.Algebra[V], w watch) (Result[V], error) {
	p := &projector[V]{patcher: newPatcher(plan, algebra.Nothing{}), watch: w, words: a}
	var whole relation
	p.open(&whole, &plan.stretches[plan.root()], plan.start, 0)
	var result Result[V]
	for _, c := range p.classify(whole.origins, plan.root(), 0) {
		if p.err == nil && len(p.accepted(c.relation)) > 0 {
			result.Value, result.Satisfiable = c.value, true
		}
	}
	result.Rules = p.work
	return result, p.err
}

// add merges words into the class that has their relation.
func (p *projector[V]) add(into *classes[V], r *relation, value V) {
	const costOfRelation = 8
	p.work += costOfRelation + int64(len(r.origins))
	p.key = p.key[:0]
	start := int32(0)
	for _, end := range r.ends {
		row := r.triples[start:end]
		slices.SortFunc(row, func(a, b triple[algebra.Nothing]) int { return int(a.exit - b.exit) })
		for _, t := range row {
			p.key = binary.AppendUvarint(p.key, uint64(t.exit))
		}
		p.key, start = append(p.key, byte(automaton.Reject)), end
	}
	if i, known := into.byKey[string(p.key)]; known {
		into.list[i].value = p.words.Add(into.list[i].value, value)
		return
	}
	into.byKey[string(p.key)] = len(into.list)
	into.list = append(into.list, class[V]{r, value})
}

// eachChoice tells the values of a shown variable apart, and merges those of a hidden one.
func (p *projector[V]) eachChoice(s *stretch, visit func(tried []bool, word V)) {
	if !p.vars.IsShown(s.variable) {
		visit(bothValues, p.words.Word(nil, nil))
		return
	}
	for i, bit := range bothValues {
		visit(bothValues[i:i+1], p.words.Word([]formula.Lit{s.variable.Lit(bit)}, nil))
	}
}

func (p *projector[V]) classify(origins []origin, index int32, depth int) []class[V] {
	if depth > deep.Limit {
		return deep.Call(func() []class[V] { return p.classify(origins, index, 0) })
	}
	current := &p.stretches[index]
	if current.kind == empty || current.kind == occurrence {
		r := &relation{origins: origins}
		p.read(r, current)
		return []class[V]{{r, p.words.Word(nil, nil)}}
	}
	found := classes[V]{byKey: map[string]int{}}
	var first, second relation
	p.openInner(&first, origins, current)
	lefts := p.classify(first.origins, current.left, depth+1)
	if p.err != nil {
		return nil
	}
	if current.kind == scope {
		p.eachChoice(current, func(tried []bool, word V) {
			for _, inner := range lefts {
				r := &relation{origins: origins}
				p.patchScope(r, inner.relation, current, tried)
				p.add(&found, r, p.words.Mul(word, inner.value))
			}
		})
		return found.list
	}
	for _, left := range lefts {
		p.openRight(&second, left.relation, origins, current)
	}
	second.sortOrigins()
	rights := p.classify(second.origins, current.right, depth+1)
	for _, left := range lefts {
		for _, right := range rights {
			if p.stopped(p.work, p.share(index)) {
				return nil
			}
			r := &relation{origins: origins}
			p.patchPair(r, left.relation, right.relation, current)
			p.add(&found, r, p.words.Mul(left.value, right.value))
		}
	}
	return found.list
}
