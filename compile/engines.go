package compile

import (
	"github.com/cfsat/cfsat/compile/internal/readout"
	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/compile/internal/tables"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// Each engine's plans, as entrants. spoken is the literals that every word has.

// How much work on plans that fall behind counts against an engine. A plan for tables
// that fails tells against the formula; the orders of a diagram differ by chance.
const (
	tableWaste   = 4
	diagramWaste = 1
)

func (k *contest[V]) finish(value V, spoken []formula.Lit, part Part) {
	k.outcome = outcome[V]{part, k.algebra.Mul(k.algebra.Word(spoken, nil), value)}
}

// narrowBytes is the memory of tables, and of diagrams: less beside a search, which fills its cache.
func (c *compilation[V]) narrowBytes() int64 {
	if c.Engine == Tables {
		return c.CacheBytes
	}
	return c.CacheBytes / 2
}

func (k *contest[V]) runTables(problem *structure.Problem, proposal tables.Proposal, spoken []formula.Lit, meter race.Meter) error {
	result, err := tables.Run(problem, proposal, k.algebra, tables.Options{Memory: k.narrowBytes(), Threads: k.Threads, Lasting: k.recording()}, meter)
	if err == nil {
		k.finish(result.Value, spoken, Part{Path: byTables, Satisfiable: result.Satisfiable, States: result.States})
	}
	return err
}

func (k *contest[V]) anyTables(problem *structure.Problem, spoken []formula.Lit) error {
	err := k.runTables(problem, tables.Plainly(problem), spoken, k.meter)
	k.Reason = "tables, as the part is tiny"
	return err
}

func (k *contest[V]) tables(problem *structure.Problem, spoken []formula.Lit) entrant {
	var entrants []entrant
	proposals, doubt := tables.Propose(problem)
	for _, proposal := range proposals {
		entrants = append(entrants, entrant{Name: "tables by " + proposal.Name, Left: proposal.Worth, Run: func(meter race.Meter) error {
			return k.runTables(problem, proposal, spoken, k.progress.estimating(meter))
		}})
	}
	// Where tables are doubtful, an easy search goes first.
	const easySearch, mostDoubt = 4000, 8 // for each operand
	easy := easySearch * race.Cost(problem.NumOperands()+1)
	// Long work on tables counts by how doubtful they are, and for less where threads share
	// it: a search counts only one thread's.
	const likely, usefulThreads = 3, 4
	inTheEnd := min(doubt/likely, likely) / float64(min(k.Threads, usefulThreads))
	return race.Team(min(doubt, tableWaste), entrants...).Doubted(func(done race.Cost) float64 {
		return inTheEnd + (min(doubt, mostDoubt)-inTheEnd)*easy/(easy+done)
	})
}

func (k *contest[V]) diagrams(problem *structure.Problem, spoken []formula.Lit) entrant {
	if !problem.IsCircuit() {
		return race.Team(diagramWaste)
	}
	// Diagrams build every gate for all inputs, so they are poor where many constraints on
	// the gates allow few. A circuit that came as clauses has mostly been made for a
	// search: its diagram ends soon, or not at all.
	const fewConstraints = 16
	const soon = 3e7
	doubt, mostGrowth, memory := 1.0, 1.0, k.narrowBytes()
	if len(problem.Constraints)-len(problem.Gates) > fewConstraints {
		doubt = 6
	}
	if 2*problem.Recovered() > len(problem.Gates) {
		mostGrowth, memory = 48, memory/2
	}
	in := problem.Circuit()
	circuit := readout.Circuit(in, []formula.Ref{in.Root()}, k.algebra, memory, func(_ int, result readout.Result[V]) {
		k.finish(result.Value, spoken, Part{Path: byDiagram, Satisfiable: result.Satisfiable, States: result.Nodes})
	})
	return race.Team(diagramWaste, circuit.Runners()...).Doubted(func(done race.Cost) float64 { return doubt * min(1+done/soon, mostGrowth) })
}
