package query

import (
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

// Request narrows, projects and weighs an input's models. The zero value takes them as they are.
type Request struct {
	Assume     []string     // lists of literals, as users type them and as models are printed
	Project    []string     // lists of variables, in place of the input's projection
	Weights    *source.File // a CSV of probabilities
	Unweighted bool         // ignores the input's weights
	Engine     compile.Engine
}

// FieldError is a fault in a field of a request, which a door may have its own name for.
type FieldError struct{ Field, Cause string }

func (e *FieldError) Error() string { return e.Field + ": " + e.Cause }

// adjust returns the variables as the request weighs and projects them, and the assumptions.
func (r Request) adjust(names resolver, listener Listener) (vars *formula.Vars, assumed []formula.Lit, err error) {
	if vars = names.vars; r.Unweighted {
		vars = vars.WithWeights(nil)
	}
	if r.Weights != nil {
		if vars, err = parser.ReadWeights(r.Weights.Reader(), r.Weights.Name, vars); err != nil {
			return nil, nil, err
		}
	}
	if len(r.Project) > 0 {
		literals, err := names.literals("project", r.Project)
		if err != nil {
			return nil, nil, err
		}
		shown := make([]formula.Var, len(literals))
		for i, l := range literals {
			if shown[i] = l.Var(); l.Negated() {
				return nil, nil, &FieldError{"project", fmt.Sprintf("it takes variables, and %q is negated", vars.Name(l.Var()))}
			}
		}
		vars = vars.Project(shown...)
	}
	if r.Weights != nil {
		warnOfUnweighed(vars, r.Weights.Name, listener)
	}
	assumed, err = names.literals("assume", r.Assume)
	return vars, assumed, err
}

func warnOfUnweighed(vars *formula.Vars, sheet string, listener Listener) {
	weights := vars.Weights()
	if left := slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return weights[v.Lit(true)] != nil }); len(left) > 0 {
		listener.warnf("%s has no row for %d variables, such as %q; both values of each weigh 1", sheet, len(left), vars.Name(left[0]))
	}
}
