// Package solving answers whether a question has a model.
package solving

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/normal"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/sat"
)

// Solution is what a solver made of an input.
type Solution struct {
	sat.Result
	Conjecture bool // the input is a TPTP problem that has one

	vars     *formula.Vars
	stored   bool // a grammar has no values for the variables that it hides
	validity bool
	closed   bool // a model ends in 0, as other solvers end it
}

// Heuristics name those of the circuit and matings solvers. An empty name stands for the default.
type Heuristics struct{ Branching, Learning, Retention, Restarts string }

// In returns options with these heuristics.
func (h Heuristics) In(options sat.Options) (sat.Options, error) {
	if options.Method != sat.Circuit && options.Method != sat.Matings && h != (Heuristics{}) {
		return options, &query.FieldError{Field: "solver", Cause: "only circuit and matings have a choice of branching, learning, retention or restarts"}
	}
	options.Branching = map[string]sat.Branching{"active": sat.MostActive{}, "wanted": sat.MostWanted{},
		"learned": sat.MostLearned{}, "shortest": sat.Shortest{}}[h.Branching]
	options.Learning = map[string]sat.Learning{"uip": sat.FirstUIP{}, "decisions": sat.Decisions{}}[h.Learning]
	options.Retention = map[string]sat.Retention{"active": sat.KeepActive{}, "short": sat.KeepShort{},
		"relevant": sat.KeepRelevant{}, "all": sat.KeepAll{}, "none": sat.KeepNone{}}[h.Retention]
	options.NoRestarts = h.Restarts == "never"
	return options, nil
}

// Unsolved returns the answer of a solver that ran out of time. The input is nil if it was not even read.
func Unsolved(in *query.Input) Solution {
	return Solution{Conjecture: in != nil && in.Doc != nil && in.Doc.Conjecture}
}

// Problem is a formula whose models answer a question about an input.
type Problem struct {
	formula  *formula.Formula
	unsolved Solution
}

// Pose asks for a model that has the assumed literals; or for such a counterexample,
// if validity is set or the input is a conjecture.
func Pose(q query.Question, validity bool) (Problem, error) {
	in := q.Input
	f, err := in.Formula()
	if err != nil {
		return Problem{}, err
	}
	s := Unsolved(in)
	s.vars, s.validity, s.closed = f.Vars(), validity, in.Options.Numbers || in.Doc != nil && f.Vars().HasNumbers()
	// A grammar over a support holds its source, whose counterexample may lie in the hidden variables alone.
	s.stored = in.Stored != nil && (in.Stored.IsWhole() || !validity)
	if validity || s.Conjecture {
		f = f.Not()
	}
	return Problem{rewrite.Assuming(f, q.Assumed()), s}, nil
}

// Solve gives the status sat.Unknown when ctx ends.
func (p Problem) Solve(ctx context.Context, options sat.Options) (s Solution, err error) {
	s = p.unsolved
	s.Result, err = sat.Solve(ctx, p.formula, options)
	return s, err
}

// WriteClauses writes in DIMACS what a solver's proof refutes. It leaves out the comments
// of cnf.WriteDIMACS, since drat-trim stops at a long one.
func (p Problem) WriteClauses(ctx context.Context, w io.Writer) error {
	clauses, err := cnf.Convert(ctx, p.formula, cnf.Options{MaxClauses: math.MaxInt32})
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "p cnf", clauses.NumVars(), clauses.Len())
	for i := range clauses.Len() {
		out.Write(normal.AppendDIMACS(out.AvailableBuffer(), clauses.Clause(i)))
	}
	return out.Flush()
}

func (s Solution) literals() (model []formula.Lit) {
	for i, value := range s.Model {
		if v := formula.Var(i); !s.stored || s.vars.IsShown(v) {
			model = append(model, v.Lit(value))
		}
	}
	return model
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
		for _, l := range s.literals() {
			result.Model[s.vars.Name(l.Var())] = !l.Negated()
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
	texts := render.Literals(s.vars)
	if query.NamesPoseAsNumbers(s.vars) {
		texts = render.Literals(formula.Numbered(s.vars.Len()))
	}
	var lines strings.Builder
	line := "v"
	for _, l := range s.literals() {
		word := texts[l]
		if len(line)+len(word) >= width && line != "v" {
			lines.WriteString(line + "\n")
			line = "v"
		}
		line += " " + word
	}
	if s.closed {
		line += " 0"
	}
	return lines.String() + line + "\n"
}
