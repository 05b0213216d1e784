package tables

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func proposals(p *reduce.Structure) []Proposal {
	all, _ := Propose(p)
	return all
}

func byEveryPlan[V any](t require.TestingT, in *reduce.Problem, a algebra.Algebra[V]) (values []V) {
	p := in.Structure()
	for i, proposal := range proposals(p) {
		if proposal.Name == "dissection" && len(in.Variables)%8 != 0 { // slow, and much like elimination
			continue
		}
		result, err := Run(p, proposal, a, Options{Memory: trial.Memory, Threads: 1, Lasting: i%3 == 2}, trial.Unmetered)
		require.NoError(t, err)
		values = append(values, result.Value)
	}
	return values
}

func byPlan[V any](t *testing.T, name string, f *formula.Formula, a algebra.Algebra[V], options Options) engine.Result[V] {
	in, _ := trial.Problem(f, a)
	p := in.Structure()
	proposals := proposals(p)
	options.Memory = trial.Memory
	result, err := Run(p, proposals[slices.IndexFunc(proposals, func(p Proposal) bool { return p.Name == name })], a, options, trial.Unmetered)
	require.NoError(t, err)
	return result
}

func TestEveryPlanAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 700, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Narrow(t))
		trial.RequireTruthTable(t, f, byEveryPlan[algebra.Int], byEveryPlan[rules.Symbol])
	})
}

func TestTreesAgreeWithPaths(t *testing.T) {
	branches := 0
	for seed := range 150 {
		roll := oracle.Seeded(seed)
		f, _ := roll.Question(roll.Branching(25+roll(15), 1+roll(3)))
		exact := algebra.NewExact(f.Vars())
		want := byPlan(t, "a frugal wave", f, exact, Options{Threads: 1}).Value.Big()
		for _, lasting := range []bool{false, true} {
			require.Zero(t, want.Cmp(byPlan(t, "elimination", f, exact, Options{Threads: 1, Lasting: lasting}).Value.Big()), "seed %d", seed)
		}
		in, _ := trial.Problem(f, exact)
		for _, proposal := range proposals(in.Structure()) {
			if proposal.Name == "elimination" {
				branches += len(slices.DeleteFunc(proposal.make().ends, func(end int32) bool { return end == 0 }))
			}
		}
	}
	require.Greater(t, branches, 300)
}

func TestStatesGrowWithTheLength(t *testing.T) {
	var states []int64
	for _, length := range []int{100, 1000} {
		f, want := oracle.Grid(6, length)
		result := byPlan(t, "a wave", oracle.Seeded(1).Shuffled(f), algebra.Count{}, Options{Threads: 1})
		require.Equal(t, want.String(), result.Value.Big().String())
		states = append(states, result.States)
	}
	require.Less(t, states[1], 11*states[0])
}

func TestShardsAndThreadsChangeNothing(t *testing.T) {
	f, want := oracle.Grid(20, 3)
	weights := map[formula.Lit]*big.Rat{}
	for v := range formula.Var(f.Vars().Len()) {
		weights[v.Lit(true)] = big.NewRat(1, int64(v)+3)
	}
	weighted := f.WithVars(f.Vars().WithWeights(weights))
	rounded := algebra.NewRounded(weighted.Vars())
	for _, lasting := range []bool{false, true} {
		weight := byPlan(t, "the given order", weighted, rounded, Options{Threads: 1, Lasting: lasting}).Value
		oracle.RequireClose(t, exactWeight(t, weighted), weight.Big())
		for _, threads := range []int{1, 3} {
			options := Options{Threads: threads, Lasting: lasting}
			result := byPlan(t, "the given order", f, algebra.Count{}, options)
			require.Greater(t, result.States, int64(50*shardStates))
			require.Equal(t, want.String(), result.Value.Big().String())
			require.Equal(t, weight, byPlan(t, "the given order", weighted, rounded, options).Value)
		}
	}
}

func exactWeight(t *testing.T, f *formula.Formula) *big.Rat {
	exact := algebra.NewExact(f.Vars())
	return exact.Rat(byPlan(t, "a wave", f, exact, Options{Threads: 1}).Value)
}

// A hub's residuals share a bit, and a counter's fill several words.
func TestHubsAndLongStates(t *testing.T) {
	const n = 3 * hubDegree
	var b formula.Builder
	var spokes, conjuncts []formula.Ref
	for v := range formula.Var(n) {
		spokes = append(spokes, (v + 1).Ref())
		conjuncts = append(conjuncts, b.Or(formula.Var(0).Ref().NotIf(v%2 == 0), (v+1).Ref()))
	}
	star := b.Build(oracle.Names(n+1), b.And(conjuncts...))
	counted := b.Build(oracle.Names(n+1), b.And(append(conjuncts, b.Between(n/2+20, n/2+20, spokes...))...))
	for _, name := range []string{"the given order", "elimination"} {
		require.Equal(t, new(big.Int).Lsh(big.NewInt(2), n/2), byPlan(t, name, star, algebra.Count{}, Options{Threads: 1}).Value.Big())
	}
	want := new(big.Int).Binomial(n/2, 20)
	require.Equal(t, want.Lsh(want, 1), byPlan(t, "the given order", counted, algebra.Count{}, Options{Threads: 1}).Value.Big())
}

// The last variable discharges every residual, so all states meet in one.
func TestMoreArcsToAStateThanDigitsHaveRoomFor(t *testing.T) {
	const n = 17
	var b formula.Builder
	last := formula.Var(n).Ref()
	conjuncts := []formula.Ref{last}
	for v := range formula.Var(n) {
		conjuncts = append(conjuncts, b.Or(v.Ref(), last, (n+1+v).Ref()))
	}
	f := b.Build(oracle.Names(2*n+1), b.And(conjuncts...))
	require.Less(t, maxFanIn, 1<<n)
	require.EqualValues(t, 1<<(2*n), byPlan(t, "the given order", f, algebra.Count{}, Options{Threads: 1}).Value.Big().Int64())
}

func TestVectorsAddAsWordsDo(t *testing.T) {
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		width, states := lanes*(1+roll(4)), 1+roll(9)
		rows, arcs := make([]uint64, width*states), make([]arc, roll(60))
		for i := range rows {
			rows[i] = uint64(roll(1<<30)) << 26
		}
		for i := range arcs {
			arcs[i] = arc{uint32(roll(2 * states)), uint32(roll(states))}
		}
		want, got := make([]uint64, len(rows)), make([]uint64, len(rows))
		addRowsPortably(want, rows, arcs, width)
		addRows(got, rows, arcs, width)
		require.Equal(t, want, got)
	})
}

func TestAPlanLikeAnotherGivesWay(t *testing.T) {
	f, _ := oracle.Grid(12, 12)
	in, _ := trial.Problem(f, algebra.Count{})
	p := in.Structure()
	given := proposals(p)[0]
	for _, want := range []error{nil, errTwin} {
		_, err := Run(p, given, algebra.Count{}, Options{Memory: trial.Memory, Threads: 1}, trial.Unmetered)
		require.Equal(t, want, err)
	}
}

func TestTablesKeepToTheirMemory(t *testing.T) {
	f, _ := oracle.Grid(20, 3)
	in, _ := trial.Problem(f, algebra.Count{})
	p := in.Structure()
	_, err := Run(p, proposals(p)[0], algebra.Count{}, Options{Memory: 1 << 16, Threads: 1}, trial.Unmetered)
	require.ErrorIs(t, err, formula.ErrTooLarge)

	// What one plan holds while it waits, another cannot have.
	plans, options := proposals(p), Options{Memory: trial.Memory, Threads: 1}
	plans[0].memory.Hold(trial.Memory)
	_, err = Run(p, plans[1], algebra.Count{}, options, trial.Unmetered)
	require.ErrorIs(t, err, formula.ErrTooLarge)
	plans[0].memory.Release()
	_, err = Run(p, plans[1], algebra.Count{}, options, trial.Unmetered)
	require.NoError(t, err)
}
