package rewrite

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/disjoint"
)

// Part is a formula over a dense numbering of some variables of a larger one.
// Its table has no names or weights, and keeps the projection.
type Part struct {
	*formula.Formula
	Outer []formula.Var // the larger formula's variable for each of its own
}

// Conjuncts returns the operands of r if it is a conjunction, and otherwise r.
func Conjuncts(f *formula.Formula, r formula.Ref) []formula.Ref {
	if r.IsLit() || !merges(f, formula.And, r) {
		return []formula.Ref{r}
	}
	conjuncts := make([]formula.Ref, len(f.Operands(r)))
	for i, operand := range f.Operands(r) {
		conjuncts[i] = operand.NotIf(r.Negated())
	}
	return conjuncts
}

// Groups sorts the conjuncts of a folded, flat formula into groups that share
// no variable, and returns the variables that occur in none.
func Groups(f *formula.Formula) (groups [][]formula.Ref, unused []formula.Var) {
	numVars := int32(f.Vars().Len())
	sets := disjoint.New(int(numVars) + f.NumGates())
	occurs := make([]bool, numVars)
	element := func(r formula.Ref) int32 {
		if r.IsLit() {
			occurs[r.Lit().Var()] = true
			return int32(r.Lit().Var())
		}
		return numVars + int32(r.Gate())
	}
	conjuncts := Conjuncts(f, f.Root())
	for i, uses := range Uses(f) {
		gate := formula.GateRef(i)
		if uses == 0 || len(conjuncts) > 1 && i == f.Root().Gate() {
			continue
		}
		for _, operand := range f.Operands(gate) {
			sets.Join(element(gate), element(operand))
		}
	}
	index := map[int32]int{}
	for _, conjunct := range conjuncts {
		set := sets.Find(element(conjunct))
		if _, ok := index[set]; !ok {
			index[set] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[set]] = append(groups[index[set]], conjunct)
	}
	for v, used := range occurs {
		if !used {
			unused = append(unused, formula.Var(v))
		}
	}
	return groups, unused
}

// Extractor cuts parts out of one formula, each in time near its own size.
type Extractor struct {
	from   *formula.Formula
	whole  []formula.Ref // its conjuncts, if they use every variable and gate
	images []formula.Ref
	inner  []formula.Var
	seen   []bool // of variables, then of gates
}

// NewExtractor returns an extractor for f.
func NewExtractor(f *formula.Formula) *Extractor {
	n := f.Vars().Len()
	e := &Extractor{from: f, images: make([]formula.Ref, f.NumGates()), inner: make([]formula.Var, n), seen: make([]bool, n+f.NumGates())}
	if usesAll(f) {
		e.whole = Conjuncts(f, f.Root())
	}
	return e
}

// usesAll reports whether every variable and every gate but the constant lies under the root.
func usesAll(f *formula.Formula) bool {
	if f.Root().IsLit() {
		return false
	}
	vars, gates := make([]bool, f.Vars().Len()), make([]bool, f.NumGates())
	gates[f.Root().Gate()] = true
	for i := 1; i < len(gates); i++ {
		for _, r := range f.Operands(formula.GateRef(i)) {
			if r.IsLit() {
				vars[r.Lit().Var()] = true
			} else {
				gates[r.Gate()] = true
			}
		}
	}
	return !slices.Contains(vars, false) && !slices.Contains(gates[1:], false)
}

// Extract returns the conjunction of some subformulas. Variables and gates keep their order.
func (e *Extractor) Extract(conjuncts []formula.Ref) Part {
	if e.whole != nil && slices.Equal(conjuncts, e.whole) { // a copy would be the same
		outer := make([]formula.Var, len(e.inner))
		for v := range outer {
			outer[v] = formula.Var(v)
		}
		return Part{e.from.WithVars(e.table(outer)), outer}
	}
	outer, gates := e.cone(conjuncts)
	for i, v := range outer {
		e.inner[v] = formula.Var(i)
	}
	var b formula.Builder
	size := len(conjuncts)
	for _, gate := range gates {
		size += len(e.from.Operands(formula.GateRef(int(gate))))
	}
	b.Grow(len(gates)+1, size)
	var operands []formula.Ref
	images := func(refs []formula.Ref) []formula.Ref {
		operands = operands[:0]
		for _, r := range refs {
			if r.IsLit() {
				operands = append(operands, e.inner[r.Lit().Var()].Ref().NotIf(r.Negated()))
			} else {
				operands = append(operands, e.images[r.Gate()].NotIf(r.Negated()))
			}
		}
		return operands
	}
	for _, i := range gates {
		gate := formula.GateRef(int(i))
		e.images[i] = b.Like(e.from, gate, images(e.from.Operands(gate))...)
	}
	return Part{b.Build(e.table(outer), b.And(images(conjuncts)...)), outer}
}

// table numbers some variables anew, and keeps their projection.
func (e *Extractor) table(outer []formula.Var) *formula.Vars {
	vars := formula.Numbered(len(outer))
	if !e.from.Vars().Projected() {
		return vars
	}
	var shown []formula.Var
	for i, v := range outer {
		if e.from.Vars().IsShown(v) {
			shown = append(shown, formula.Var(i))
		}
	}
	if len(shown) == len(outer) {
		return vars
	}
	return vars.Project(shown...)
}

// cone returns the variables and gates under the roots, in order.
func (e *Extractor) cone(roots []formula.Ref) (vars []formula.Var, gates []int32) {
	seenGates := e.seen[len(e.inner):]
	visit := func(refs []formula.Ref) {
		for _, r := range refs {
			if r.IsLit() && !e.seen[r.Lit().Var()] {
				e.seen[r.Lit().Var()] = true
				vars = append(vars, r.Lit().Var())
			} else if !r.IsLit() && !seenGates[r.Gate()] {
				seenGates[r.Gate()] = true
				gates = append(gates, int32(r.Gate()))
			}
		}
	}
	visit(roots)
	for i := 0; i < len(gates); i++ {
		visit(e.from.Operands(formula.GateRef(int(gates[i]))))
	}
	return unmarkSorted(e.seen[:len(e.inner)], vars), unmarkSorted(seenGates, gates)
}

// unmarkSorted clears the marks of the listed indices, and sorts the list. If
// they are many, the marks give the order.
func unmarkSorted[N ~int32](marks []bool, list []N) []N {
	if len(list) < len(marks)/32 {
		slices.Sort(list)
	} else {
		list = list[:0]
		for i, marked := range marks {
			if marked {
				list = append(list, N(i))
			}
		}
	}
	for _, i := range list {
		marks[i] = false
	}
	return list
}
