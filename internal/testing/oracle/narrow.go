package oracle

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
)

// Shuffled renames the variables, flips their signs and reorders all operands.
// It keeps the projection, and drops the weights.
func (roll Dice) Shuffled(f *formula.Formula) *formula.Formula {
	images := make([]formula.Lit, f.Vars().Len())
	for v := range images {
		j := roll(v + 1)
		images[v] = images[j]
		images[j] = formula.Var(v).Lit(roll(2) == 1)
	}
	image := func(r formula.Ref) formula.Ref {
		if r.IsLit() {
			return images[r.Lit().Var()].Ref().NotIf(r.Negated())
		}
		return r
	}
	var b formula.Builder
	for i := 1; i < f.NumGates(); i++ {
		operands := slices.Clone(f.Operands(formula.GateRef(i)))
		for j, operand := range operands {
			k := roll(j + 1)
			operands[j] = operands[k]
			operands[k] = image(operand)
		}
		b.Like(f, formula.GateRef(i), operands...)
	}
	vars := Names(len(images))
	if f.Vars().Projected() {
		var shown []formula.Var
		for _, v := range f.Vars().Shown() {
			shown = append(shown, images[v].Var())
		}
		vars = vars.Project(shown...)
	}
	return b.Build(vars, image(f.Root()))
}

// Tseitin returns a formula as clauses, with a variable for each gate.
func Tseitin(t require.TestingT, f *formula.Formula) *formula.Formula {
	clauses, err := cnf.Convert(context.Background(), f, cnf.Options{Method: cnf.Tseitin, PreserveCount: true})
	require.NoError(t, err)
	return clauses.Formula().WithVars(Names(clauses.NumVars()))
}

// Parities returns equations over GF(2), as gates or as clauses of which one may
// be missing or repeated, and at times a few other clauses.
func (roll Dice) Parities(vars, rows int) *formula.Formula {
	var b formula.Builder
	var conjuncts []formula.Ref
	hidden := make([]bool, vars) // satisfies most of them
	for v := range hidden {
		hidden[v] = roll(2) == 1
	}
	for range rows {
		row, odd := make([]formula.Ref, 1+roll(5)), roll(4*rows) == 0
		for i := range row {
			v := roll(vars)
			row[i], odd = formula.Var(v).Ref(), odd != hidden[v]
		}
		if roll(2) == 0 {
			conjuncts = append(conjuncts, b.Xor(row...).NotIf(!odd))
			continue
		}
		for signs := range uint(1) << len(row) {
			clause := slices.Clone(row)
			for i := range clause {
				clause[i] = clause[i].NotIf(signs>>i&1 == 1)
			}
			if fate := roll(60); (bits.OnesCount(signs)%2 == 1) != odd && fate != 59 {
				conjuncts = append(conjuncts, slices.Repeat([]formula.Ref{b.Or(clause...)}, 1+fate/57)...)
			}
		}
	}
	for range roll(2) * roll(4) {
		conjuncts = append(conjuncts, b.Or(roll.Literal(vars).Ref(), roll.Literal(vars).Ref(), roll.Literal(vars).Ref()))
	}
	return b.Build(Names(vars), b.And(conjuncts...))
}

// Branching returns constraints of every kind along a random tree, each on a
// variable and some of its nearest ancestors.
func (roll Dice) Branching(vars, reach int) *formula.Formula {
	var b formula.Builder
	var conjuncts []formula.Ref
	parents := make([]int, vars)
	for v := 1; v < vars; v++ {
		parents[v] = v - 1 - roll(2)*roll(v)
		operands := []formula.Ref{formula.Var(v).Ref().NotIf(roll(2) == 1)}
		for u, steps := parents[v], 0; steps < reach; u, steps = parents[u], steps+1 {
			if steps == 0 || roll(2) == 1 {
				operands = append(operands, formula.Var(u).Ref().NotIf(roll(2) == 1))
			}
		}
		switch roll(8) {
		case 7:
			conjuncts = append(conjuncts, b.Xor(operands...))
		case 6:
			conjuncts = append(conjuncts, b.Between(1, len(operands)-1, operands...))
		case 5:
			conjuncts = append(conjuncts, b.Iff(operands[0], b.And(operands[1:]...)))
		default:
			conjuncts = append(conjuncts, b.Or(operands...))
		}
	}
	return b.Build(Names(vars), b.And(conjuncts...))
}

// GridClauses returns the independent sets of a grid.
func GridClauses(width, length int) *formula.Formula {
	var b formula.Builder
	var clauses []formula.Ref
	for v := range formula.Var(width * length) {
		if int(v)%width > 0 {
			clauses = append(clauses, b.Or(v.Ref().Not(), (v-1).Ref().Not()))
		}
		if int(v) >= width {
			clauses = append(clauses, b.Or(v.Ref().Not(), (v-formula.Var(width)).Ref().Not()))
		}
	}
	return b.Build(Names(width*length), b.And(clauses...))
}

// Grid is GridClauses, and its models by a transfer matrix.
func Grid(width, length int) (*formula.Formula, *big.Int) {
	ways := map[int]*big.Int{0: big.NewInt(1)} // by the latest cell of each column
	for v := range width * length {
		column, next := v%width, map[int]*big.Int{}
		add := func(cells int, n *big.Int) {
			if next[cells] == nil {
				next[cells] = new(big.Int)
			}
			next[cells].Add(next[cells], n)
		}
		for cells, n := range ways {
			if add(cells&^(1<<column), n); cells&(3<<column>>1) == 0 {
				add(cells|1<<column, n)
			}
		}
		ways = next
	}
	total := new(big.Int)
	for _, n := range ways {
		total.Add(total, n)
	}
	return GridClauses(width, length), total
}

// Narrow returns a small formula of one of the kinds in which engines look for structure.
func (roll Dice) Narrow(t require.TestingT) *formula.Formula {
	switch roll(7) {
	case 0:
		return roll.Formula(8, 24)
	case 1:
		return roll.Rules(7 + roll(4))
	case 2:
		return roll.Circuit(5+roll(5), 3+roll(12))
	case 3:
		return roll.Parities(4+roll(7), 1+roll(8))
	case 4:
		if f := Tseitin(t, roll.Formula(5, 9)); f.Vars().Len() <= 11 {
			return roll.Shuffled(f)
		}
	}
	return roll.Branching(6+roll(6), 1+roll(3))
}
