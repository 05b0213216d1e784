package cutsets

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// module is what a variable of the simplified formula stands for: that variable, or an And or an Or of modules.
type module struct {
	variable formula.Var
	op       formula.Op
	parts    []module
}

// simplified returns a formula whose minimal sets give those of f, once each variable is replaced by its module.
func simplified(f *formula.Formula, fixed map[formula.Var]bool) (*formula.Formula, []module) {
	f, fixed = rewrite.Fold(f, fixed), map[formula.Var]bool{}
	modules := make([]module, f.Vars().Len())
	signs, _ := signsOf(f)
	for v := range formula.Var(len(signs)) {
		// No minimal set has a variable that can only hinder, and a hidden one that can only help is free to.
		if modules[v].variable = v; signs[v] == negative || signs[v] == positive && !f.Vars().IsShown(v) {
			fixed[v] = signs[v] == positive
		}
	}
	f, mergers := rewrite.MergeTwins(rewrite.Fold(f, fixed), rewrite.Merging{Copies: f.NumOperands()}, func(l formula.Lit) int32 {
		if !f.Vars().IsShown(l.Var()) {
			return -1
		}
		return int32(l & 1) // a module has no negation, so twins need one sign
	})
	for _, merger := range mergers {
		heir, op := &modules[merger.Heir.Var()], formula.Or
		if merger.Heir.Negated() {
			op = formula.And
		}
		if heir.parts == nil || heir.op != op {
			*heir = module{op: op, parts: []module{*heir}}
		}
		heir.parts = append(heir.parts, modules[merger.Gone.Var()])
	}
	return f, modules
}

// expand replaces the variable of each level by the minimal sets of its module. Nodes then hold
// variables in place of levels, and only operations that ask for no order apply to them.
func (z *sets) expand(root set, order []formula.Var, modules []module) set {
	return z.mapped(root, func(level int32, off, on set) set { return z.either(&modules[order[level]], off, on) })
}

// either returns the sets of off, and each of the module's joined to each of on.
func (z *sets) either(m *module, off, on set) set {
	if m.parts == nil {
		z.step()
		return z.node(int32(m.variable), off, on)
	}
	for i := len(m.parts) - 1; i > 0; i-- {
		if m.op == formula.Or {
			off = z.either(&m.parts[i], off, on)
		} else {
			on = z.either(&m.parts[i], none, on)
		}
	}
	return z.either(&m.parts[0], off, on)
}

// sign is how something occurs in a formula.
type sign uint8

const (
	positive sign = 1 << iota
	negative
	both = positive | negative
)

func (s sign) flippedIf(flip bool) sign {
	if flip {
		return (s<<1 | s>>1) & both
	}
	return s
}

// signsOf returns the sign of each variable and each gate, which is 0 if it does not occur.
func signsOf(f *formula.Formula) (variables, gates []sign) {
	variables, gates = make([]sign, f.Vars().Len()), make([]sign, f.NumGates())
	occurs := func(r formula.Ref, s sign) {
		if s = s.flippedIf(r.Negated()); r.IsLit() {
			variables[r.Lit().Var()] |= s
		} else {
			gates[r.Gate()] |= s
		}
	}
	occurs(f.Root(), positive)
	for i, s := range slices.Backward(gates) {
		gate := formula.GateRef(i)
		if _, most := f.Bounds(gate); f.Op(gate) == formula.Xor || f.Op(gate) == formula.Between && most < len(f.Operands(gate)) {
			s |= s.flippedIf(true)
		}
		for _, operand := range f.Operands(gate) {
			occurs(operand, s)
		}
	}
	return variables, gates
}
