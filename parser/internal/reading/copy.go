package reading

import "github.com/cfsat/cfsat/formula"

// Copy adds the gates of f to b, with something else for each variable, and returns what becomes of f's references.
func Copy(b *formula.Builder, f *formula.Formula, variable func(formula.Var) formula.Ref) func(formula.Ref) formula.Ref {
	gates := make([]formula.Ref, f.NumGates())
	copyOf := func(r formula.Ref) formula.Ref {
		if r.IsLit() {
			return variable(r.Lit().Var()).NotIf(r.Negated())
		}
		return gates[r.Gate()].NotIf(r.Negated())
	}
	var operands []formula.Ref
	for i := range gates {
		operands = operands[:0]
		for _, operand := range f.Operands(formula.GateRef(i)) {
			operands = append(operands, copyOf(operand))
		}
		gates[i] = b.Like(f, formula.GateRef(i), operands...)
	}
	return copyOf
}
