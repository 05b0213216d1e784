package plan

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/readout"
	"github.com/cfsat/cfsat/internal/engine/tables"
)

// How much work on plans that fall behind counts against an engine. A plan for tables
// that fails tells against the formula; the orders of a diagram differ by chance.
const (
	tableWaste   = 4
	diagramWaste = 1
)

// finish keeps the result of the plan that has won.
func (k *partRace[V]) finish(path Path, result engine.Result[V], err error) error {
	if err == nil {
		k.keep(partOf(path, result), k.algebra.Mul(k.algebra.Word(k.problem.Fixed, nil), result.Value))
	}
	return err
}

// narrowBytes is the memory of tables, and of diagrams: less beside a search, which fills its cache.
func (c *compilation[V]) narrowBytes() int64 {
	if c.Engine == Tables {
		return c.CacheBytes
	}
	return c.CacheBytes / 2
}

func (k *partRace[V]) runTables(proposal tables.Proposal, meter race.Meter) error {
	options := tables.Options{Memory: k.narrowBytes(), Threads: max(k.Threads, k.tableThreads), Lasting: k.recording()}
	result, err := tables.Run(k.problem.Structure(), proposal, k.algebra, options, meter)
	return k.finish(byTables, result, err)
}

func (k *partRace[V]) anyTables() error {
	err := k.runTables(tables.Plainly(k.problem.Structure()), k.meter)
	k.Reason = "tables, as the part is tiny"
	return err
}

func (k *partRace[V]) tables() race.Runner {
	problem := k.problem.Structure()
	var runners []race.Runner
	proposals, risk := tables.Propose(problem)
	for _, proposal := range proposals {
		runners = append(runners, race.Runner{Name: "tables by " + proposal.Name, Left: proposal.Worth, Run: func(meter race.Meter) error {
			return k.runTables(proposal, k.progress.estimating(meter))
		}})
	}
	// Where tables are risky, an easy search goes first.
	const easySearch, mostRisk = 4000, 8 // for each operand
	easy := easySearch * race.Cost(problem.NumOperands()+1)
	// Long work on tables counts by how risky they are.
	const likely = 2
	inTheEnd := min(risk/likely, likely)
	return race.Team(min(risk, tableWaste), runners...).Scaled(func(done race.Cost) float64 {
		return inTheEnd + (min(risk, mostRisk)-inTheEnd)*easy/(easy+done)
	})
}

func (k *partRace[V]) diagrams() race.Runner {
	problem := k.problem.Structure()
	if !problem.IsCircuit() {
		return race.Team(diagramWaste)
	}
	// Diagrams build every gate for all inputs, so they are poor where many constraints on
	// the gates allow few. A circuit that came as clauses has mostly been made for a
	// search: its diagram ends soon, or not at all.
	const fewConstraints = 16
	const soon = 8e7 // with 3e7, the competition's 1/137 missed its diagram and took 11 s in place of 2
	risk, mostGrowth, memory := 1.0, 1.0, k.narrowBytes()
	if len(problem.Constraints)-len(problem.Gates) > fewConstraints {
		risk = 6
	}
	if 2*problem.Recovered() > len(problem.Gates) {
		mostGrowth, memory = 48, memory/2
	}
	in := problem.Circuit()
	circuit := readout.Circuit(in, []formula.Ref{in.Root()}, k.algebra, memory, func(_ int, result engine.Result[V]) {
		_ = k.finish(byDiagram, result, nil)
	})
	return race.Team(diagramWaste, circuit.Runners()...).Scaled(func(done race.Cost) float64 { return risk * min(1+done/soon, mostGrowth) })
}
