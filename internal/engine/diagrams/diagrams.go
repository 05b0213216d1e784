// Package diagrams compiles a circuit gate by gate, from its inputs up, into a
// binary decision diagram. Like a table, a level of the diagram holds the distinct
// rests that occur; but a gate that no longer matters leaves no trace in it, and
// all outputs share it. That suits fault trees and circuits.
package diagrams

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// Circuit is some outputs to compile, in any of several orders.
type Circuit struct {
	*formula.Formula
	Outputs []formula.Ref
	Fixed   map[formula.Var]bool // variables that are constants
	Memory  int64                // for all orders

	// Wanted, if set, says whether an output is still needed.
	Wanted func(output int) bool
	// NewReader is called once for each order that is tried, which has all variables, the top one first.
	NewReader func(m *bdd.Manager, order []formula.Var) Reader

	held    race.MemoryShare
	records []race.Cost // of each gate: the least work with which an order has passed it
}

// Reader makes use of the diagrams of one order.
type Reader interface {
	// Read is given an output's diagram as soon as that is built. It may build more,
	// which counts in the race; a result means nothing if the manager's Err is then set.
	Read(output int, edge bdd.Edge)
	// Forget says that a collection has renumbered all edges.
	Forget()
}

const gateCost = 150

// Runners returns a runner for each order of the inputs.
func (c *Circuit) Runners() (runners []race.Runner) {
	if c.Vars().Len() > bdd.MaxLevels {
		return nil
	}
	c.prepare()
	for _, o := range orders(c.Formula, c.Outputs) {
		runners = append(runners, race.Runner{Name: "a diagram with " + o.name, Left: o.cost * o.patience, Run: func(meter race.Meter) error {
			b := newBuilder(c, o, meter)
			defer b.held.Release()
			return b.run()
		}})
	}
	return runners
}

func (c *Circuit) prepare() {
	c.held = race.NewMemoryShare()
	c.records = slices.Repeat([]race.Cost{math.Inf(1)}, c.NumGates())
}

// builder compiles a circuit in one order.
type builder struct {
	*Circuit
	*bdd.Manager
	levels   []bdd.Level
	images   []bdd.Edge // of each gate that is built and still has a reader
	unread   []int32    // of each gate: the readers that are still to come
	built    []bool
	numBuilt int

	meter     race.Meter
	held      race.MemoryShare
	patience  float64
	done      race.Cost
	gate      int // under construction
	collectAt int
	reader    Reader
}

// firstCollection is the number of nodes below which garbage costs nothing.
const firstCollection = 1 << 20

func newBuilder(c *Circuit, o order, meter race.Meter) *builder {
	n, order := c.NumGates(), o.make()
	b := &builder{Circuit: c, held: c.held, patience: o.patience, levels: make([]bdd.Level, c.Vars().Len()), images: make([]bdd.Edge, n),
		unread: readers(c.Formula, c.Outputs), built: make([]bool, n), meter: meter, collectAt: firstCollection}
	b.built[0], b.numBuilt = true, 1
	b.Manager = bdd.New(c.Memory, b.poll)
	for level, v := range order {
		b.levels[v] = bdd.Level(level)
	}
	if c.NewReader != nil {
		b.reader = c.NewReader(b.Manager, order)
	}
	b.Err = meter(o.cost, o.cost)
	return b
}

func (b *builder) poll() error {
	all, growing := b.held.Hold(b.Bytes())
	if all > b.Memory {
		return bdd.ErrFull
	}
	return b.spend(growing + bdd.PollEvery*b.stepCost())
}

// stepCost grows with the nodes, as they leave the processor's caches.
func (b *builder) stepCost() race.Cost { return 30 + 8*race.Cost(bits.Len(uint(b.Len()>>16))) }

// spend expects much more of an order that another has overtaken: sizes only drift apart.
func (b *builder) spend(cost race.Cost) error {
	b.done += cost
	const slack = 2e6 // the first small gates tell little
	const mostLag = 3 // nor does a lead tell what the last gate will cost
	lag := min(max((b.done+slack)/(b.records[b.gate]+slack), 1), mostLag)
	return b.meter(cost, b.done*lag*lag*max(b.patience, float64(b.NumGates())/float64(b.numBuilt)-1))
}

// readers counts how often each gate is an output, or an operand of a gate that one needs.
func readers(f *formula.Formula, outputs []formula.Ref) []int32 {
	counts := make([]int32, f.NumGates())
	read := func(refs []formula.Ref) {
		for _, r := range refs {
			if !r.IsLit() {
				counts[r.Gate()]++
			}
		}
	}
	read(outputs)
	for i := len(counts) - 1; i > 0; i-- {
		if counts[i] > 0 {
			read(f.Operands(formula.GateRef(i)))
		}
	}
	return counts
}

func (b *builder) run() error {
	for i, output := range b.Outputs {
		if b.Wanted != nil && !b.Wanted(i) {
			continue
		}
		if b.buildCone(output); b.Err == nil {
			b.reader.Read(i, b.read(output))
		}
		if b.Err != nil {
			return b.Err
		}
	}
	return nil
}

func (b *builder) buildCone(output formula.Ref) {
	var operands []bdd.Edge
	for pending := []formula.Ref{output}; len(pending) > 0 && b.Err == nil; {
		r, waiting := pending[len(pending)-1], len(pending)
		if r.IsLit() || b.built[r.Gate()] {
			pending = pending[:waiting-1]
			continue
		}
		for _, operand := range b.Operands(r) {
			if !operand.IsLit() && !b.built[operand.Gate()] {
				pending = append(pending, operand)
			}
		}
		if len(pending) > waiting {
			continue
		}
		if b.Len() > b.collectAt {
			if b.Collect(b.images); b.reader != nil {
				b.reader.Forget()
			}
			b.collectAt = max(3*b.Len(), firstCollection)
		}
		operands = operands[:0]
		for _, operand := range b.Operands(r) {
			operands = append(operands, b.read(operand))
		}
		b.gate = r.Gate()
		b.images[b.gate], b.built[b.gate] = b.Gate(b.Formula, r, operands), true
		if b.numBuilt++; b.Err == nil {
			b.records[b.gate] = min(b.records[b.gate], b.done)
			b.Err = b.spend(gateCost)
		}
	}
}

// read returns the diagram of a literal or a built gate, which its last reader lets go.
func (b *builder) read(r formula.Ref) bdd.Edge {
	if r.IsLit() {
		if value, fixed := b.Fixed[r.Lit().Var()]; fixed {
			return bdd.True.NotIf(value == r.Negated())
		}
		return b.Variable(b.levels[r.Lit().Var()]).NotIf(r.Negated())
	}
	image := b.images[r.Gate()]
	if b.unread[r.Gate()]--; b.unread[r.Gate()] == 0 {
		b.images[r.Gate()] = bdd.True
	}
	return image.NotIf(r.Negated())
}
