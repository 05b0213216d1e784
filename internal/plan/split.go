package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/contraction"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/search"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Split returns a formula with helpers, and at most n lists of assumptions under which its counts add up to f's.
func Split(ctx context.Context, f *formula.Formula, n int, options Options) (*formula.Formula, [][]formula.Lit, error) {
	const quickPart = 1e9 // a second is not worth a cluster
	c := newCompilation(ctx, f, weighing{indifferent: algebra.NewExact(f.Vars()).Indifferent}, options)
	c.patience = eager.After(quickPart)
	r, err := c.reduce(f)
	if err != nil {
		return nil, nil, err
	}
	_, hard, err := c.evaluate(r)
	if err != nil {
		return nil, nil, err
	}
	b, helpers, cubes := rewrite.Extend(r.Formula), 0, plainCubes(f.Vars().Shown(), n)
	var conjuncts []formula.Ref
	for _, pivot := range r.Pivots {
		conjuncts = append(conjuncts, pivot.Ref())
	}
	for _, part := range r.Parts {
		if !slices.Contains(hard, part) {
			conjuncts = append(conjuncts, part.Conjuncts...)
		}
	}
	if len(hard) > 0 {
		part := reduce.Join(hard).Formula()
		problem := reduce.NewProblem(part, c.question())
		clauses, err := problem.Clauses(ctx)
		if err != nil {
			return nil, nil, err
		}
		outer := slices.Clone(part.Outer)
		for ; len(outer) < len(clauses.Variables); helpers++ {
			outer = append(outer, formula.Var(f.Vars().Len()+helpers))
		}
		conjuncts = append(conjuncts, clauses.Build(b, func(v formula.Var) formula.Var { return outer[clauses.Variables[v].Origin] })...)
		if cubes, err = c.cubes(problem, clauses, n); err != nil {
			return nil, nil, err
		}
		for _, cube := range cubes {
			for i, l := range cube {
				cube[i] = outer[l.Var()].Lit(!l.Negated())
			}
		}
	}
	for i := range cubes {
		cubes[i] = append(cubes[i], options.Assume...)
	}
	return b.Build(extended(f.Vars(), helpers), b.And(conjuncts...)), cubes, nil
}

// cubes cuts a problem as a contraction would, if that is in reach, and otherwise as the search would.
func (c *compilation[V]) cubes(problem *reduce.Problem, clauses *reduce.Clauses, n int) ([][]formula.Lit, error) {
	// A structure and clauses number their helpers differently.
	if structure := problem.Structure(); c.Engine == Auto && len(structure.Variables) == len(problem.Variables) {
		cubes, err := contraction.Cubes(structure, n, contraction.Options{Memory: c.narrowBytes(), Meter: race.MeterOf(c.ctx)})
		if !errors.Is(err, formula.ErrTooLarge) {
			return cubes, err
		}
	}
	return search.Cubes(c.ctx, clauses, n)
}

// weighing has no values, but knows which variables the weights tell apart.
type weighing struct {
	algebra.Nothing
	indifferent func(formula.Var) bool
}

func (w weighing) Indifferent(v formula.Var) bool { return w.indifferent(v) }

// plainCubes cuts a count that is easy anyway, by its first variables.
func plainCubes(vars []formula.Var, n int) [][]formula.Lit {
	cubes := [][]formula.Lit{nil}
	for len(cubes) < n && len(cubes[0]) < len(vars) {
		cube, v := slices.Clip(cubes[0]), vars[len(cubes[0])]
		cubes = append(cubes[1:], append(cube, v.Lit(true)), append(cube, v.Lit(false)))
	}
	return cubes
}

// extended returns a nameless table with room for helpers, which a projection hides.
func extended(vars *formula.Vars, helpers int) *formula.Vars {
	result := formula.Numbered(vars.Len() + helpers).WithWeights(vars.Weights())
	if vars.Projected() {
		result = result.Project(vars.Shown()...)
	}
	return result
}
