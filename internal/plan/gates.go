package plan

import (
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/readout"
)

// gateDiagrams returns the plan that spells a circuit's gates from their diagrams over the inputs.
func (k *partRace[V]) gateDiagrams() race.Runner {
	const othersFirst, operandCost = 2e8, 1000 // so that an easy formula does not pay for it
	start := eager.After(othersFirst + operandCost*race.Cost(k.problem.NumOperands()))
	return race.Runner{Name: "a diagram for each gate", Left: start, Run: func(meter race.Meter) error {
		if !k.problem.Structure().IsCircuit() || !readout.CanCarry(k.problem.Structure()) {
			return errStepsAside
		}
		result, err := readout.Carry(k.problem.Structure(), k.algebra, k.narrowBytes()/2, k.progress.estimating(meter))
		return k.finish(byDiagram, result, err)
	}}
}
