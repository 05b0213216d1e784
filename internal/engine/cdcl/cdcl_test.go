package cdcl_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func never() bool { return false }

func satisfies(value func(cdcl.Var) bool, clauses [][]cdcl.Lit) bool {
	return !slices.ContainsFunc(clauses, func(clause []cdcl.Lit) bool {
		return !slices.ContainsFunc(clause, func(l cdcl.Lit) bool { return value(l.Var()) != l.Negated() })
	})
}

// enumerate counts the models under a guard, and then retires it.
func enumerate(t require.TestingT, s *cdcl.Solver, guard cdcl.Lit, c *oracle.Clauses) (models int) {
	for ; s.Extend(cdcl.AllVars(s.NumVars()), []cdcl.Lit{guard}, never) == cdcl.Satisfied; models++ {
		require.True(t, satisfies(func(v cdcl.Var) bool { return s.Model()[v] }, c.List))
		other := []cdcl.Lit{guard.Not()}
		for v, value := range s.Model()[:c.NumVars] {
			other = append(other, cdcl.Var(v).Lit(!value))
		}
		s.Add(other...)
	}
	s.Add(guard.Not())
	return models
}

func load(c *oracle.Clauses) *cdcl.Solver {
	s := cdcl.New(c.NumVars)
	for _, clause := range c.List {
		s.Add(clause...)
	}
	return s
}

func newGuard(s *cdcl.Solver) cdcl.Lit {
	s.Grow(s.NumVars() + 1)
	return cdcl.Var(s.NumVars() - 1).Lit(true)
}

func TestParitiesAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		c := roll.Structured()
		s := load(c)
		for range 3 {
			columns, rows, want := 1+roll(c.NumVars), make([][]uint64, roll(8)), 0
			for i := range rows {
				rows[i] = []uint64{uint64(roll(2 << columns))}
			}
			for word := range uint64(1) << c.NumVars {
				odd := func(row []uint64) bool { return bits.OnesCount64(row[0]&(word%(1<<columns)|1<<columns))%2 == 1 }
				if !slices.ContainsFunc(rows, odd) && satisfies(func(v cdcl.Var) bool { return word>>v&1 == 1 }, c.List) {
					want++
				}
			}
			guard := newGuard(s)
			s.SetParities(guard, cdcl.AllVars(columns), rows)
			require.Equal(t, want, enumerate(t, s, guard, c))
		}
	})
}

func TestWideParitiesAreSolvedByElimination(t *testing.T) {
	const n, free = 200, 4
	roll, c := oracle.Seeded(1), &oracle.Clauses{NumVars: n}
	rows := make([][]uint64, n-free)
	for i := range rows { // triangular, so independent
		rows[i] = make([]uint64, n/64+1)
		for j := i; j <= n; j++ {
			if j == i || roll(2) == 1 {
				rows[i][j/64] |= 1 << (j % 64)
			}
		}
	}
	s := load(c)
	guard := newGuard(s)
	s.SetParities(guard, cdcl.AllVars(n), rows)
	require.Equal(t, 1<<free, enumerate(t, s, guard, c))
}

// Long searches switch modes, rephase and vivify. None of that may lose a model.
func TestLongSearchesKeepEveryModel(t *testing.T) {
	for seed := range 3 {
		c := oracle.Dice(func(int) int { return 0 }).Placement(8, 7)
		// The pigeons need not sit if the last variable is true, which makes all others false.
		escape := cdcl.Var(c.NumVars).Lit(true)
		for i := range 8 {
			c.List[i] = append(c.List[i], escape)
		}
		for v := range cdcl.Var(c.NumVars) {
			c.List = append(c.List, []cdcl.Lit{escape.Not(), v.Lit(false)})
		}
		c.NumVars++
		s := load(oracle.Seeded(seed).Disguised(c, 0))
		require.Equal(t, 1, enumerate(t, s, newGuard(s), c))
		require.Greater(t, s.Conflicts, int64(2000))
	}
}
