package sat

import (
	"context"
	"errors"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// platform is a search over gates with exchangeable heuristics. It ends when
// every gate that has a value is justified by the values of its operands.
type platform struct {
	Options
	// learns is false for DPLL, which keeps no clause and never restarts. With no
	// clause to contradict them, pure literals are safe at every level.
	learns bool

	*gates
	justified  []int // for each level: how much of the trail is known to be justified
	candidates []Candidate
	places     []int32 // where a literal may stand among the candidates
}

func (o Options) platform() *platform {
	if o.Branching == nil {
		o.Branching = MostActive{}
	}
	if o.Learning == nil {
		o.Learning = FirstUIP{}
	}
	if o.Retention == nil {
		o.Retention = KeepActive{}
	}
	return &platform{Options: o, learns: true}
}

func (o Options) dpll() *platform {
	o.Branching, o.Learning, o.Retention = MostWanted{}, chronological{}, KeepAll{}
	return &platform{Options: o}
}

func (p *platform) solve(ctx context.Context, f *formula.Formula) (Result, error) {
	c, err := newCircuit(f)
	if err != nil {
		return Result{}, err
	}
	p.gates, p.justified, p.places = newGates(c), []int{0}, make([]int32, 2*c.numSignals())
	status, err := p.search(ctx)
	model := make([]bool, c.numInputs)
	for v := range model {
		model[v] = p.core.Value(formula.Var(v).Lit(true)) == cdcl.True
	}
	return Result{status, model, statsOf(p.core)}, err
}

func (p *platform) search(ctx context.Context) (Status, error) {
	const restartUnit = 100
	core := p.core
	for restartAt := int64(restartUnit); !core.Refuted(); {
		switch {
		case atLimit(ctx, core.Conflicts, p.MaxConflicts):
			return Unknown, nil
		case !p.propagate():
			if err := p.resolveConflict(); err != nil {
				return Unknown, err
			}
		case (!p.learns || core.Decisions == 0) && p.assignPureLiterals():
		case p.learns && core.Conflicts >= restartAt:
			core.Restarts++
			restartAt = core.Conflicts + restartUnit*cdcl.Luby(uint64(core.Restarts)+1)
			core.Backtrack(0)
			p.head, p.justified = len(core.Trail()), p.justified[:1]
		case core.ReductionDue():
			core.Reduce(func(c cdcl.Learned) bool { return p.Retention.Keep(LearnedClause(c)) })
		case !p.gatherCandidates():
			return Satisfiable, nil
		default:
			choice := p.Branching.Choose(p.candidates)
			if choice < 0 || choice >= len(p.candidates) {
				return Unknown, errors.New("the branching heuristic chose no candidate")
			}
			core.Decide(p.candidates[choice].Lit)
			p.justified = append(p.justified, p.justified[len(p.justified)-1])
		}
	}
	return Unsatisfiable, nil
}

func (p *platform) resolveConflict() error {
	var clause []formula.Lit
	if p.core.Level() > 0 {
		clause = p.Learning.Learn(Conflict{p.core})
		if !p.moveAssertingLiteralFirst(clause) {
			return errors.New("the learning scheme gave a clause that is not false with one literal of its highest level")
		}
	}
	p.core.Backjump(clause, p.learns)
	p.head, p.justified = len(p.core.Trail())-1, p.justified[:p.core.Level()+1]
	return nil
}

func (p *platform) moveAssertingLiteralFirst(clause []formula.Lit) bool {
	highest := 0
	for i, l := range clause {
		if int(l.Var()) >= p.numSignals() || p.core.Value(l) != cdcl.False {
			return false
		}
		if level := p.core.LevelOf(l.Var()); level > highest {
			highest, clause[0], clause[i] = level, l, clause[0]
		}
	}
	return highest > 0 && !slices.ContainsFunc(clause[1:], func(l formula.Lit) bool { return p.core.LevelOf(l.Var()) == highest })
}

func (p *platform) assignPureLiterals() bool {
	pure := p.pureLiterals()
	for _, l := range pure {
		p.core.Imply(l)
	}
	return len(pure) > 0
}

// gatherCandidates lists the literals that would justify a gate, and reports
// whether any gate needs that.
func (p *platform) gatherCandidates() bool {
	const maxGates = 2000 // keeps a decision cheap in a huge formula
	p.candidates = p.candidates[:0]
	offer := func(l formula.Lit) {
		if i := int(p.places[l]); i < len(p.candidates) && p.candidates[i].Lit == l {
			p.candidates[i].Gates++
			return
		}
		p.places[l] = int32(len(p.candidates))
		p.candidates = append(p.candidates, Candidate{l, 1, p.core.Activity(l.Var()), p.core.Phase(l.Var()) != l.Negated()})
	}
	justified, unjustified := &p.justified[len(p.justified)-1], 0
	for _, l := range p.core.Trail()[*justified:] {
		if p.wanted(l, offer) {
			unjustified++
		}
		if unjustified == 0 {
			*justified++
		} else if unjustified == maxGates {
			break
		}
	}
	return unjustified > 0
}
