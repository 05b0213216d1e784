package dense

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// smallPosition has choices of several values, or clauses, of which so many can share a literal that a byte cannot count them.
func smallPosition(roll oracle.Dice) *oracle.Clauses {
	if roll(3) == 0 {
		return roll.Colouring(5, roll(8), 3)
	}
	c, shortest, clauses := &oracle.Clauses{NumVars: 9 + roll(6)}, 2, 5+roll(30)
	if roll(40) == 0 {
		shortest, clauses = 9, 800
	}
	for range clauses {
		var clause []formula.Lit
		for range shortest + roll(3) {
			clause = append(clause, roll.Literal(c.NumVars))
		}
		c.List = append(c.List, clause)
	}
	return c
}

func TestTheTabulatorAgreesWithTheOracle(t *testing.T) {
	hiddenDigits, withOuterGroups := map[int]bool{}, 0
	for seed := range 160 {
		roll := oracle.Seeded(seed)
		f := smallPosition(roll).Formula()
		f = f.WithVars(f.Vars().Project(f.Vars().Shown()[roll(2)*roll(10):]...))
		in, _ := trial.Problem(f, algebra.Count{})
		clauses := trial.Clauses(t, in)
		if require.NoError(t, clauses.Reduce(t.Context(), reduce.ForDense)); clauses.Unsatisfiable {
			continue
		}
		p, tabulated := &position{board: layOut(clauses)}, new(tabulator)
		if !p.begin() {
			continue
		}
		if models, ok := tabulated.count(p, math.MaxInt32); ok {
			require.EqualValues(t, len(oracle.Models(f)), models, "seed %d", seed)
			hiddenDigits[tabulated.hiddenDigits], withOuterGroups = true, withOuterGroups+min(len(tabulated.outer), 1)
		}
	}
	require.Len(t, hiddenDigits, rowBits+1)
	require.Greater(t, withOuterGroups, 40)
}
