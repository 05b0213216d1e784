package query

import (
	"context"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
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

// Heuristics name those of the circuit solver. An empty name stands for the default.
type Heuristics struct{ Branching, Learning, Retention string }

// In returns options with these heuristics.
func (h Heuristics) In(options sat.Options) (sat.Options, error) {
	if options.Method != sat.Circuit && h != (Heuristics{}) {
		return options, &FieldError{"solver", "it must be circuit where there is a choice of branching, learning or retention"}
	}
	options.Branching = map[string]sat.Branching{"active": sat.MostActive{}, "wanted": sat.MostWanted{}}[h.Branching]
	options.Learning = map[string]sat.Learning{"uip": sat.FirstUIP{}, "decisions": sat.Decisions{}}[h.Learning]
	options.Retention = map[string]sat.Retention{"active": sat.KeepActive{}, "short": sat.KeepShort{}, "all": sat.KeepAll{}}[h.Retention]
	return options, nil
}

// Unsolved returns the answer of a solver that ran out of time. The input is nil if it was not even read.
func Unsolved(in *Input) Solution {
	return Solution{Conjecture: in != nil && in.doc != nil && in.doc.Conjecture}
}

// Solve looks for a model that has the assumed literals; or for such a counterexample,
// if validity is set or the input is a conjecture. When ctx ends, the status is sat.Unknown.
func (in *Input) Solve(ctx context.Context, assume []string, validity bool, options sat.Options) (Solution, error) {
	s := Unsolved(in)
	f, err := in.Formula()
	if err != nil {
		return s, err
	}
	assumed, err := in.resolver().assumptions(assume)
	if err != nil {
		return s, err
	}
	for _, l := range assumed {
		if err := in.requireKept(l.Var()); err != nil {
			return s, err
		}
	}
	s.vars, s.validity, s.closed = f.Vars(), validity, in.options.Numbers || in.doc != nil && f.Vars().HasNumbers()
	s.stored = in.stored != nil
	if validity || s.Conjecture {
		f = f.Not()
	}
	s.Result, err = sat.Solve(ctx, assuming(f, assumed), options)
	return s, err
}

// assuming adds literals to a formula's conjuncts, so that a CNF stays one.
func assuming(f *formula.Formula, literals []formula.Lit) *formula.Formula {
	if len(literals) == 0 {
		return f
	}
	var b formula.Builder
	b.Grow(f.NumGates(), f.NumOperands())
	for i := 1; i < f.NumGates(); i++ { // each keeps its index
		b.Like(f, formula.GateRef(i), f.Operands(formula.GateRef(i))...)
	}
	conjuncts := []formula.Ref{f.Root()}
	if root := f.Root(); !root.IsLit() && !root.Negated() && f.Op(root) == formula.And {
		conjuncts = slices.Clone(f.Operands(root))
	}
	for _, l := range literals {
		conjuncts = append(conjuncts, l.Ref())
	}
	return b.Build(f.Vars(), b.And(conjuncts...))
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
	texts := spellings(s.vars)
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
