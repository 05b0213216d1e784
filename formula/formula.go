// Package formula holds propositional formulas: their syntax tree, their
// variables, their value under an assignment and their printed form.
//
// A formula is a flat list of gates, operands before the gates that use them,
// so most passes are one loop. Negation is a bit on a reference, and a gate
// may be shared, as in a circuit.
package formula

import (
	"errors"
	"fmt"
)

// ErrTooLarge is wrapped by every error that reports a size limit.
var ErrTooLarge = errors.New("too large")

// Op is the operator of a gate.
type Op uint8

// The operators. Implication is an Or, and equivalence a negated Xor.
const (
	And     Op = iota // all operands are true
	Or                // some operand is true
	Xor               // an odd number of operands are true
	Between           // the number of true operands is within the gate's bounds
)

// Ref refers to a subformula: a variable or a gate, possibly negated.
type Ref uint32

// The constants are gate 0 of every formula, an And of nothing.
const (
	True  Ref = 0
	False Ref = 1
)

const (
	negatedBit  = 1
	variableBit = 2
	indexShift  = 2
)

// GateRef refers to the i-th gate of a formula.
func GateRef(i int) Ref { return Ref(i) << indexShift }

// Not returns the negation of r.
func (r Ref) Not() Ref { return r ^ negatedBit }

// NotIf returns the negation of r if negate is set, and otherwise r.
func (r Ref) NotIf(negate bool) Ref {
	if negate {
		return r.Not()
	}
	return r
}

// Negated reports whether r negates the variable or gate that it refers to.
func (r Ref) Negated() bool { return r&negatedBit != 0 }

// IsLit reports whether r is a variable or its negation.
func (r Ref) IsLit() bool { return r&variableBit != 0 }

// Lit returns the literal that r is. It requires r.IsLit().
func (r Ref) Lit() Lit { return Lit(r>>indexShift<<1 | r&negatedBit) }

// Gate returns the index of the gate that r refers to. It requires !r.IsLit().
func (r Ref) Gate() int { return int(r >> indexShift) }

type gate struct {
	op          Op
	start, end  int32 // its operands
	least, most int32
}

// Formula is an immutable formula over a table of variables.
type Formula struct {
	vars     *Vars
	gates    []gate
	operands []Ref
	root     Ref
}

// Vars returns the variables. All of them count, whether they occur or not.
func (f *Formula) Vars() *Vars { return f.vars }

// Root returns the whole formula as a reference.
func (f *Formula) Root() Ref { return f.root }

// NumGates returns the number of gates, those that the root does not use included.
func (f *Formula) NumGates() int { return len(f.gates) }

// NumOperands returns the number of operands of all gates.
func (f *Formula) NumOperands() int { return len(f.operands) }

// Op returns the operator of the gate that r refers to, whatever r's sign.
func (f *Formula) Op(r Ref) Op { return f.gates[r.Gate()].op }

// Operands returns the operands of the gate that r refers to, whatever r's
// sign. The caller must not change them.
func (f *Formula) Operands(r Ref) []Ref {
	g := &f.gates[r.Gate()]
	return f.operands[g.start:g.end:g.end]
}

// Bounds returns how many operands of a Between gate may be true.
func (f *Formula) Bounds(r Ref) (least, most int) {
	g := &f.gates[r.Gate()]
	return int(g.least), int(g.most)
}

// WithRoot returns the subformula at root, over the same variables.
func (f *Formula) WithRoot(root Ref) *Formula {
	return &Formula{vars: f.vars, gates: f.gates, operands: f.operands, root: root}
}

// WithVars returns the same formula over another table, which must be at
// least as long. That is how weights and a projection are applied.
func (f *Formula) WithVars(vars *Vars) *Formula {
	return &Formula{vars: vars, gates: f.gates, operands: f.operands, root: f.root}
}

// Not returns the negation of f.
func (f *Formula) Not() *Formula { return f.WithRoot(f.root.Not()) }

// Eval returns the value of f when each variable v has values[v].
func (f *Formula) Eval(values []bool) bool {
	gateValues := make([]bool, len(f.gates))
	value := func(r Ref) bool {
		if r.IsLit() {
			return values[r.Lit().Var()] != r.Negated()
		}
		return gateValues[r.Gate()] != r.Negated()
	}
	for i, g := range f.gates {
		var trues int32
		for _, operand := range f.operands[g.start:g.end] {
			if value(operand) {
				trues++
			}
		}
		switch g.op {
		case And:
			gateValues[i] = trues == g.end-g.start
		case Or:
			gateValues[i] = trues > 0
		case Xor:
			gateValues[i] = trues%2 == 1
		case Between:
			gateValues[i] = g.least <= trues && trues <= g.most
		}
	}
	return value(f.root)
}

// maxUnfolding is how many references sharing may add to a formula that is
// written out as a tree. A circuit of a hundred gates can unfold to 2^100.
const maxUnfolding = 1 << 22

// Occurrences returns the variables in the order in which f is written, a
// shared gate once for each use. It fails if the tree would be too large.
func (f *Formula) Occurrences() ([]Var, error) {
	if err := f.checkUnfolding(); err != nil {
		return nil, err
	}
	sequence := make([]Var, 0, len(f.operands)-min(len(f.gates), len(f.operands))+2)
	pending := [][]Ref{{f.root}}
	for len(pending) > 0 {
		top := &pending[len(pending)-1]
		if len(*top) == 0 {
			pending = pending[:len(pending)-1]
			continue
		}
		r := (*top)[0]
		*top = (*top)[1:]
		if r.IsLit() {
			sequence = append(sequence, r.Lit().Var())
		} else {
			pending = append(pending, f.Operands(r))
		}
	}
	return sequence, nil
}

func (f *Formula) checkUnfolding() error {
	if f.root.IsLit() {
		return nil
	}
	limit := len(f.operands) + maxUnfolding
	sizes := make([]int32, f.root.Gate()+1)
	for i := range sizes {
		size := 0
		for _, operand := range f.Operands(GateRef(i)) {
			size++
			if !operand.IsLit() {
				size += int(sizes[operand.Gate()])
			}
		}
		sizes[i] = int32(min(size, limit+1))
	}
	if int(sizes[f.root.Gate()]) > limit {
		return fmt.Errorf("the formula is %w to write without shared gates: it would grow by more than %d operands",
			ErrTooLarge, maxUnfolding)
	}
	return nil
}
