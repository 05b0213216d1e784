package engine

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/order"
)

// ending is how a run ends.
type ending string

const (
	accepted ending = "accepted"
	stuck    ending = "stuck"    // the state has no move on the bit
	mismatch ending = "mismatch" // the bit is not the variable's earlier value
)

// step is the pushdown automaton after some bits. Its memory is given by the
// occurrences whose bits it holds.
type step struct {
	State   int   `json:"state"` // as numbered in the drawing
	Stack   []int `json:"stack"` // bottom first
	Carried []int `json:"carried"`
}

type run struct {
	Tape   []occurrence `json:"tape"`
	Word   string       `json:"word"`
	Steps  []step       `json:"steps"` // none if the automaton has no state
	Ending ending       `json:"ending"`
}

// run steps the pushdown automaton through a word. Without one that fits, it picks one by the seed.
func (s *Session) run(ctx context.Context, r request) (run, error) {
	a, err := s.arrange(r.Output)
	if err != nil {
		return run{}, err
	}
	if a.order.Len() > maxOccurrences {
		return run{}, fmt.Errorf("a word has %d bits, too many to step through; the limit is %d", a.order.Len(), maxOccurrences)
	}
	_, control, err := a.machine(pdaStage)
	if err != nil {
		return run{}, err
	}
	if err := requireListable(control); err != nil {
		return run{}, err
	}
	result := run{Tape: occurrences(a.order, a.formula.Vars()), Word: r.Word}
	if len(r.Word) != a.order.Len() || strings.Trim(r.Word, "01") != "" {
		if result.Word, err = a.someWord(ctx, r.Seed); err != nil {
			return run{}, err
		}
	}
	result.Steps, result.Ending = trace(control, result.Word)
	return result, nil
}

// someWord spells a model, or all zeros if there is none.
func (a arranged) someWord(ctx context.Context, seed uint64) (string, error) {
	bare := a.formula.WithVars(formula.Numbered(a.formula.Vars().Len())) // no weights and no projection
	g, err := compile.Grammar(ctx, bare, compile.Options{})
	if err != nil || g.Empty() {
		return strings.Repeat("0", a.order.Len()), err
	}
	samples, err := count.Samples(g, seed)
	if err != nil {
		return "", err
	}
	next, stop := iter.Pull(samples)
	defer stop()
	model, _ := next()
	word := make([]byte, a.order.Len())
	for i := range word {
		if word[i] = '1'; model[a.order.Var(i)].Negated() {
			word[i] = '0'
		}
	}
	return string(word), nil
}

// trace lists what pda.PDA.Accepts goes through.
func trace(control *automaton.Automaton, word string) ([]step, ending) {
	state, ok := control.Start()
	if !ok {
		return []step{}, stuck
	}
	o, states := control.Order(), control.States()
	steps, stack, carried := []step{}, []int{}, map[formula.Var]int{}
	for i := 0; ; i++ {
		steps = append(steps, step{slices.Index(states, state), slices.Clone(stack), append([]int{}, slices.Sorted(maps.Values(carried))...)})
		if i == len(word) {
			return steps, accepted // pruning leaves no other last state
		}
		earlier := i
		switch o.Class(i) {
		case order.Only:
		case order.First:
			stack = append(stack, i)
		case order.Middle:
			earlier = stack[len(stack)-1]
		case order.Last:
			earlier, stack = stack[len(stack)-1], stack[:len(stack)-1]
		case order.Carried:
			if first, seen := carried[o.Var(i)]; seen {
				earlier = first
			}
			carried[o.Var(i)] = earlier
		}
		if word[earlier] != word[i] {
			return steps, mismatch
		}
		if state, ok = control.Next(state, word[i] == '1'); !ok {
			return steps, stuck
		}
	}
}
