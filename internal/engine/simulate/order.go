package simulate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// order gives each input its place in the truth table.
//
// A step of the counter changes its lowest bits, and only the gates that depend on
// those are evaluated again. So the inputs with the fewest dependants change fastest.
// The kinds come first, though. A row has shown inputs if there are enough, and the
// counter has hidden, counted and weighted ones in this order. Then projecting is a
// disjunction of successive rows, and weights apply to few, large counts.
type order struct {
	inRow        []formula.Var // from the lowest bit of a place in the row
	inCounter    []formula.Var // from the lowest bit
	rowKinds     [numKinds]int // how many of each
	counterKinds [numKinds]int
	gatesPerStep float64 // of two operands, on average
}

// shownInRow returns how many inputs of a row are not hidden.
func (o *order) shownInRow() int { return o.rowKinds[counted] + o.rowKinds[weighted] }

// cone is a gate's inputs, a bit for each, and its size in gates of two operands.
type cone struct {
	inputs uint64
	size   float64
}

func (p *Plan) orderInputs(inputs []formula.Var) (o order) {
	slices.SortFunc(inputs, func(a, b formula.Var) int { return cmp.Or(cmp.Compare(p.kind(a), p.kind(b)), cmp.Compare(a, b)) })
	for i, v := range inputs {
		if i < rowBits {
			o.rowKinds[p.kind(v)]++
		} else {
			o.counterKinds[p.kind(v)]++
		}
	}
	cones := p.cones(inputs)
	dependants := make([]float64, len(inputs)) // that no faster input has
	tally := func(c cone, sign float64) {
		for rest := c.inputs; rest != 0; rest &= rest - 1 {
			dependants[bits.TrailingZeros64(rest)] += sign * c.size
		}
	}
	for _, c := range cones {
		tally(c, 1)
	}
	placed := make([]bool, len(inputs))
	for _, wanted := range [...]kind{hidden, counted, weighted} {
		for range o.counterKinds[wanted] {
			best := -1
			for i, v := range inputs {
				if !placed[i] && p.kind(v) == wanted && (best < 0 || dependants[i] < dependants[best]) {
					best = i
				}
			}
			o.gatesPerStep += (1 + dependants[best]) * frequency(len(o.inCounter))
			o.inCounter, placed[best] = append(o.inCounter, inputs[best]), true
			cones = slices.DeleteFunc(cones, func(c cone) bool {
				depends := c.inputs>>best&1 == 1
				if depends {
					tally(c, -1)
				}
				return depends
			})
		}
	}
	for i, v := range inputs {
		if !placed[i] {
			o.inRow = append(o.inRow, v)
		}
	}
	return o
}

// frequency returns the share of the counter's steps that change a bit.
func frequency(bit int) float64 { return math.Ldexp(1, -bit) }

// cones returns those of the gates in use. A wide gate is a chain that reads its
// slowest operands first, so each link goes by its own operand.
func (p *Plan) cones(inputs []formula.Var) (cones []cone) {
	ofVar, ofGate := make([]uint64, p.Vars().Len()), make([]uint64, len(p.used))
	for i, v := range inputs {
		ofVar[v] = 1 << i
	}
	inputsOf := func(r formula.Ref) uint64 {
		if r.IsLit() {
			return ofVar[r.Lit().Var()]
		}
		return ofGate[r.Gate()]
	}
	for i, used := range p.used {
		if !used {
			continue
		}
		gate := formula.GateRef(i)
		operands := p.Operands(gate)
		for _, operand := range operands {
			ofGate[i] |= inputsOf(operand)
		}
		if len(operands) == 2 {
			cones = append(cones, cone{ofGate[i], 1})
			continue
		}
		link := 1.0
		if p.Op(gate) == formula.Between {
			link = gatesPerAdder
		}
		for _, operand := range operands {
			cones = append(cones, cone{inputsOf(operand), link})
		}
	}
	const gatesPerOutput = 2 // its instruction merges with no other
	for _, output := range p.Outputs {
		cones = append(cones, cone{inputsOf(output) | inputsOf(p.Given), gatesPerOutput})
	}
	return cones
}
