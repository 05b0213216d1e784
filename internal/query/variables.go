package query

import (
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Variables returns the shown variables that some lists name, in order. field is for messages.
func (q Question) Variables(field string, lists []string) (vars []formula.Var, err error) {
	names := q.resolver()
	for _, list := range lists {
		literals, err := names.literals(field, list, names.isClosing)
		if err != nil {
			return nil, err
		}
		for _, l := range literals {
			if l.Negated() {
				return nil, &FieldError{field, fmt.Sprintf("it takes variables, and %q is negated", q.vars.Name(l.Var()))}
			} else if !q.vars.IsShown(l.Var()) {
				return nil, &FieldError{field, fmt.Sprintf("%q is not among the variables that the projection shows", q.vars.Name(l.Var()))}
			}
			vars = append(vars, l.Var())
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars), nil
}
