package engine

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query/stages"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/pda"
)

// The stages that follow those of package automaton.
const pdaStage, grammarStage = "pda", "grammar"

const (
	maxDrawnStates = 250
	maxDrawnRules  = 120
	maxDrawnBytes  = 1 << 16 // a few rules can be very long
	maxListed      = 200_000 // states, which are all in memory to be numbered
)

// arranged is a formula in an order that a pushdown automaton can read.
type arranged struct {
	formula *formula.Formula
	order   *order.Order
	path    plan.Path
}

func (s *Session) arrange(output int) (a arranged, err error) {
	in, err := s.output(output)
	if err != nil {
		return a, err
	}
	verdict, err := stages.Check(in)
	if err != nil {
		return a, err
	}
	switch a.formula = verdict.Repaired; {
	case verdict.ContextFree:
		a.path = plan.ContextFree
	case verdict.Repairable:
		a.path = plan.Repaired
	default:
		a.path = plan.Carrying
		if a.formula, err = in.Formula(); err != nil {
			return a, err
		}
	}
	if a.order, err = order.Of(a.formula); err == nil {
		a.order = a.order.Carrying()
	}
	return a, err
}

type drawable interface{ WriteDOT(io.Writer) error }

// machine returns a stage before the grammar, and its states.
func (a arranged) machine(stage string) (drawable, *automaton.Automaton, error) {
	if stage != pdaStage {
		m, err := automaton.New(a.formula, a.order, automaton.Stage(stage))
		return m, m, err
	}
	control, err := automaton.New(a.formula, a.order, automaton.Pruned)
	if err != nil {
		return nil, nil, err
	}
	p, err := pda.New(control)
	return p, control, err
}

func requireListable(a *automaton.Automaton) error {
	if states := a.NumStates(); states > maxListed {
		return fmt.Errorf("the automaton has %d states, more than the page's limit of %d", states, maxListed)
	}
	return nil
}

type picture struct {
	Size  int64     `json:"size"`            // states or rules
	DOT   string    `json:"dot,omitempty"`   // unless it is too large to read
	Rules string    `json:"rules,omitempty"` // of a grammar that is drawn
	Path  plan.Path `json:"path,omitempty"`  // of an automaton
}

func (s *Session) stage(ctx context.Context, r request) (picture, error) {
	if r.Stage == grammarStage {
		g, err := s.grammar(ctx, r.Output)
		if err != nil {
			return picture{}, err
		}
		return pictureOfGrammar(g)
	}
	a, err := s.arrange(r.Output)
	if err != nil {
		return picture{}, err
	}
	machine, control, err := a.machine(r.Stage)
	if err != nil {
		return picture{}, err
	}
	p := picture{Size: control.NumStates(), Path: a.path}
	if p.Size <= maxDrawnStates {
		p.DOT, err = written(machine.WriteDOT)
	}
	return p, err
}

func pictureOfGrammar(g *grammar.Grammar) (picture, error) {
	p := picture{Size: int64(g.NumRules())}
	if p.Size > maxDrawnRules {
		return p, nil
	}
	dot, err := written(g.WriteDOT)
	if err != nil || len(dot) > maxDrawnBytes {
		return p, err
	}
	stored, err := written(g.WriteCFG)
	for line := range strings.Lines(stored) {
		if !strings.HasPrefix(line, "#") {
			p.Rules += line
		}
	}
	p.DOT = dot
	return p, err
}

func written(write func(io.Writer) error) (string, error) {
	var text strings.Builder
	err := write(&text)
	return text.String(), err
}

// dot returns the drawing of a stage, also of one that is too large to show.
func (s *Session) dot(ctx context.Context, r request) (string, error) {
	if r.Stage == grammarStage {
		g, err := s.grammar(ctx, r.Output)
		if err != nil {
			return "", err
		}
		return written(g.WriteDOT)
	}
	a, err := s.arrange(r.Output)
	if err != nil {
		return "", err
	}
	machine, control, err := a.machine(r.Stage)
	if err != nil {
		return "", err
	}
	if err := requireListable(control); err != nil {
		return "", err
	}
	return written(machine.WriteDOT)
}
