package algebra

import "github.com/cfsat/cfsat/formula"

// Substituted is the algebra of variables that each stand for some literals of another
// algebra's, or for none. A variable that is false stands for their opposites.
func Substituted[V any](a Algebra[V], literals func(formula.Var) []formula.Lit) Algebra[V] {
	if _, ok := a.(interface{ ignoresNames() }); ok {
		return a
	}
	return substituted[V]{a, literals}
}

type substituted[V any] struct {
	Algebra[V]
	literals func(formula.Var) []formula.Lit
}

func (s substituted[V]) Word(fixed []formula.Lit, free []formula.Var) V {
	var word []formula.Lit
	for _, l := range fixed {
		for _, inner := range s.literals(l.Var()) {
			word = append(word, inner^l&1)
		}
	}
	value := s.Algebra.Word(word, nil)
	for _, v := range free {
		value = s.Mul(value, s.Add(s.Word([]formula.Lit{v.Lit(true)}, nil), s.Word([]formula.Lit{v.Lit(false)}, nil)))
	}
	return value
}

func (s substituted[V]) Indifferent(v formula.Var) bool { return len(s.literals(v)) == 0 }

// Bytes lets a cache weigh the values as those of the algebra itself.
func (s substituted[V]) Bytes(value V) int {
	if sized, ok := s.Algebra.(interface{ Bytes(V) int }); ok {
		return sized.Bytes(value)
	}
	return 0
}
