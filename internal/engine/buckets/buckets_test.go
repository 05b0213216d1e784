package buckets

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// weigh returns the weight of a formula's models.
func weigh(t require.TestingT, f *formula.Formula, memory int64) (*big.Rat, error) {
	a := algebra.NewExact(f.Vars())
	r, err := reduce.New(context.Background(), f, reduce.Question{Indifferent: a.Indifferent})
	require.NoError(t, err)
	value := a.Word(r.Fixed, r.Free)
	for _, part := range r.Parts {
		result, err := Run(part.Problem().Structure().WithGatesHidden(), a, memory, func(_, _ race.Cost) error { return nil })
		if err != nil {
			return nil, err
		}
		value = value.Mul(result.Value).Mul(a.Word(part.Problem().Fixed, nil))
	}
	return a.Rat(value), nil
}

func TestAgreesWithTruthTables(t *testing.T) {
	oracle.Check(t, 400, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Narrow(t)
		if roll(3) == 0 {
			f = roll.Formula(10, 40)
		}
		f, _ = roll.Question(f)
		got, err := weigh(t, f, 1<<30)
		require.NoError(t, err)
		require.Equal(t, oracle.Weight(f.Vars(), oracle.Models(f)...).String(), got.String())
	})
}

// minima returns clauses that show a word, and its minimum with each of some hidden ones.
func minima(t require.TestingT, words, width int) *formula.Formula {
	var b formula.Builder
	bit := func(word, i int) formula.Ref { return Var(word*width + i).Ref() }
	var conjuncts []formula.Ref
	for k := 1; k <= words; k++ {
		less := formula.False
		for i := range width {
			x, y := bit(0, i), bit(words+k, i)
			less = b.Or(b.And(x.Not(), y), b.And(less, b.Iff(x, y)))
		}
		for i := range width {
			conjuncts = append(conjuncts, b.Iff(bit(k, i), b.Or(b.And(less, bit(0, i)), b.And(less.Not(), bit(words+k, i)))))
		}
	}
	clauses := oracle.Tseitin(t, b.Build(oracle.Names((2*words+1)*width), b.And(conjuncts...)))
	return clauses.WithVars(clauses.Vars().Project(byNumber((words + 1) * width)...))
}

func TestInterleavesWordsAndCountsTwins(t *testing.T) {
	const words, width = 24, 12
	want := new(big.Int) // a word x has x+1 minima
	for x := range int64(1 << width) {
		want.Add(want, new(big.Int).Exp(big.NewInt(x+1), big.NewInt(words), nil))
	}
	for seed := range 5 {
		got, err := weigh(t, oracle.Seeded(seed).Shuffled(minima(t, words, width)), 16<<20)
		require.NoError(t, err)
		require.Equal(t, want.String(), got.RatString())
	}
}

// Copies of some clauses share a few variables. Weights, projections and stray clauses spoil some as twins.
func TestTwinsAgreeWithTruthTables(t *testing.T) {
	oracle.Check(t, 150, func(t require.TestingT, roll oracle.Dice) {
		const shared, own, copies = 3, 2, 5
		c := &oracle.Clauses{NumVars: shared + own*copies}
		for range 1 + roll(4) {
			clause := []formula.Lit{roll.Literal(shared), roll.Literal(shared + own), roll.Literal(own) + 2*shared}
			for k := range formula.Lit(copies) {
				copied := slices.Clone(clause)
				for i, l := range clause {
					if l.Var() >= shared {
						copied[i] = (l + 2*own*k) ^ k&1
					}
				}
				c.List = append(c.List, copied)
			}
		}
		for range roll(3) {
			c.List = append(c.List, []formula.Lit{roll.Literal(c.NumVars), roll.Literal(c.NumVars)})
		}
		f, hiding, shown := c.Formula(), roll(3) > 0, []Var{}
		for v := range Var(c.NumVars) {
			if roll(12) > 0 && (!hiding || v < shared || v%own == 0) {
				shown = append(shown, v)
			}
		}
		f = f.WithVars(f.Vars().Project(shown...).WithWeights(map[formula.Lit]*big.Rat{roll.Literal(c.NumVars): big.NewRat(2, 7)}))
		got, err := weigh(t, f, 1<<30)
		require.NoError(t, err)
		require.Equal(t, oracle.Weight(f.Vars(), oracle.Models(f)...).String(), got.String())
	})
}

func TestGivesUpAtItsMemory(t *testing.T) {
	_, err := weigh(t, oracle.Seeded(1).CNF(80, 200, 3, 3), 1<<20)
	require.ErrorIs(t, err, formula.ErrTooLarge)
}
