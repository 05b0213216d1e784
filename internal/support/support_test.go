package support_test

import (
	"context"
	"crypto/sha256"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/support"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// eagerly runs a check as a normal run would go, and with each plan forced to go first.
func eagerly(t *testing.T, check func(t *testing.T)) {
	defer func() { eager.Choice = 0 }()
	for eager.Choice = range 9 {
		t.Run(strconv.Itoa(eager.Choice), check)
	}
}

// colourings of a small graph are symmetric in the colours.
func colourings(roll oracle.Dice, vertices, colours int) *oracle.Clauses {
	c := &oracle.Clauses{NumVars: vertices * colours}
	has := func(vertex, colour int) formula.Lit { return formula.Var(vertex*colours + colour).Lit(true) }
	for vertex := range vertices {
		var some []formula.Lit
		for colour := range colours {
			some = append(some, has(vertex, colour))
		}
		c.List = reduce.AppendPairs(append(c.List, some), some)
		for other := range vertex {
			for colour, joined := 0, other == vertex-1 || roll(2) == 0; colour < colours && joined; colour++ {
				c.List = append(c.List, []formula.Lit{has(vertex, colour).Not(), has(other, colour).Not()})
			}
		}
	}
	return c
}

// rich draws a formula of gates, of parities or with symmetry.
func rich(roll oracle.Dice) *formula.Formula {
	switch roll(5) {
	case 0:
		return roll.Parities(5+roll(7), 2+roll(5))
	case 1:
		return colourings(roll, 3, 4).Formula()
	case 2:
		return roll.Structured().Formula()
	case 3:
		return roll.Circuit(8, 12)
	}
	return roll.Disguised(roll.Definitions(5, 7), roll(3)).Formula()
}

func compiled(t require.TestingT, f *formula.Formula, assumed ...formula.Lit) *support.Grammar {
	g, err := support.Compile(context.Background(), f, plan.Options{Assume: assumed}, plan.Worth{})
	require.NoError(t, err)
	return g
}

// restored yields the models of some words.
func restored(t require.TestingT, g *support.Grammar, choose func(*grammar.Grammar) iter.Seq[[]formula.Lit]) iter.Seq[[]formula.Lit] {
	restorer, err := g.Restorer(context.Background())
	require.NoError(t, err)
	clean, err := g.Clean()
	require.NoError(t, err)
	return func(yield func([]formula.Lit) bool) {
		for word := range choose(clean) {
			model, err := restorer.Restore(word)
			if require.NoError(t, err); !yield(model) {
				return
			}
		}
	}
}

func written(t require.TestingT, g *support.Grammar) string {
	var text strings.Builder
	require.NoError(t, g.Write(&text, rules.Notes{}))
	return text.String()
}

func read(text string) (*support.Grammar, error) {
	file, err := source.Read("stored.cfg", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return support.Read(file)
}

func TestEveryWordExtendsToAModelOfItsOwn(t *testing.T) {
	var partial, numbered int
	eagerly(t, func(t *testing.T) {
		oracle.Check(t, 80, func(t require.TestingT, roll oracle.Dice) {
			f, assumed := roll.Question(rich(roll))
			g := compiled(t, f, assumed...)
			if numbered += len(g.Numberings); !g.IsWhole() {
				partial++
			}
			trimmed, err := g.Trimmed(context.Background(), f, assumed)
			require.NoError(t, err)
			stored, err := read(written(t, trimmed))
			require.NoError(t, err)
			models := oracle.Models(f, assumed...)
			for _, g := range []*support.Grammar{g, trimmed, stored} {
				require.Equal(t, models, oracle.Sorted(restored(t, g, count.All)), "%v", f)
				require.Equal(t, oracle.Weight(f.Vars(), models...).String(), count.ExactWeight((*grammar.Grammar)(g.Padded().Set)).String())
			}
			require.Equal(t, models, oracle.Models(stored.Formula()))
		})
	})
	require.Greater(t, partial, 100)
	require.Greater(t, numbered, 5)
}

func TestMarginalsAgreeWithCountsUnderAnAssumption(t *testing.T) {
	eagerly(t, func(t *testing.T) {
		oracle.Check(t, 40, func(t require.TestingT, roll oracle.Dice) {
			f, assumed := roll.Question(rich(roll))
			exact, rows := algebra.NewExact(f.Vars()), 0
			options := plan.Options{Assume: assumed, Threads: 1}
			g := compiled(t, f, assumed...)
			require.NoError(t, support.Marginals(context.Background(), g, f, f.Vars().Shown(), exact, options, func(v formula.Var, value algebra.Int) {
				models := oracle.Models(f, append(slices.Clip(assumed), v.Lit(true))...)
				require.Equal(t, oracle.Weight(f.Vars(), models...).String(), exact.Rat(value).String(), "%d of %v", v, f)
				rows++
			}))
			require.Len(t, f.Vars().Shown(), rows)
		})
	})
}

// Pearson's statistics of all formulas add up to one with their degrees of freedom together.
func TestSamplesPassAChiSquaredTest(t *testing.T) {
	const perModel, deviations = 30, 5
	eagerly(t, func(t *testing.T) {
		var statistic, freedom float64
		for seed := range 40 {
			roll := oracle.Seeded(seed)
			f := rich(roll)
			if seed%3 == 0 { // one variable must stay, and tilts the models
				f = f.WithVars(f.Vars().WithWeights(map[formula.Lit]*big.Rat{roll.Literal(f.Vars().Len()): big.NewRat(2, 1)}))
			}
			models := oracle.Models(f)
			if len(models) < 2 || len(models) > 300 {
				continue
			}
			seen, draws := map[string]float64{}, 0
			for model := range restored(t, compiled(t, f), func(g *grammar.Grammar) iter.Seq[[]formula.Lit] {
				samples, err := count.Samples(g, uint64(100*seed+eager.Choice))
				require.NoError(t, err)
				return samples
			}) {
				if seen[fmt.Sprint(model)]++; draws+1 == perModel*len(models) {
					break
				}
				draws++
			}
			require.Len(t, seen, len(models))
			total, own := oracle.Weight(f.Vars(), models...), 0.0
			for _, model := range models {
				chance, _ := new(big.Rat).Quo(oracle.Weight(f.Vars(), model), total).Float64()
				expected := chance * perModel * float64(len(models))
				own += math.Pow(seen[fmt.Sprint(model)]-expected, 2) / expected
			}
			require.Less(t, own, float64(len(models))+2*deviations*math.Sqrt(float64(len(models))), "seed %d", seed)
			statistic, freedom = statistic+own, freedom+float64(len(models)-1)
		}
		require.Greater(t, freedom, 500.0)
		require.InDelta(t, freedom, statistic, deviations*math.Sqrt(2*freedom))
	})
}

// symmetric returns colourings that the dense search has numbered.
func symmetric(t require.TestingT, vertices, colours int) (*formula.Formula, *support.Grammar) {
	defer func() { eager.Choice = 0 }()
	c := colourings(oracle.Seeded(1), vertices, colours)
	c.List = append(c.List, []formula.Lit{0, formula.Var(c.NumVars - 1).Lit(true)}) // so that the marginals differ
	f := c.Formula()
	const mostRunners = 16
	for eager.Choice = 1; eager.Choice <= mostRunners; eager.Choice++ { // until it is the dense search's place in a race
		if g := compiled(t, f); len(g.Numberings) > 0 {
			return f, g
		}
	}
	require.Fail(t, "the dense search has numbered nothing")
	return nil, nil
}

func TestNestedRenamingsListEachColouringOnce(t *testing.T) {
	f, g := symmetric(t, 7, 5)
	stored, err := read(written(t, g))
	require.NoError(t, err)
	seen := map[string]bool{}
	for model := range restored(t, stored, count.All) {
		require.True(t, oracle.Holds(f, func(v formula.Var) bool { return !model[v].Negated() }))
		seen[fmt.Sprint(model)] = true
	}
	whole, err := plan.Grammar(t.Context(), f, plan.Options{})
	require.NoError(t, err)
	require.EqualValues(t, count.Models((*grammar.Grammar)(whole)).Int64(), len(seen))

	want := count.Marginals((*grammar.Grammar)(whole))
	got := make([]*big.Int, len(want))
	require.NoError(t, support.Marginals(t.Context(), stored, f, f.Vars().Shown(), algebra.Count{}, plan.Options{}, func(v formula.Var, value algebra.Int) { got[v] = value.Big() }))
	require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
}

// FuzzRead signs each text anew, so that it gets past the checksum.
func FuzzRead(f *testing.F) {
	_, numbered := symmetric(f, 5, 4)
	gates := oracle.Parse(f, "g <-> a & b; h <-> (g ^ c); a + h + d <= 1")
	trimmed, err := compiled(f, gates).Trimmed(f.Context(), gates, nil)
	require.NoError(f, err)
	for _, g := range []*support.Grammar{numbered, trimmed} {
		body, _, _ := strings.Cut(written(f, g), "# sha256")
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		g, err := read(fmt.Sprintf("%s# sha256 %x\n", body, sha256.Sum256([]byte(body))))
		if err != nil {
			require.ErrorContains(t, err, "stored.cfg")
			return
		}
		restorer, err := g.Restorer(t.Context())
		require.NoError(t, err)
		for word := range count.All((*grammar.Grammar)(g.Padded().Set)) {
			if model, err := restorer.Restore(word); err == nil {
				require.Len(t, model, len(g.Vars().Shown()))
			}
			break
		}
	})
}
