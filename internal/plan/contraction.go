package plan

import (
	"github.com/cfsat/cfsat/internal/engine/contraction"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
)

const byContraction Path = "contraction"

// contraction returns the plan that multiplies dense tables.
func (k *partRace[V]) contraction() race.Runner {
	const othersFirst, leastCost = 4e7, 10_000 // in all, and for each operand
	least := eager.After(othersFirst + leastCost*race.Cost(k.problem.NumOperands()))
	return race.Runner{Name: "contraction", Left: least, Certain: true, Threads: k.Threads, Run: func(meter race.Meter) error {
		if !contraction.Suits(k.algebra) || k.problem.Projected() {
			return errStepsAside
		}
		options := contraction.Options{Memory: k.narrowBytes(), Threads: k.Threads, Meter: meter}
		result, err := contraction.Run(k.problem.Structure(), k.algebra, options)
		return k.finish(byContraction, result, err)
	}}
}
