// Package simulate evaluates a circuit on every assignment of its inputs, thousands
// at a time, and reads the answer from the truth tables of its outputs. The work is
// exponential in the inputs but known in advance, and no structure makes it worse.
// So it wins where the inputs are few and the gates many, as in multipliers.
// Meng and others' VACSEM (2024) counts the components of a search in this way.
//
// A run takes these steps:
//
//  1. The inputs are ordered (order.go). The first few vary within a row of bits,
//     and a binary counter runs through the others.
//  2. The gates are lowered to two operands each (graph.go), and regrouped into as
//     few of the processor's instructions as possible (cover.go).
//  3. The instructions are sorted by how often their value changes, and share a few
//     rows that stay in the first-level cache (program.go).
//  4. Threads run the program on slices of the counter's range (machine.go).
//  5. The outputs' rows are added up (values.go), or merged into a decision diagram (diagram.go).
package simulate

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// kind says what a variable means for the answer.
type kind uint8

// The kinds, in the order in which they lie in a row.
const (
	counted  kind = iota // it tells models apart, and both its literals have the unit as their value
	weighted             // its literals have values of their own
	hidden               // models that differ only in hidden variables are one
	numKinds
)

// Circuit is some outputs to evaluate.
type Circuit struct {
	*reduce.Problem // whose root is not read
	Outputs         []formula.Ref

	// Given is conjoined to every output. With the root here, and inputs or
	// gates as the outputs, one run gives all their marginals.
	Given formula.Ref
	// Assumed are variables that are constants. They must be hidden.
	Assumed map[formula.Var]bool
}

func (c *Circuit) kind(v formula.Var) kind {
	if c.Variables[v].Hidden {
		return hidden
	} else if len(c.Variables[v].Literals) > 0 {
		return weighted
	}
	return counted
}

// Options are the means of a run.
type Options struct {
	Memory  int64 // past which it fails with formula.ErrTooLarge
	Threads int
	Meter   race.Meter
}

// MaxInputs is the most variables on which the outputs may depend. A circuit of a
// thousand gates then takes a core ten hours.
const MaxInputs = 48

var (
	errTooManyInputs = fmt.Errorf("the circuit is %w to simulate: it has over %d inputs", formula.ErrTooLarge, MaxInputs)
	errOutOfMemory   = fmt.Errorf("the circuit is %w to simulate in its memory", formula.ErrTooLarge)
)

// Plan is a circuit with an order of its inputs.
type Plan struct {
	Circuit
	order
	kernel kernel
	used   []bool // of each gate: some output depends on it
	size   int    // the operands of those gates
}

// NewPlan orders the inputs, in a few passes over the gates. It fails with
// formula.ErrTooLarge past MaxInputs, most often after reading only a few gates.
func NewPlan(c Circuit) (*Plan, error) {
	p := &Plan{Circuit: c, kernel: kernels()[0], used: make([]bool, c.NumGates())}
	inputs, err := p.findInputs()
	if err != nil {
		return nil, err
	}
	p.order = p.orderInputs(inputs)
	return p, nil
}

// findInputs marks the gates in use, and returns the variables that they read.
func (p *Plan) findInputs() (inputs []formula.Var, err error) {
	seen := make([]bool, p.Vars().Len())
	read := func(refs ...formula.Ref) {
		for _, r := range refs {
			if !r.IsLit() {
				p.used[r.Gate()] = true
			} else if v := r.Lit().Var(); !seen[v] {
				seen[v] = true
				if _, fixed := p.Assumed[v]; !fixed {
					inputs = append(inputs, v)
				}
			}
		}
		p.size += len(refs)
	}
	read(p.Outputs...)
	read(p.Given)
	for i := len(p.used) - 1; i > 0 && len(inputs) <= MaxInputs; i-- {
		if p.used[i] {
			read(p.Operands(formula.GateRef(i))...)
		}
	}
	if len(inputs) > MaxInputs {
		return nil, errTooManyInputs
	}
	return inputs, nil
}

// What the benchmarks measure, in nanoseconds.
const (
	assemblyCost = 500 // of an operand, from the formula to the program
	counterCost  = 10  // of a step of the counter, beside its instructions
)

// LeastCost returns the work of any run on a circuit with so many operands.
func LeastCost(operands int) race.Cost { return assemblyCost * race.Cost(operands) }

// rows returns the number of values of the counter.
func (p *Plan) rows() int64 { return 1 << len(p.inCounter) }

// forecast returns the work of a run on one thread, before its program is known.
// reading is the work on each output's row of a truth table.
func (p *Plan) forecast(k kernel, reading race.Cost) race.Cost {
	tables := race.Cost(len(p.Outputs)) * race.Cost(p.rows()>>p.counterKinds[hidden])
	return LeastCost(p.size) + race.Cost(p.rows())*p.stepForecast(k) + tables*reading
}

func (p *Plan) stepForecast(k kernel) race.Cost {
	return counterCost + p.gatesPerStep*k.instructionsPerGate*k.instructionCost
}
