package plan

import (
	"github.com/cfsat/cfsat/internal/engine/buckets"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// buckets returns the plan that quantifies hidden variables and needless gates away, on diagrams.
func (k *partRace[V]) buckets() race.Runner {
	const othersFirst, leastCost = 1e7, 2000 // in all, and for each operand
	least := eager.After(othersFirst + leastCost*race.Cost(k.problem.NumOperands()))
	return race.Runner{Name: "bucket elimination", Left: least, Run: func(meter race.Meter) error {
		in := k.problem.Structure().WithGatesHidden()
		if !in.Projected() {
			return errStepsAside
		}
		risk := 1.0
		if !in.IsCircuit() {
			risk = 8 // it has won none of the competition's formulas that are not mostly gates
		}
		result, err := buckets.Run(in, k.algebra, k.narrowBytes()/2, func(done, left race.Cost) error { return meter(done, risk*left) })
		return k.finish(byDiagram, result, err)
	}}
}
