package comparison

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/sat"
)

// merger builds one formula of several, with a single gate for those that are equal.
// Two versions mostly agree, and what they share then costs nothing to compare.
type merger struct {
	formula.Builder
	known lists.Table[formula.Ref] // each an operator, its bounds and its sorted operands
	gates []formula.Ref
}

// add copies some parts of a formula, with other variables in place of its own.
func (m *merger) add(f *formula.Formula, replace func(formula.Var) formula.Var, parts ...formula.Ref) []formula.Ref {
	copies := make([]formula.Ref, f.NumGates())
	translate := func(refs []formula.Ref) []formula.Ref {
		translated := make([]formula.Ref, len(refs))
		for i, r := range refs {
			if r.IsLit() {
				translated[i] = replace(r.Lit().Var()).Ref().NotIf(r.Negated())
			} else {
				translated[i] = copies[r.Gate()].NotIf(r.Negated())
			}
		}
		return translated
	}
	for i := 1; i < f.NumGates(); i++ {
		gate := formula.GateRef(i)
		operands := translate(f.Operands(gate))
		least, most := f.Bounds(gate)
		key := append([]formula.Ref{formula.Ref(f.Op(gate)), formula.Ref(least), formula.Ref(most)}, operands...)
		slices.Sort(key[3:])
		index, added := m.known.Intern(key...)
		if added {
			m.gates = append(m.gates, m.Like(f, gate, operands...))
		}
		copies[i] = m.gates[index]
	}
	return translate(parts)
}

// addConjuncts copies all of a formula.
func (m *merger) addConjuncts(f *formula.Formula, replace func(formula.Var) formula.Var) []formula.Ref {
	return m.add(f, replace, rewrite.Conjuncts(f, f.Root())...)
}

// example is a model, as a result prints it.
type example struct {
	vars   *formula.Vars
	values []bool
}

// findExample solves a formula that is known to have a model, and that begins with these variables.
func findExample(ctx context.Context, f *formula.Formula, vars *formula.Vars) (*example, error) {
	result, err := sat.Solve(ctx, f, sat.Options{})
	if err == nil {
		err = context.Cause(ctx)
	}
	return &example{vars, result.Model}, err
}

func (e *example) MarshalJSON() ([]byte, error) {
	var members []string
	for _, v := range e.vars.Shown() {
		members = append(members, render.Cell(e.vars.Name(v), render.JSON)+":"+strconv.FormatBool(e.values[v]))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

func (e *example) String() string {
	var words []string
	texts := render.Literals(e.vars)
	for _, v := range e.vars.Shown() {
		words = append(words, texts[v.Lit(e.values[v])])
	}
	return strings.Join(words, " ")
}
