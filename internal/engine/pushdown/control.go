package pushdown

import (
	"slices"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/order"
)

// control is the automaton as the construction runs it. The automaton reads the
// occurrences as if all were different variables, but under the stack they
// agree. So a jump to another occurrence of the same variable can go straight
// on, and then many a bit decides nothing and need not be read.
type control struct {
	moves    []move // of each target; jumps lead to lower ones
	start    automaton.Target
	sequence []letter      // what is read at each level
	free     []formula.Var // shown, and in the formula, but never read
}

type move struct {
	level int32
	jumps [2]automaton.Target // on 0 and on 1
}

// letter is an occurrence that is still read.
type letter struct {
	variable    formula.Var
	carried     bool
	first, last bool // of its variable
}

// firstMove is the lowest target that reads a bit.
const firstMove = automaton.Accept + 1

// newControl keeps a level for each occurrence that matters, or with everyBit for all.
func newControl(a *automaton.Automaton, everyBit bool) control {
	var c control
	c.shorten(a)
	awaited := c.dropUnreached(a.Order().Len())
	levels := make([]int32, len(awaited))
	for i := range a.Order().Len() {
		awaited[i] = awaited[i] || everyBit
		if levels[i+1] = levels[i]; awaited[i] {
			levels[i+1]++
		}
	}
	for t := range c.moves {
		c.moves[t].level = levels[c.moves[t].level]
	}
	c.spell(a, awaited, levels[len(levels)-1])
	return c
}

// shorten copies the moves, less those whose bit is known or makes no difference.
func (c *control) shorten(a *automaton.Automaton) {
	o := a.Order()
	end := move{level: int32(o.Len())}
	c.moves = append(make([]move, 0, a.NumTargets()), end, end)
	images := make([]automaton.Target, a.NumTargets())
	images[automaton.Accept] = automaton.Accept
	for t := firstMove; int(t) < len(images); t++ {
		m := move{level: int32(a.Awaits(t))}
		for i, bit := range bothValues {
			next := images[a.Jump(t, bit)]
			if next >= firstMove && o.Var(int(c.moves[next].level)) == o.Var(int(m.level)) {
				next = c.moves[next].jumps[i]
			}
			m.jumps[i] = next
		}
		if images[t] = m.jumps[0]; m.jumps[0] != m.jumps[1] {
			images[t], c.moves = automaton.Target(len(c.moves)), append(c.moves, m)
		}
	}
	start, _ := a.Start()
	c.start = images[start.Target]
}

// dropUnreached removes the moves that the start does not lead to, and marks the levels of the others.
func (c *control) dropUnreached(length int) (awaited []bool) {
	reached := make([]bool, len(c.moves))
	reached[automaton.Reject], reached[automaton.Accept], reached[c.start] = true, true, true
	for t, m := range slices.Backward(c.moves) {
		if reached[t] {
			reached[m.jumps[0]], reached[m.jumps[1]] = true, true
		}
	}
	awaited = make([]bool, length+1)
	images, kept := make([]automaton.Target, len(c.moves)), c.moves[:0]
	for t, m := range c.moves {
		if reached[t] {
			images[t], awaited[m.level] = automaton.Target(len(kept)), true
			kept = append(kept, move{m.level, [2]automaton.Target{images[m.jumps[0]], images[m.jumps[1]]}})
		}
	}
	c.moves, c.start = kept, images[c.start]
	return awaited
}

// spell lists the awaited occurrences, and the variables that have none.
func (c *control) spell(a *automaton.Automaton, awaited []bool, length int32) {
	const absent, unread = 0, -1
	o := a.Order()
	latest := make([]int32, a.Vars().Len()) // counted from 1
	c.sequence = make([]letter, 0, length)
	for i := range o.Len() {
		v := o.Var(i)
		if awaited[i] {
			if latest[v] > 0 {
				c.sequence[latest[v]-1].last = false
			}
			c.sequence = append(c.sequence, letter{v, o.Class(i) == order.Carried, latest[v] <= 0, true})
			latest[v] = int32(len(c.sequence))
		} else if latest[v] == absent {
			latest[v] = unread
		}
	}
	for v, at := range latest {
		if at == unread && a.Vars().IsShown(formula.Var(v)) {
			c.free = append(c.free, formula.Var(v))
		}
	}
}

// widths returns the number of states at each level.
func (c *control) widths() []int32 {
	widths := make([]int32, len(c.sequence)+2)
	since := slices.Repeat([]int32{int32(len(c.sequence))}, len(c.moves)) // when a target is first waited for
	since[c.start] = 0
	for t := len(c.moves) - 1; t > int(automaton.Reject); t-- {
		m := c.moves[t]
		widths[since[t]]++
		widths[m.level+1]--
		for _, next := range m.jumps {
			since[next] = min(since[next], m.level+1)
		}
	}
	for level := 1; level < len(widths); level++ {
		widths[level] += widths[level-1]
	}
	return widths
}

// pass takes a state to a level, over occurrences that all have one value.
func (c *control) pass(t automaton.Target, level int32, bit bool) automaton.Target {
	for m := &c.moves[t]; m.level < level; m = &c.moves[t] {
		if t = m.jumps[0]; bit {
			t = m.jumps[1]
		}
	}
	return t
}
