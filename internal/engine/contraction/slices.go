package contraction

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/decompose"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// Halving or doubling any of these changes the time on regular graphs and random circuits by less than a third.
const (
	hottest, coldest = 0.1, 0.02 // a tree loses its shape above 0.3
	largestRank      = 20        // of a table of float64s: 8 MiB
	smallSlice       = 3e6       // a tree's time, below which planning costs more than a cut gains
	planningShare    = 48        // each slice is planned for this part of its time
	longestPlanning  = 1e8
	candidates       = 8 // for a cut

	hopelessWidth = 64 // of the first decomposition
)

// arithmetic sums the tree that a machine has loaded.
type arithmetic struct {
	kernel
	passes float64 // that a tree is expected to take
	sum    func(*machine) (*big.Rat, error)
}

// slice is a part of the sum.
type slice struct {
	*tree
	by   formula.Lit // the last cut
	seed uint64      // so that its plan does not depend on the thread that makes it
}

// slicer cuts slices, or sums them.
type slicer struct {
	arithmetic
	machine  machine
	mostRank int
}

// outcome is what became of a slice: its halves that have a model, or its sum.
type outcome struct {
	halves []slice
	sum    *big.Rat
}

func (a arithmetic) timeOf(t *tree) race.Cost { return t.cost() * a.slowness * a.passes }

func planningFor(expected race.Cost) race.Cost { return min(expected/planningShare, longestPlanning) }

// firstTree returns the tree of a quick decomposition, and improves it.
func (a arithmetic) firstTree(n network, meter race.Meter) (*tree, error) {
	decomposition := n.graph().Improve(0)
	if decomposition.Width > hopelessWidth {
		return nil, errTooWide
	}
	t := newTree(n, decomposition.Order())
	expected := newForecast().of(a.timeOf(t)) / 4 // planning has often gained that much
	return improve(t, 2*planningFor(expected), rand.New(rand.NewPCG(1, 1)), func(cost race.Cost) error { return meter(cost, expected) })
}

func (n network) graph() *decompose.Graph {
	var scopes lists.Lists[Var]
	for _, t := range n.tables {
		scopes.Append(t.scope...)
	}
	return decompose.New(n.variables, &scopes)
}

// improve anneals a tree. That seldom moves its largest cuts, so a long effort first goes to a new decomposition.
func improve(t *tree, effort race.Cost, random *rand.Rand, spend func(race.Cost) error) (*tree, error) {
	const leastSweeps, stepCost = 500, 4
	if effort < leastSweeps*t.sweepCost() {
		return anneal(t, effort, random, spend)
	}
	if err := spend(effort / 2); err != nil {
		return nil, err
	}
	fresh, err := anneal(newTree(t.network, t.graph().Improve(int64(effort/2/stepCost)).Order()), effort/2, random, spend)
	if err != nil || fresh.cost() < t.cost() {
		return fresh, err
	}
	return anneal(t, effort/2, random, spend)
}

// anneal returns a tree that is no worse, after about some effort.
func anneal(start *tree, effort race.Cost, random *rand.Rand, spend func(race.Cost) error) (*tree, error) {
	const leastSweeps = 8
	t, sweeps := start.clone(), leastSweeps+effort/start.sweepCost()
	for i := 0.0; i < sweeps; i++ {
		t.sweep(random, hottest*math.Pow(coldest/hottest, i/sweeps))
		if err := spend(t.sweepCost()); err != nil {
			return nil, err
		}
	}
	if t.cost() > start.cost() {
		return start, nil
	}
	return t, nil
}

func newSlicer(a arithmetic, memory int64) slicer {
	const tablesHeld = 12 // times the largest: a few of each rank, and room to grow
	fitting := bits.Len64(uint64(memory)/uint64(8*a.planes*tablesHeld)) - 1
	return slicer{arithmetic: a, machine: machine{kernel: a.kernel}, mostRank: max(min(eager.After(largestRank+1-a.planes), fitting), 0)}
}

// work plans a slice for a share of its expected time, and then cuts it if that is needed or costs little.
func (w *slicer) work(s slice, expected race.Cost) (outcome, error) {
	const mostOverhead = 1.1 // which gives threads work
	random := rand.New(rand.NewPCG(s.seed, 0))
	t, err := improve(s.tree, planningFor(expected), random, w.machine.spend)
	if err != nil {
		return outcome{}, err
	}
	rank := slices.Max(t.ranks)
	if tooLarge := rank > w.mostRank; tooLarge || rank > 0 && w.timeOf(t) > smallSlice {
		halves, err := cut(t, w.machine.spend)
		total := race.Cost(0)
		for i := range halves {
			halves[i].seed, total = random.Uint64(), total+halves[i].cost()
		}
		if err != nil || tooLarge || total < mostOverhead*t.cost() {
			return outcome{halves: halves}, err
		}
	}
	if err := w.machine.load(t); err != nil {
		return outcome{}, err
	}
	sum, err := w.sum(&w.machine)
	return outcome{sum: sum}, err
}

// cut returns the halves that have a model, of a tree that has a variable. It tries a few, and
// prefers unequal halves to equal ones of the same total, since further cuts gain too.
func cut(t *tree, spend func(race.Cost) error) (best []slice, err error) {
	const sweepsPerHalf = 4 // that it costs as much as
	least := math.Inf(1)
	for _, v := range t.costliest(candidates) {
		var halves []slice
		score := 0.0
		for value := range 2 {
			if half := t.given(v, value); half != nil {
				halves, score = append(halves, slice{tree: half, by: v.Lit(value == 1)}), score+math.Pow(half.cost(), usualExponent)
			}
		}
		if score < least {
			best, least = halves, score
		}
		if err := spend(2 * sweepsPerHalf * t.sweepCost()); err != nil {
			return nil, err
		}
	}
	return best, nil
}
