package contraction

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

type cube struct {
	literals []formula.Lit
	*tree
	time race.Cost
}

// Cubes returns at most n sets of literals, the costliest first, such that every model has
// exactly one. They are the first slices of a contraction, always cut where most is left.
func Cubes(p *reduce.Structure, n int, options Options) ([][]formula.Lit, error) {
	const (
		mostCubes      = 1 << 12 // as each holds a tree
		mostTime       = 1e14    // of the whole tree, which is a width of about 48; past that, the search has won all files
		longestCluster = 1e10
	)
	if n > mostCubes {
		return nil, errUnsuited
	}
	meter, spent := options.Meter, race.Cost(0)
	options.Meter = func(done, left race.Cost) error {
		if spent += done; spent > longestCluster {
			return errTooWide
		}
		return meter(done, left)
	}
	whole, _, err := tabulate(p, algebra.Algebra[algebra.Nothing](algebra.Nothing{}), options)
	if err != nil {
		return nil, err
	}
	t, err := arithmetic{kernel: kernel{slowness: 1}, passes: 1}.firstTree(whole, meter)
	if err != nil {
		return nil, err
	} else if t.cost() > mostTime {
		return nil, errTooWide
	}
	spend, random := func(cost race.Cost) error { return meter(cost, 0) }, rand.New(rand.NewPCG(1, 1))
	cubes := []cube{{nil, t, t.cost()}}
	for len(cubes) > 0 && len(cubes) < n && slices.Max(cubes[0].ranks) > 0 {
		costliest := cubes[0]
		halves, err := cut(costliest.tree, spend)
		if err != nil {
			return nil, err
		}
		cubes = cubes[1:]
		for _, half := range halves {
			// Each level of cuts is planned for at most as long as the first tree.
			t, err := improve(half.tree, planningFor(newForecast().of(half.cost()))/race.Cost(len(cubes)+1), random, spend)
			if err != nil {
				return nil, err
			}
			place, _ := slices.BinarySearchFunc(cubes, t.cost(), func(c cube, time race.Cost) int { return cmp.Compare(time, c.time) })
			cubes = slices.Insert(cubes, place, cube{append(slices.Clip(costliest.literals), half.by), t, t.cost()})
		}
	}
	var all [][]formula.Lit
	for _, c := range cubes {
		all = append(all, c.literals)
	}
	return all, nil
}
