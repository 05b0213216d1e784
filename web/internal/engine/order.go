package engine

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/stages"
	"github.com/cfsat/cfsat/order"
)

// maxOccurrences is how many can be followed by eye, under arcs or on a tape.
const maxOccurrences = 400

type occurrence struct {
	Variable formula.Var `json:"variable"`
	Name     string      `json:"name"`
	Class    string      `json:"class"`
	Line     int         `json:"line,omitempty"`
	Column   int         `json:"column,omitempty"`
}

type orders struct {
	stages.Verdict
	Limit    int          `json:"limit"` // on occurrences; past it there are no lists
	Written  []occurrence `json:"written,omitzero"`
	Commuted []occurrence `json:"commuted,omitzero"`
	// Equivalent says that the repaired formula's text is all there is to the input.
	Equivalent bool `json:"equivalent"`
}

func (s *Session) order(r request) (orders, error) {
	in, err := s.output(r.Output)
	if err != nil {
		return orders{}, err
	}
	verdict, err := stages.Check(in)
	result := orders{Verdict: verdict, Limit: maxOccurrences}
	if err != nil || verdict.Occurrences > maxOccurrences {
		return result, err
	}
	f, err := in.Formula()
	if err != nil {
		return result, err
	}
	written, err := order.Of(f)
	if err != nil {
		return result, err
	}
	result.Written = occurrences(written, f.Vars())
	for i := range result.Written {
		place := in.Mark(i, "")
		result.Written[i].Line, result.Written[i].Column = place.Line, place.Column
	}
	if verdict.ContextFree || !verdict.Repairable {
		return result, nil
	}
	commuted, err := order.Of(verdict.Repaired)
	if err != nil {
		return result, err
	}
	result.Verdict, result.Commuted = verdict.JSON(true), occurrences(commuted, f.Vars())
	result.Equivalent = len(query.ContentsOf(s.opened).Outputs) <= 1 && textKeepsAll(query.ContentsOf(in), result.Commuted)
	return result, nil
}

func occurrences(o *order.Order, vars *formula.Vars) []occurrence {
	all := make([]occurrence, o.Len())
	for i := range all {
		all[i] = occurrence{Variable: o.Var(i), Name: vars.Name(o.Var(i)), Class: o.Class(i).String()}
	}
	return all
}

// textKeepsAll is false where there are weights, a projection or variables that do not occur.
func textKeepsAll(c query.Contents, all []occurrence) bool {
	occurring := map[formula.Var]bool{}
	for _, o := range all {
		occurring[o.Variable] = true
	}
	return len(occurring) == c.Vars.Len() && !c.Vars.Weighted() && !c.Vars.Projected() && !c.Vars.Multiplied() && !c.Conjecture
}
