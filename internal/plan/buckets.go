package plan

import (
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/buckets"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/readout"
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
		d, err := buckets.Run(in, k.narrowBytes()/2, meter)
		if err != nil {
			return err
		}
		deliver := func(_ int, result engine.Result[V]) { _ = k.finish(byDiagram, result, nil) }
		readout.Circuit(&in.Problem, nil, k.algebra, 0, deliver).NewReader(d.Manager, d.Order).Read(0, d.Root)
		return d.Err
	}}
}
