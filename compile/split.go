package compile

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/compile/internal/search"
	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Split cuts a count into at most n pieces of like difficulty. It returns a
// formula and lists of assumptions: that formula's counts or weights under each
// list add up to f's under the options. The formula has f's variables without
// their names, and after them helpers, which make better cuts in a circuit.
func Split(ctx context.Context, f *formula.Formula, n int, options Options) (*formula.Formula, [][]formula.Lit, error) {
	const quickPart = 1e9 // a second is not worth a cluster
	indifferent := algebra.NewExact(f.Vars()).Indifferent
	c := newCompilation(ctx, f, weighing{indifferent: indifferent}, options)
	c.patience = quickPart
	d, err := c.compileParts(f)
	if err != nil {
		return nil, nil, err
	}
	b, conjuncts, helpers := structure.Extending(d.flat), d.compiled, 0
	var cubes [][]formula.Lit
	if c.empty || len(d.tangled) == 0 {
		conjuncts, cubes = append(conjuncts, d.tangled...), plainCubes(f.Vars().Shown(), n)
	} else {
		part := d.extractor.Extract(d.tangled)
		clauses, err := search.Encode(ctx, part.Formula)
		if err != nil {
			return nil, nil, err
		}
		in, _ := structure.NewInput(part, indifferent)
		if cubes, err = search.Cubes(ctx, in, clauses, structure.Recover(in).Numbering(), n); err != nil {
			return nil, nil, err
		}
		helpers = clauses.NumVars() - len(part.Outer)
		outer := slices.Clone(part.Outer)
		for i := range helpers {
			outer = append(outer, formula.Var(f.Vars().Len()+i))
		}
		conjuncts = append(conjuncts, rebuild(b, clauses, outer)...)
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

func rebuild(b *formula.Builder, clauses *cnf.CNF, outer []formula.Var) []formula.Ref {
	refs := make([]formula.Ref, clauses.Len())
	var literals []formula.Ref
	for i := range refs {
		literals = literals[:0]
		for _, l := range clauses.Clause(i) {
			literals = append(literals, outer[l.Var()].Ref().NotIf(l.Negated()))
		}
		refs[i] = b.Or(literals...)
	}
	return refs
}

// extended returns a nameless table with room for helpers, which a projection hides.
func extended(vars *formula.Vars, helpers int) *formula.Vars {
	result := formula.Numbered(vars.Len() + helpers).WithWeights(vars.Weights())
	if vars.Projected() {
		result = result.Project(vars.Shown()...)
	}
	return result
}
