package buckets

import "github.com/cfsat/cfsat/internal/engine/race"

// Costs, as measured on comparators and bit-blasted arithmetic.
const (
	literalCost = 60  // of a problem, to order it
	factorCost  = 600 // whatever its size
	visitCost   = 15  // of a node, in a survey or a collection
	stateCost   = 100
	queueCost   = 150
	reportEvery = 50_000
)

// account tells a meter of the work. Sizes of diagrams cannot be foreseen, but a run that
// will end spreads its work over many conjunctions, and in one that will not, each soon
// takes as long as all before it.
type account struct {
	meter            race.Meter
	done, unreported race.Cost
	begun, longest   race.Cost // the work before the current conjunction, and the most in one
}

func (a *account) beginStep() { a.begun = a.done }

func (a *account) report(cost race.Cost) error {
	const patience, stepsAhead = 3, 24
	const soon, mostGrowth = 5e7, 8 // nearly all runs that end do so soon
	if a.done, a.unreported = a.done+cost, a.unreported+cost; a.begun > 0 {
		a.longest = max(a.longest, a.done-a.begun)
	}
	if a.unreported < reportEvery {
		return nil
	}
	cost, a.unreported = a.unreported, 0
	return a.meter(cost, max(patience*a.done, stepsAhead*a.longest)*min(1+a.done/soon, mostGrowth))
}
