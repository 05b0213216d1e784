package query

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

// Request narrows, projects and weighs an input's models. The zero value takes them as they are.
type Request struct {
	Assume       []string       // lists of literals, as users type them and as models are printed
	AssumeFiles  []*source.File // more of them, or saved configurations
	Complete     bool           // the shown variables that no assumption mentions are false
	Project      []string       // lists of variables, in place of the input's projection
	ProjectFiles []*source.File // more of them, or saved configurations
	Concrete     bool           // hides a feature model's abstract features
	NoProject    bool           // ignores the input's projection
	Weights      *source.File   // a CSV of probabilities
	Weighed      []Weight       // in place of Weights
	Unweighted   bool           // ignores the input's weights
	Engine       plan.Engine
}

// IsPlain reports whether the request takes the models as they are.
func (r Request) IsPlain() bool {
	return len(r.Assume)+len(r.AssumeFiles) == 0 && !r.Complete && !r.Projects() && !r.NoProject && r.Weights == nil && r.Weighed == nil && !r.Unweighted
}

// Projects reports whether the request has a projection of its own.
func (r Request) Projects() bool { return len(r.Project)+len(r.ProjectFiles) > 0 || r.Concrete }

// Weight is that of a literal. One that comes without its opposite is a probability.
type Weight struct {
	Literal   string
	Value     *big.Rat
	Imaginary *big.Rat // nil if it is real
}

// FieldError is a fault in a field of a request, which a door may have its own name for.
type FieldError struct{ Field, Cause string }

func (e *FieldError) Error() string { return e.Field + ": " + e.Cause }

// adjust returns the variables as the request weighs and projects them, and the assumptions.
func (r Request) adjust(names resolver, in *Input) (vars *formula.Vars, assumed []formula.Lit, err error) {
	listener := in.Options.Listener
	if vars = names.vars; r.Unweighted {
		vars = vars.WithWeights(nil)
	}
	if r.Weights != nil {
		if vars, err = parser.ReadWeights(r.Weights.Reader(), r.Weights.Name, vars); err != nil {
			return nil, nil, err
		}
		if names.numbersFirst {
			warnOfNumericNames(vars, r.Weights, listener)
		}
	}
	if r.Weighed != nil {
		if vars, err = weigh(vars, r.Weighed, names); err != nil {
			return nil, nil, err
		}
	}
	if r.NoProject && vars.Projected() {
		vars = unprojected(vars)
	}
	if vars, err = r.project(vars, names, in); err != nil {
		return nil, nil, err
	}
	if r.Weights != nil {
		warnOfUnweighed(vars, r.Weights.Name, listener)
	}
	assumed, err = in.lists(names, assuming, r.Assume, r.AssumeFiles)
	return r.fitMultiplier(names, in.keepFactors(vars), listener), assumed, err
}

// weigh sets the weights of some literals.
func weigh(vars *formula.Vars, all []Weight, names resolver) (*formula.Vars, error) {
	given, order, zero := map[formula.Lit]Weight{}, []formula.Lit(nil), new(big.Rat)
	for _, w := range all {
		literals, err := names.literals("weights", w.Literal, nil)
		switch {
		case err != nil:
			return nil, err
		case len(literals) != 1:
			return nil, &FieldError{"weights", fmt.Sprintf("%q is not one literal", source.Clip(w.Literal))}
		}
		if earlier, twice := given[literals[0]]; twice && (earlier.Value.Cmp(w.Value) != 0 || cmp.Or(earlier.Imaginary, zero).Cmp(cmp.Or(w.Imaginary, zero)) != 0) {
			return nil, &FieldError{"weights", w.Literal + " has two different weights"}
		}
		given[literals[0]], order = w, append(order, literals[0])
	}
	weights := vars.Weights()
	if weights == nil {
		weights = map[formula.Lit]*big.Rat{}
	}
	for _, l := range order {
		if weights[l] = given[l].Value; given[l.Not()].Value != nil {
			continue
		}
		if weights[l.Not()] = new(big.Rat).Sub(big.NewRat(1, 1), weights[l]); given[l].Imaginary != nil || weights[l].Sign() < 0 || weights[l.Not()].Sign() < 0 {
			return nil, &FieldError{"weights", fmt.Sprintf("the probability of %q must be from 0 to 1; or give a weight to each of its literals", vars.Name(l.Var()))}
		}
	}
	return vars.WithWeights(weights), nil
}

func (r Request) project(vars *formula.Vars, names resolver, in *Input) (*formula.Vars, error) {
	if len(r.Project)+len(r.ProjectFiles) > 0 {
		literals, err := in.lists(names, projecting, r.Project, r.ProjectFiles)
		if err != nil {
			return nil, err
		}
		if len(literals) == 0 {
			in.Options.Warnf("the projection is empty: with no variable shown, all models are one")
		}
		shown := make([]formula.Var, len(literals))
		for i, l := range literals {
			shown[i] = l.Var()
		}
		vars = vars.Project(shown...)
	}
	if !r.Concrete {
		return vars, nil
	}
	if in.Stored != nil {
		return nil, &FieldError{"concrete", "a stored grammar does not know which features are abstract; give it when the grammar is compiled"}
	}
	if in.Doc == nil || len(in.Doc.Detail.Features) == 0 {
		return nil, &FieldError{"concrete", "only a feature model says which features are abstract, and " + in.Name + " is none"}
	}
	concrete := slices.DeleteFunc(in.Doc.Detail.Concrete(vars.Len()), func(v formula.Var) bool { return !vars.IsShown(v) })
	if len(concrete) == len(vars.Shown()) {
		return vars, nil
	}
	return vars.Project(concrete...), nil
}

// completion returns the negations of the shown variables that no assumption mentions.
func completion(vars *formula.Vars, assumed []formula.Lit) (others []formula.Lit) {
	mentioned := make([]bool, vars.Len())
	for _, l := range assumed {
		mentioned[l.Var()] = true
	}
	for _, v := range vars.Shown() {
		if !mentioned[v] {
			others = append(others, v.Lit(false))
		}
	}
	return others
}

// fitMultiplier warns where the question is no longer the one that a preprocessor worked its multiplier out for.
func (r Request) fitMultiplier(names resolver, after *formula.Vars, listener Listener) *formula.Vars {
	switch before := names.vars; {
	case !before.Multiplied():
	case r.Unweighted && names.ownWeights:
		listener.Warnf("the input's multiplier is a weight, so it is ignored with the others: this is the count of the clauses that a preprocessor left")
		return after.WithMultiplier(nil)
	case r.Weights != nil || r.Weighed != nil || !slices.Equal(before.Shown(), after.Shown()):
		listener.Warnf("the input's multiplier still applies, but was worked out for its own weights and projection; ask the original formula to be sure")
	}
	return after
}

func warnOfUnweighed(vars *formula.Vars, sheet string, listener Listener) {
	weights := vars.Weights()
	if left := slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return weights[v.Lit(true)] != nil }); len(left) > 0 {
		listener.Warnf("%s has no row for %d of the variables, such as %q; both values of each weigh 1", sheet, len(left), vars.Name(left[0]))
	}
}

// warnOfNumericNames finds a row of a sheet that means another variable than the same word does in a list.
func warnOfNumericNames(vars *formula.Vars, sheet *source.File, listener Listener) {
	if !NamesPoseAsNumbers(vars) {
		return
	}
	own, _ := parser.ReadWeights(sheet.Reader(), sheet.Name, vars.WithWeights(nil)) // it has been read before
	for _, l := range slices.Sorted(maps.Keys(own.Weights())) {
		name := vars.Name(l.Var())
		if numbered, known := (resolver{vars: vars, numbersFirst: true}).lookup(name); known && numbered != l.Var() {
			listener.Warnf("%s goes by names, so its %q is variable number %d; lists and results go by numbers here", sheet.Name, name, l.Var()+1)
			return
		}
	}
}
