package simulate

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// table is a function of up to three operands: bit a + 2b + 4c is its value.
type table uint8

// The operands themselves.
const (
	tableA table = 0xaa
	tableB table = 0xcc
	tableC table = 0xf0
)

// The functions of nodes. All are false where all operands are, and so is any
// composition of them, which halves the instructions that a kernel must have.
const (
	tableAnd    = tableA & tableB
	tableAndNot = tableA &^ tableB
	tableOr     = tableA | tableB
	tableXor    = tableA ^ tableB
)

// apply returns the function of two others that a node with table t computes.
func (t table) apply(a, b table) table {
	return a&^b*(t>>1&1) | b&^a*(t>>2&1) | a&b*(t>>3&1)
}

// node is a source or a gate of two earlier nodes.
type node struct {
	operands [2]nodeID
	depth    int32 // 0 for a source
	table    table
	level    uint8 // the lowest bit of the counter that it depends on, or the number of bits
}

type nodeID int32

// The sources are two constants, then the inputs of the counter, then those of a row.
const (
	zeros nodeID = iota
	ones
	firstInput
)

// signal is a node, possibly negated.
type signal uint32

const never = signal(zeros << 1)

func (n nodeID) signal() signal      { return signal(n << 1) }
func (s signal) node() nodeID        { return nodeID(s >> 1) }
func (s signal) not() signal         { return s ^ 1 }
func (s signal) negated() bool       { return s&1 == 1 }
func (s signal) notIf(b bool) signal { return s ^ signal(bit(b)) }

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// graph is a circuit without constants or equal gates.
type graph struct {
	nodes   []node
	known   map[node]nodeID
	sources nodeID   // their number
	outputs []nodeID // which no node reads
}

func (p *Plan) lower() *graph {
	g := &graph{known: make(map[node]nodeID, p.size/2)}
	still := node{level: uint8(len(p.inCounter))}
	g.nodes = append(make([]node, 0, p.size+MaxInputs), still, still)
	ofVar, ofGate := make([]signal, p.Vars().Len()), make([]signal, len(p.used))
	for v, value := range p.Assumed {
		ofVar[v] = never.notIf(value)
	}
	for i, v := range slices.Concat(p.inCounter, p.inRow) {
		ofVar[v] = g.add(node{level: min(uint8(i), still.level)}).signal()
	}
	g.sources = nodeID(len(g.nodes))
	signalOf := func(r formula.Ref) signal {
		if r.IsLit() {
			return ofVar[r.Lit().Var()].notIf(r.Negated())
		}
		return ofGate[r.Gate()].notIf(r.Negated())
	}
	var operands []signal
	for i, used := range p.used {
		if gate := formula.GateRef(i); used {
			operands = operands[:0]
			for _, operand := range p.Operands(gate) {
				operands = append(operands, signalOf(operand))
			}
			ofGate[i] = g.gate(p.Formula, gate, operands)
		}
	}
	for _, output := range p.Outputs {
		s := g.and(signalOf(output), signalOf(p.Given))
		sign := zeros + nodeID(bit(s.negated()))
		g.outputs = append(g.outputs, g.add(g.over(tableXor, s.node(), sign)))
	}
	return g
}

// gate lowers a gate of a formula. It reads the slowest operands first, so that the start of its chain seldom changes.
func (g *graph) gate(f *formula.Formula, gate formula.Ref, operands []signal) signal {
	slices.SortStableFunc(operands, func(a, b signal) int { return cmp.Compare(g.nodes[b.node()].level, g.nodes[a.node()].level) })
	result, link := never, g.xor
	switch f.Op(gate) {
	case formula.And:
		result, link = never.not(), g.and
	case formula.Or:
		link = g.or
	case formula.Between:
		least, most := f.Bounds(gate)
		digits := g.sum(operands)
		return g.and(g.atLeast(digits, least), g.atLeast(digits, most+1).not())
	}
	for _, operand := range operands {
		result = link(result, operand)
	}
	return result
}

const gatesPerAdder = 5

// sum returns the binary digits of the number of true operands, the lowest first.
func (g *graph) sum(operands []signal) (digits []signal) {
	for len(operands) > 0 {
		digit := operands[0]
		var carries []signal
		for pair := range slices.Chunk(operands[1:], 2) {
			a, b := pair[0], never
			if len(pair) == 2 {
				b = pair[1]
			}
			half := g.xor(digit, a)
			carries = append(carries, g.or(g.and(digit, a), g.and(half, b)))
			digit = g.xor(half, b)
		}
		digits, operands = append(digits, digit), carries
	}
	return digits
}

func (g *graph) atLeast(digits []signal, bound int) signal {
	result := never.notIf(bound>>len(digits) == 0)
	if result == never {
		return never
	}
	for i, digit := range digits {
		if bound>>i&1 == 1 {
			result = g.and(digit, result)
		} else {
			result = g.or(digit, result)
		}
	}
	return result
}

func (g *graph) or(a, b signal) signal { return g.and(a.not(), b.not()).not() }

func (g *graph) and(a, b signal) signal {
	switch a, b = min(a, b), max(a, b); {
	case a == never || a == b.not():
		return never
	case a == never.not() || a == b:
		return b
	case a.negated() && b.negated():
		return g.intern(tableOr, a, b).not()
	case a.negated():
		return g.intern(tableAndNot, b, a)
	case b.negated():
		return g.intern(tableAndNot, a, b)
	}
	return g.intern(tableAnd, a, b)
}

func (g *graph) xor(a, b signal) signal {
	switch a, b = min(a, b), max(a, b); a.node() {
	case zeros:
		return b.notIf(a.negated())
	case b.node():
		return never.notIf(a != b)
	}
	return g.intern(tableXor, a, b).notIf(a.negated() != b.negated())
}

// intern returns the gate over the nodes of two signals, whatever their signs.
func (g *graph) intern(t table, a, b signal) signal {
	n := g.over(t, a.node(), b.node())
	id, known := g.known[n]
	if !known {
		id = g.add(n)
		g.known[n] = id
	}
	return id.signal()
}

func (g *graph) over(t table, a, b nodeID) node {
	x, y := &g.nodes[a], &g.nodes[b]
	return node{operands: [2]nodeID{a, b}, table: t, level: min(x.level, y.level), depth: 1 + max(x.depth, y.depth)}
}

func (g *graph) add(n node) nodeID {
	g.nodes = append(g.nodes, n)
	return nodeID(len(g.nodes) - 1)
}
