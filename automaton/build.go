package automaton

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/order"
)

// And and Or need one target for each occurrence. Under xor or a cardinality
// constraint an occurrence needs one for each value of what came before it,
// which can double with each level of nesting; these bound that work.
const (
	stepsPerOccurrence = 16
	extraSteps         = 1 << 23
	stepsPerLookup     = 16
)

// New builds the automaton of f, whose order is o. It fails with
// formula.ErrTooLarge if xor, <-> and cardinality make it too wide.
func New(f *formula.Formula, o *order.Order, stage Stage) (*Automaton, error) {
	if stage != Plain && stage != Extended && stage != Pruned {
		return nil, fmt.Errorf("unknown stage %q", stage)
	}
	end := target{level: int32(o.Len())}
	b := &builder{
		Automaton: &Automaton{vars: f.Vars(), order: o, stage: stage, targets: append(make([]target, 0, o.Len()+2), end, end)},
		f:         f,
		lengths:   make([]int32, f.NumGates()),
		budget:    stepsPerOccurrence*o.Len() + extraSteps,
	}
	for gate := range b.lengths {
		for _, operand := range f.Operands(formula.GateRef(gate)) {
			b.lengths[gate] += b.length(operand)
		}
	}
	b.start = b.enter(entry{f.Root(), 0, Accept, Reject}, 0)
	if b.budget < 0 {
		return nil, fmt.Errorf("the automaton is %w: nested xor, <-> or cardinality constraints make it too wide", formula.ErrTooLarge)
	}
	return b.Automaton, nil
}

// entry is a subformula that begins at a level, and where to go once its value is known.
type entry struct {
	ref             formula.Ref
	level           int32
	ifTrue, ifFalse Target
}

type builder struct {
	*Automaton
	f        *formula.Formula
	lengths  []int32 // the occurrences under each gate
	budget   int
	counting int // how many xors and constraints enclose the current subformula
	known    map[entry]Target
}

func (b *builder) length(r formula.Ref) int32 {
	if r.IsLit() {
		return 1
	}
	return b.lengths[r.Gate()]
}

func (b *builder) add(t target) Target {
	b.targets = append(b.targets, t)
	return Target(len(b.targets) - 1)
}

// enter returns the target that evaluates a subformula. Operands are built from
// the right, so that what follows each is known.
func (b *builder) enter(e entry, depth int) Target {
	if depth > deep.Limit {
		return b.enterAfresh(e)
	}
	if e.ref.Negated() {
		e.ref, e.ifTrue, e.ifFalse = e.ref.Not(), e.ifFalse, e.ifTrue
	}
	if e.ifTrue == e.ifFalse || e.ref == formula.True || b.budget < 0 {
		return e.ifTrue
	}
	if b.counting == 0 || b.counting == 1 && e.ref.IsLit() { // no equal entry can come
		return b.build(e, depth)
	}
	t, ok := b.known[e]
	if b.budget -= stepsPerLookup; !ok {
		t = b.build(e, depth)
		if b.known == nil {
			b.known = map[entry]Target{}
		}
		b.known[e] = t
	}
	return t
}

func (b *builder) enterAfresh(e entry) Target {
	return deep.Call(func() Target { return b.enter(e, 0) })
}

func (b *builder) build(e entry, depth int) Target {
	if e.ref.IsLit() {
		return b.add(target{level: e.level, jumps: [2]Target{e.ifFalse, e.ifTrue}})
	}
	switch b.f.Op(e.ref) {
	case formula.And:
		return b.conjunction(e, false, depth)
	case formula.Or:
		e.ifTrue, e.ifFalse = e.ifFalse, e.ifTrue
		return b.conjunction(e, true, depth)
	}
	b.counting++
	defer func() { b.counting-- }()
	if b.f.Op(e.ref) == formula.Xor {
		return b.parity(e, depth)
	}
	return b.cardinality(e, depth)
}

func (b *builder) conjunction(e entry, negateOperands bool, depth int) Target {
	operands := b.f.Operands(e.ref)
	end, next, decided := e.level+b.length(e.ref), e.ifTrue, e.ifFalse
	for i := len(operands) - 1; i >= 0; i-- {
		start := end - b.length(operands[i])
		next = b.enter(entry{operands[i].NotIf(negateOperands), start, next, decided}, depth+1)
		if b.stage == Plain && i > 0 {
			decided = b.add(target{level: end, relay: true, jumps: [2]Target{decided, decided}})
		}
		end = start
	}
	return next
}

func (b *builder) parity(e entry, depth int) Target {
	operands := b.f.Operands(e.ref)
	level, even, odd := e.level+b.length(e.ref), e.ifFalse, e.ifTrue
	for i := len(operands) - 1; i > 0; i-- {
		level -= b.length(operands[i])
		even, odd = b.enter(entry{operands[i], level, odd, even}, depth+1), b.enter(entry{operands[i], level, even, odd}, depth+1)
	}
	return b.enter(entry{operands[0], e.level, odd, even}, depth+1)
}

func (b *builder) cardinality(e entry, depth int) Target {
	operands := b.f.Operands(e.ref)
	least, most := b.f.Bounds(e.ref)
	n := len(operands)
	after := make([]Target, n+1) // by the number of true operands so far
	for trues := range after {
		if after[trues] = e.ifFalse; least <= trues && trues <= most {
			after[trues] = e.ifTrue
		}
	}
	highest := most // above it the answer no longer changes
	if most == n {
		highest = least - 1
	}
	level := e.level + b.length(e.ref)
	for i := n - 1; i >= 0 && b.budget >= 0; i-- {
		level -= b.length(operands[i])
		lowest := least - (n - i)
		if least == 0 {
			lowest = most + 1 - (n - i)
		}
		for trues := max(0, lowest); trues <= min(i, highest); trues++ {
			b.budget--
			after[trues] = b.enter(entry{operands[i], level, after[trues+1], after[trues]}, depth+1)
		}
	}
	return after[0]
}
