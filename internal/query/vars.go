package query

import (
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
)

// renamed returns the table with other names, and with every variable shown.
func renamed(vars *formula.Vars, names []string) *formula.Vars {
	return formula.Numbered(vars.Len(), names...).WithWeights(vars.Weights()).WithMultiplier(vars.Multiplier())
}

func unprojected(vars *formula.Vars) *formula.Vars {
	all := renamed(vars, slices.Collect(vars.Names()))
	if vars.HasNumbers() {
		return all.WithNumbers()
	}
	return all
}

// asPrinted returns the table as results show it: without names, if numbers are wanted.
func (o Options) asPrinted(vars *formula.Vars) *formula.Vars {
	if !o.Numbers {
		return vars
	}
	nameless := renamed(vars, nil).WithNumbers()
	if vars.Projected() {
		return nameless.Project(vars.Shown()...)
	}
	return nameless
}

// NamesPoseAsNumbers reports whether a solver's line of these names would read as another model.
func NamesPoseAsNumbers(vars *formula.Vars) bool {
	for v := formula.Var(0); vars.HasNumbers() && int(v) < vars.Len(); v++ {
		if number, err := strconv.Atoi(vars.Name(v)); err == nil && number != int(v)+1 && max(number, -number) <= vars.Len() {
			return true
		}
	}
	return false
}
