package compile_test

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// midSized formulas are too large for a truth table, and make the search learn.
func midSized(seed int) *formula.Formula {
	roll := oracle.Seeded(seed)
	f := roll.CNF(60, 200+roll(30), 3, 3)
	if seed%2 == 1 {
		f = roll.Circuit(30, 70)
	}
	if seed%3 == 0 {
		return f.WithVars(f.Vars().Project(f.Vars().Shown()[:22]...))
	}
	return f
}

func TestCountsObeyTheirLaws(t *testing.T) {
	var conflicts int64
	for seed := range 40 {
		f, x := midSized(seed), formula.Var(seed%20)
		want := countOf(t, f, compile.Options{Engine: compile.Search, Threads: 1, Report: func(part compile.Part) { conflicts += part.Conflicts }})
		yes := countOf(t, f, compile.Options{Assume: []formula.Lit{x.Lit(true)}})
		no := countOf(t, f, compile.Options{Assume: []formula.Lit{x.Lit(false)}})
		g, err := compile.Grammar(context.Background(), f, compile.Options{})
		require.NoError(t, err)
		for law, got := range map[string]*big.Int{
			"both values": yes.Add(yes, no),
			"shuffled":    countOf(t, oracle.Seeded(seed).Shuffled(f), compile.Options{Engine: compile.Search}),
			"tiny cache":  countOf(t, f, compile.Options{Engine: compile.Search, CacheBytes: 1 << 17}),
			"threads":     countOf(t, f, compile.Options{Engine: compile.Search, Threads: 4}),
			"grammar":     count.Models(g),
		} {
			require.Equal(t, want.String(), got.String(), "%s, seed %d", law, seed)
		}
	}
	require.Greater(t, conflicts, int64(1000))
}

func TestAFullCacheForgetsTheSameInEveryRun(t *testing.T) {
	// A hash seeded by the process would pass within one, so the child process compiles too.
	g, err := compile.Grammar(context.Background(), oracle.Seeded(3).CNF(40, 90, 3, 3), compile.Options{Engine: compile.Search, CacheBytes: 1 << 17})
	require.NoError(t, err)
	checksum := sha256.New()
	require.NoError(t, g.WriteCFG(checksum))
	line := fmt.Sprintf("grammar %x", checksum.Sum(nil))
	if os.Getenv("CFSAT_CHILD") != "" {
		fmt.Println(line)
		return
	}
	child := exec.Command(os.Args[0], "-test.run="+t.Name())
	child.Env = append(os.Environ(), "CFSAT_CHILD=1")
	output, err := child.Output()
	require.NoError(t, err)
	require.Contains(t, string(output), line)
}

func TestThreadsShareALongSearch(t *testing.T) {
	f := oracle.Seeded(7).CNF(50, 100, 3, 3)
	var shares []float64
	want := countOf(t, f, compile.Options{Engine: compile.Search, Threads: 1, Progress: func(share float64) { shares = append(shares, share) }})
	require.Greater(t, len(shares), 100, "too short for other threads to start")
	require.True(t, 0 <= slices.Min(shares) && 0.5 < slices.Max(shares) && slices.Max(shares) <= 1)
	for _, threads := range []int{2, 5} {
		require.Equal(t, want, countOf(t, f, compile.Options{Engine: compile.Search, Threads: threads, CacheBytes: 1 << 24}))
	}
}

func requireSplitAddsUp(t require.TestingT, f *formula.Formula, options compile.Options, n int) {
	ctx := context.Background()
	want, err := compile.ExactWeight(ctx, f, options)
	require.NoError(t, err)
	whole, cubes, err := compile.Split(ctx, f, n, options)
	require.NoError(t, err)
	require.LessOrEqual(t, len(cubes), n)
	sum := new(big.Rat)
	for _, cube := range cubes {
		weight, err := compile.ExactWeight(ctx, whole, compile.Options{Assume: cube})
		require.NoError(t, err)
		sum.Add(sum, weight)
	}
	require.Equal(t, want.String(), sum.String())
}

func TestSplitAddsUp(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Formula(8, 24))
		requireSplitAddsUp(t, f, compile.Options{Assume: assumed}, 1+roll(9))
		f, assumed = roll.Question(roll.Narrow(t))
		requireSplitAddsUp(t, f, compile.Options{Assume: assumed}, 1+roll(9))
		f, assumed = roll.Question(roll.Circuit(14, 30))
		requireSplitAddsUp(t, f, compile.Options{Engine: compile.Search, Assume: assumed}, 1+roll(9))
	})
	for seed := range 6 {
		requireSplitAddsUp(t, midSized(seed), compile.Options{Engine: compile.Search}, 13)
	}
}
