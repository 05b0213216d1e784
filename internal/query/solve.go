package query

import (
	"context"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/sat"
)

// Solution is what a solver made of an input.
type Solution struct {
	sat.Result
	Conjecture bool // the input is a TPTP problem that has one

	vars            *formula.Vars
	validity, ended bool // ended: a model is closed by 0, as other solvers do for DIMACS
}

// Unsolved returns the answer of a solver that ran out of time. The input is nil if it was not even read.
func Unsolved(in *Input) Solution {
	return Solution{Conjecture: in != nil && in.doc != nil && in.doc.Conjecture}
}

// Solve looks for a model; or for a counterexample, if validity is set or the
// input is a conjecture. When ctx ends, the status is sat.Unknown.
func (in *Input) Solve(ctx context.Context, validity bool, options sat.Options) (Solution, error) {
	s := Unsolved(in)
	f, err := in.Formula()
	if err != nil {
		return s, err
	}
	s.vars, s.validity, s.ended = f.Vars(), validity, in.isDIMACS()
	if validity || s.Conjecture {
		f = f.Not()
	}
	s.Result, err = sat.Solve(ctx, f, options)
	return s, err
}

func (s Solution) verdict() string {
	switch {
	case s.Conjecture:
		return [...]string{sat.Unknown: "Unknown", sat.Satisfiable: "CounterSatisfiable", sat.Unsatisfiable: "Theorem"}[s.Status]
	case s.validity:
		return [...]string{sat.Unknown: "UNKNOWN", sat.Satisfiable: "INVALID", sat.Unsatisfiable: "VALID"}[s.Status]
	}
	return s.Status.String()
}

// SolutionJSON is the JSON form of a Solution.
type SolutionJSON struct {
	Status string          `json:"status"`
	Model  map[string]bool `json:"model,omitzero"`
}

// JSON returns the verdict and the model.
func (s Solution) JSON() SolutionJSON {
	result := SolutionJSON{Status: s.verdict()}
	if s.Status == sat.Satisfiable {
		result.Model = map[string]bool{}
		for v, value := range s.Model {
			result.Model[s.vars.Name(formula.Var(v))] = value
		}
	}
	return result
}

// Text returns the lines that solvers and provers print.
func (s Solution) Text() string {
	text := "s " + s.verdict() + "\n"
	if s.Conjecture {
		text = "% SZS status " + s.verdict() + "\n"
	}
	if s.Status == sat.Satisfiable && (s.validity || !s.Conjecture) {
		text += s.valueLines()
	}
	return text
}

func (s Solution) valueLines() string {
	const width = 78
	literals := spellings(s.vars)
	var lines strings.Builder
	line := "v"
	for v, value := range s.Model {
		word := literals[formula.Var(v).Lit(value)]
		if len(line)+len(word) >= width && line != "v" {
			lines.WriteString(line + "\n")
			line = "v"
		}
		line += " " + word
	}
	if s.ended {
		line += " 0"
	}
	return lines.String() + line + "\n"
}
