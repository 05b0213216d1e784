package formula

// Builder assembles formulas from the leaves up. It keeps what it is given
// and simplifies nothing, so the order of occurrences is the caller's.
// The zero value is ready to use.
type Builder struct {
	gates    []gate
	operands []Ref
}

// Grow makes room for that many more gates and operands, which spares a large
// formula repeated copying.
func (b *Builder) Grow(gates, operands int) {
	// Unlike slices.Grow, make does not touch fresh memory, so unused room is free.
	b.gates = append(make([]gate, 0, len(b.gates)+gates+1), b.gates...)
	b.operands = append(make([]Ref, 0, len(b.operands)+operands), b.operands...)
}

// And returns the conjunction of the operands, True if there are none.
func (b *Builder) And(operands ...Ref) Ref { return b.Gate(And, operands...) }

// Or returns the disjunction of the operands, False if there are none.
func (b *Builder) Or(operands ...Ref) Ref { return b.Gate(Or, operands...) }

// Xor returns the parity of the operands, False if there are none.
func (b *Builder) Xor(operands ...Ref) Ref { return b.Gate(Xor, operands...) }

// Implies returns premise -> conclusion.
func (b *Builder) Implies(premise, conclusion Ref) Ref { return b.Or(premise.Not(), conclusion) }

// Iff returns left <-> right.
func (b *Builder) Iff(left, right Ref) Ref { return b.Xor(left, right).Not() }

// Gate applies And, Or or Xor to the operands.
func (b *Builder) Gate(op Op, operands ...Ref) Ref {
	switch len(operands) {
	case 0:
		return True.NotIf(op != And)
	case 1:
		return operands[0]
	}
	return b.add(gate{op: op}, operands)
}

// Between returns the constraint that from least to most operands are true.
func (b *Builder) Between(least, most int, operands ...Ref) Ref {
	n := len(operands)
	least, most = max(least, 0), min(most, n)
	if n == 0 {
		return True.NotIf(least > most)
	}
	if least > most {
		least, most = n+1, n
	}
	return b.add(gate{op: Between, least: int32(least), most: int32(most)}, operands)
}

// Like returns a gate with the operator, bounds and sign of f's gate r over
// other operands.
func (b *Builder) Like(f *Formula, r Ref, operands ...Ref) Ref {
	if op := f.Op(r); op != Between {
		return b.Gate(op, operands...).NotIf(r.Negated())
	}
	least, most := f.Bounds(r)
	return b.Between(least, most, operands...).NotIf(r.Negated())
}

func (b *Builder) add(g gate, operands []Ref) Ref {
	b.reserveConstant()
	g.start = int32(len(b.operands))
	b.operands = append(b.operands, operands...)
	g.end = int32(len(b.operands))
	b.gates = append(b.gates, g)
	return GateRef(len(b.gates) - 1)
}

func (b *Builder) reserveConstant() {
	if len(b.gates) == 0 {
		b.gates = append(b.gates, gate{op: And})
	}
}

// Build returns the formula at root. The table must hold every variable used
// so far. The builder stays usable.
func (b *Builder) Build(vars *Vars, root Ref) *Formula {
	b.reserveConstant()
	return &Formula{vars: vars, gates: b.gates, operands: b.operands, root: root}
}
