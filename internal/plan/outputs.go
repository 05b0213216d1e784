package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/engine/diagrams"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/readout"
	"github.com/cfsat/cfsat/internal/engine/simulate"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/reduce"
)

// circuit is a race for several outputs. Diagrams that they all share take them from
// the smallest up, the planner takes them one by one from the largest down, and a
// simulation takes them all at once.
type circuit[V any] struct {
	*compilation[V]
	f       *formula.Formula
	outputs []formula.Ref
	bySize  []int
	claimed atomic.Int64 // by the planner's threads
	cores   sync.RWMutex // those threads wait while a simulation has it
	known   []atomic.Bool

	delivery sync.Mutex
	found    func(output int, value V)
	left     int
}

// runEach gives found the value of each of some subformulas of f, once, as soon as that is known.
func (c compilation[V]) runEach(f *formula.Formula, outputs []formula.Ref, found func(output int, value V)) error {
	var stop context.CancelFunc
	c.ctx, stop = context.WithCancel(c.ctx)
	defer stop()
	n := len(outputs)
	return (&circuit[V]{compilation: &c, f: f, outputs: outputs, bySize: bySize(f, outputs), known: make([]atomic.Bool, n), found: found, left: n}).run(stop)
}

func (c *circuit[V]) run(stop context.CancelFunc) error {
	n, f := len(c.outputs), c.f
	whole := *c.compilation
	c.Threads = max(min(c.Threads, n), 1)
	c.CacheBytes /= int64(c.Threads)
	runners, err := c.together(&whole)
	var others sync.WaitGroup
	if err == nil {
		for range c.Threads - 1 {
			others.Go(func() { _ = c.apart(c.yielding) }) // the first thread meets any error again
		}
		_, err = race.Run(c.meter, append(runners, race.Runner{Left: outputCost * race.Cost(n*f.NumOperands()), Run: c.apartToTheEnd})...)
	}
	stop()
	others.Wait()
	return err
}

// bySize sorts outputs by their leaves as trees.
func bySize(f *formula.Formula, outputs []formula.Ref) []int {
	leaves := diagrams.Leaves(f)
	order := make([]int, len(outputs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(leaves(outputs[a]), leaves(outputs[b])) })
	return order
}

func (c *circuit[V]) deliver(output int, value V, parts ...Part) {
	c.delivery.Lock()
	defer c.delivery.Unlock()
	if c.known[output].Swap(true) {
		return
	}
	c.found(output, value)
	if c.left--; c.Progress != nil {
		c.Progress(1 - float64(c.left)/float64(len(c.outputs)))
	}
	for _, part := range parts {
		if part.Output = output; c.Report != nil {
			c.Report(part)
		}
	}
}

// yielding is the meter of the other threads.
func (c *circuit[V]) yielding(_, _ race.Cost) error {
	c.cores.RLock()
	defer c.cores.RUnlock()
	return context.Cause(c.ctx)
}

// together returns the plans that take all outputs at once. whole has all threads.
func (c *circuit[V]) together(whole *compilation[V]) ([]race.Runner, error) {
	values, possible, err := reduce.Assumed(c.f.Vars(), c.Assume)
	if err != nil || !possible || c.Engine != Auto && c.Engine != Tables {
		return nil, err
	}
	var outputs []formula.Ref
	for _, i := range c.bySize {
		outputs = append(outputs, c.outputs[i])
	}
	in := reduce.NewProblem(rewrite.Part{Formula: c.f, Outer: cdcl.AllVars(c.f.Vars().Len())}, c.question())
	in.Fixed = slices.DeleteFunc(in.Fixed, func(l formula.Lit) bool { _, assumed := values[l.Var()]; return assumed })
	for v, variable := range in.Variables {
		if value, assumed := values[formula.Var(v)]; assumed && !variable.Hidden {
			in.Variables[v], in.Fixed = reduce.Variable{Hidden: true}, append(in.Fixed, formula.Var(v).Lit(value))
		}
	}
	word := c.algebra.Word(in.Fixed, nil)
	delivering := func(path Path, reason string) func(int, engine.Result[V]) {
		return func(i int, result engine.Result[V]) {
			part := partOf(path, result)
			part.Variables, part.Reason = len(in.Variables), reason
			c.deliver(c.bySize[i], c.algebra.Mul(word, result.Value), part)
		}
	}
	shared := readout.Circuit(in, outputs, c.algebra, c.narrowBytes(), delivering(byDiagram, "the outputs share a diagram"))
	shared.Fixed, shared.Wanted = values, func(i int) bool { return !c.known[c.bySize[i]].Load() }
	runners := []race.Runner{race.Team(diagramWaste, shared.Runners()...)}
	if c.Engine == Auto {
		runners = append(runners, whole.simulating(simulation[V]{
			operands: in.NumOperands(), cores: &c.cores, deliver: delivering(bySimulation, "the outputs are simulated together"),
			circuit: func() (simulate.Circuit, error) {
				return simulate.Circuit{Problem: in, Outputs: outputs, Assumed: values}, nil
			},
		}))
	}
	return runners, nil
}

// outputCost is the least work of an output on its own, for each operand of the circuit.
const outputCost = 30

// apart compiles the outputs that no other thread has begun.
func (c *circuit[V]) apart(meter race.Meter) error {
	for n := int64(len(c.bySize)); ; {
		i := n - c.claimed.Add(1)
		if i < 0 {
			return nil
		}
		if err := c.alone(c.bySize[i], meter); err != nil {
			return err
		}
	}
}

// apartToTheEnd then also takes on the outputs of other threads, so that the race goes on while they last.
func (c *circuit[V]) apartToTheEnd(meter race.Meter) error {
	total := race.Cost(0)
	estimating := func(done, _ race.Cost) error {
		const patience = 3
		total += done
		return meter(done, patience*total)
	}
	err := c.apart(estimating)
	for _, output := range c.bySize {
		if err == nil {
			err = c.alone(output, estimating)
		}
	}
	return err
}

var errOvertaken = errors.New("the output is known")

func (c *circuit[V]) alone(output int, meter race.Meter) error {
	var parts []Part
	options := c.Options
	options.Threads, options.Progress, options.Bounds, options.Report = 1, nil, nil, func(part Part) { parts = append(parts, part) }
	one := newCompilation(c.ctx, c.f, c.algebra, options)
	one.meter = func(done, left race.Cost) error {
		if c.known[output].Load() {
			return errOvertaken
		}
		return meter(done, left)
	}
	err := one.meter(outputCost*race.Cost(c.f.NumOperands()), 0)
	if err == nil {
		var value V
		if value, err = one.run(c.f.WithRoot(c.outputs[output])); err == nil {
			c.deliver(output, value, parts...)
		}
	}
	if errors.Is(err, errOvertaken) {
		return nil
	}
	return err
}
