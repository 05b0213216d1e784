package rules

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Followed returns a grammar that is not empty with some terminals after each word.
func (s *Set) Followed(terminals []Symbol) *Set {
	if len(terminals) == 0 {
		return s
	}
	longer := *s
	longer.bodies, longer.ends = s.bodies.Clipped(), slices.Clip(s.ends)
	if first, end := s.Rules(s.Start()); end-first == 1 && len(s.Body(first)) == 0 { // only the start may be empty
		longer = *NewSet(s.vars, false)
		longer.AddRule(terminals...)
	} else {
		longer.AddRule(append([]Symbol{s.Start()}, terminals...)...)
	}
	longer.EndNonterminal()
	return &longer
}

// Erased returns the grammar without the terminals of the variables that a table hides.
// The others must decide those, or it would be ambiguous.
func (s *Set) Erased(vars *formula.Vars) (*Set, error) {
	e := erasing{NewRecorder(), vars}
	return e.Finish(Evaluate(s, e).Total(), vars, false)
}

type erasing struct {
	*Recorder
	vars *formula.Vars
}

func (e erasing) Word(fixed []formula.Lit, _ []formula.Var) Symbol {
	return e.Recorder.Word(slices.DeleteFunc(fixed, func(l formula.Lit) bool { return !e.vars.IsShown(l.Var()) }), nil)
}
