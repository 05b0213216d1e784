package plan

import (
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/readout"
	"github.com/cfsat/cfsat/internal/engine/simulate"
)

const bySimulation Path = "simulation"

// simulation is what a runner is to simulate.
type simulation[V any] struct {
	operands int
	circuit  func() (simulate.Circuit, error)
	deliver  func(output int, result engine.Result[V])

	progress *gauge
	cores    sync.Locker // if set, held while it runs
}

// simulation returns the plan that tries all values of the variables that are not gates.
func (k *partRace[V]) simulation() race.Runner {
	return k.simulating(simulation[V]{operands: k.problem.NumOperands(), progress: k.progress,
		deliver: func(_ int, result engine.Result[V]) { _ = k.finish(bySimulation, result, nil) },
		circuit: func() (simulate.Circuit, error) {
			structure := k.problem.Structure()
			if len(structure.Variables)-len(structure.Gates) > simulate.MaxInputs {
				return simulate.Circuit{}, errStepsAside
			}
			in := structure.Circuit()
			return simulate.Circuit{Problem: in, Outputs: []formula.Ref{in.Root()}}, nil
		}})
}

// simulating returns the runner of a simulation. It looks at the circuit only when the
// others expect more work than the shortest simulation takes, and then waits until
// they expect more than this one does.
func (c *compilation[V]) simulating(s simulation[V]) race.Runner {
	const planningCost = 100 // for each operand
	least := simulate.LeastCost(s.operands)
	if c.recording() {
		// Its order of the inputs is chosen for speed, so other engines make smaller grammars.
		const othersFirst = 2e8
		least += eager.After(othersFirst)
	}
	return race.Runner{Name: "simulation", Left: least, Certain: true, Threads: c.Threads, Run: func(meter race.Meter) error {
		circuit, err := s.circuit()
		if err != nil {
			return err
		}
		p, err := simulate.NewPlan(circuit)
		if err != nil {
			return err
		}
		options := simulate.Options{Memory: c.narrowBytes(), Threads: c.Threads, Meter: s.progress.estimating(meter)}
		forecast, run := p.DiagramForecast(), c.simulateRules
		if !c.recording() {
			forecast, run = p.SumForecast(), c.simulateNumbers
		}
		if err := meter(planningCost*race.Cost(s.operands), forecast); err != nil {
			return err
		}
		if s.cores != nil {
			s.cores.Lock()
			defer s.cores.Unlock()
		}
		return run(p, options, s.deliver)
	}}
}

func (c *compilation[V]) simulateNumbers(p *simulate.Plan, options simulate.Options, deliver func(int, engine.Result[V])) error {
	results, err := simulate.Sum(p, c.algebra, options)
	for output, result := range results {
		deliver(output, result)
	}
	return err
}

func (c *compilation[V]) simulateRules(p *simulate.Plan, options simulate.Options, deliver func(int, engine.Result[V])) error {
	d, err := p.Diagram(options)
	if err != nil {
		return err
	}
	reader := readout.Circuit(p.Problem, nil, c.algebra, options.Memory, deliver).NewReader(d.Manager, d.Order)
	for output, edge := range d.Outputs {
		reader.Read(output, edge)
	}
	return d.Err
}
