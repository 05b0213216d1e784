package diagrams

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// order is a way to arrange the inputs. Each of these is ten times better than the
// others on some of the Aralia trees or ISCAS circuits.
type order struct {
	name     string
	cost     race.Cost
	patience float64 // the work that is expected of it, as a multiple of its work so far
	make     func() []formula.Var
}

// signals is a circuit whose variables and gates are numbered together, the variables first.
type signals struct {
	*formula.Formula
	outputs []formula.Ref
}

func (s signals) len() int { return s.Vars().Len() + s.NumGates() }

func (s signals) number(r formula.Ref) int {
	if r.IsLit() {
		return int(r.Lit().Var())
	}
	return s.Vars().Len() + r.Gate()
}

func orders(f *formula.Formula, outputs []formula.Ref) []order {
	s, size := signals{f, outputs}, float64(f.NumOperands()+len(outputs))
	const searchCost, weighingCost = 100, 6
	inputs := 0.0
	for _, uses := range s.fanOuts()[:f.Vars().Len()] {
		inputs += min(uses, 1)
	}
	return []order{
		{"the largest operands first", searchCost * size, 2, func() []formula.Var { return s.depthFirst(s.sizes(), -1) }},
		{"the weightiest inputs first", (searchCost + weighingCost*inputs) * size, 1.5, s.byWeight},
		{"the smallest operands first", searchCost * size, 3, func() []formula.Var { return s.depthFirst(s.sizes(), 1) }},
		{"the most shared operands first", searchCost * size, 3, func() []formula.Var { return s.depthFirst(s.fanOuts(), -1) }},
		{"the given order", searchCost * size, 8, func() []formula.Var { return s.complete(nil, make([]bool, s.len())) }},
	}
}

// Leaves returns the number of leaves that each subformula of f has as a tree.
func Leaves(f *formula.Formula) func(formula.Ref) float64 {
	s := signals{Formula: f}
	sizes := s.sizes()
	return func(r formula.Ref) float64 { return sizes[s.number(r)] }
}

// sizes returns the leaves of each signal as a tree.
func (s signals) sizes() []float64 {
	sizes := slices.Repeat([]float64{1}, s.len())
	for i := 1; i < s.NumGates(); i++ {
		size := &sizes[s.number(formula.GateRef(i))]
		*size = 0
		for _, operand := range s.Operands(formula.GateRef(i)) {
			*size += sizes[s.number(operand)]
		}
	}
	return sizes
}

func (s signals) fanOuts() []float64 {
	counts := make([]float64, s.len())
	for i, readers := range readers(s.Formula, s.outputs) {
		for _, operand := range s.Operands(formula.GateRef(i)) {
			counts[s.number(operand)] += float64(min(readers, 1))
		}
	}
	return counts
}

// complete appends the variables that are not placed.
func (s signals) complete(order []formula.Var, placed []bool) []formula.Var {
	for v := range formula.Var(s.Vars().Len()) {
		if !placed[v] {
			order = append(order, v)
		}
	}
	return order
}

// depthFirst takes operands by rising or falling key.
func (s signals) depthFirst(keys []float64, direction int) (order []formula.Var) {
	var pending []formula.Ref
	push := func(refs []formula.Ref) {
		pending = append(pending, refs...)
		added := pending[len(pending)-len(refs):]
		slices.SortStableFunc(added, func(a, b formula.Ref) int { return direction * cmp.Compare(keys[s.number(a)], keys[s.number(b)]) })
		slices.Reverse(added)
	}
	seen := make([]bool, s.len())
	for push(s.outputs); len(pending) > 0; {
		r := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; seen[s.number(r)] {
			continue
		}
		if seen[s.number(r)] = true; r.IsLit() {
			order = append(order, r.Lit().Var())
		} else {
			push(s.Operands(r))
		}
	}
	return s.complete(order, seen)
}

// byWeight is the dynamic weight assignment of Minato, Ishiura and Yajima: each
// gate shares its weight among its operands that are left, and the heaviest input is next.
func (s signals) byWeight() (order []formula.Var) {
	n := s.Vars().Len()
	var gates [][]int32 // each a signal and then its operands that are left, readers first
	top := []int32{int32(s.len())}
	for _, output := range s.outputs {
		top = append(top, int32(s.number(output)))
	}
	gates = append(gates, top)
	for i, readers := range slices.Backward(readers(s.Formula, s.outputs)) {
		if readers > 0 {
			gate := []int32{int32(n + i)}
			for _, operand := range s.Operands(formula.GateRef(i)) {
				gate = append(gate, int32(s.number(operand)))
			}
			gates = append(gates, gate)
		}
	}
	gone, weights := make([]bool, s.len()+1), make([]float64, s.len()+1)
	for {
		for i, gate := range slices.Backward(gates) {
			gates[i] = gate[:1+len(slices.DeleteFunc(gate[1:], func(operand int32) bool { return gone[operand] }))]
			gone[gate[0]] = len(gates[i]) == 1
		}
		gates = slices.DeleteFunc(gates, func(gate []int32) bool { return len(gate) == 1 })
		weights[s.len()] = 1
		best, heaviest := int32(-1), -1.0
		for _, gate := range gates {
			share := weights[gate[0]] / float64(len(gate)-1)
			for _, operand := range gate[1:] {
				if weights[operand] += share; int(operand) < n && (weights[operand] > heaviest || weights[operand] == heaviest && operand < best) {
					best, heaviest = operand, weights[operand]
				}
			}
		}
		if clear(weights); best < 0 {
			return s.complete(order, gone)
		}
		order, gone[best] = append(order, formula.Var(best)), true
	}
}
