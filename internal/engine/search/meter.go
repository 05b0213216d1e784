package search

import (
	"context"
	"math"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// BenchmarkCountedWork in package plan compares these costs with the clock.
const (
	scanCost      = 9    // of a variable or a constraint
	componentCost = 800  // to look it up, store it and add its values
	planningCost  = 4    // of a step on a decomposition
	operandCost   = 2000 // to encode and simplify
	stateCost     = 2000 // of an assignment to a bag
)

// StartingCost estimates the least work that a search of a formula takes.
func StartingCost(in *formula.Formula) race.Cost { return operandCost * race.Cost(in.NumOperands()) }

// workMeter tells a meter of all workers' steps.
type workMeter struct {
	crew  *race.Crew
	meter race.Meter

	// Only a report changes these.
	done, left race.Cost
	attempted  race.Cost // the work before the latest attempt
}

// newWorkMeter also takes the steps that reduce some clauses, and stops those at the meter's error.
func newWorkMeter(meter race.Meter, crew *race.Crew, p *reduce.Clauses, stop context.CancelCauseFunc) *workMeter {
	m := &workMeter{crew: crew, meter: meter, left: math.Inf(1)}
	p.Spend = func(cost race.Cost) {
		if err := m.spend(cost); err != nil {
			stop(err)
		}
	}
	return m
}

func (m *workMeter) spend(cost race.Cost) error {
	return m.crew.Report(func() error { return m.tell(cost) })
}

func (m *workMeter) tell(cost race.Cost) error {
	m.done += cost
	return m.meter(cost, m.left)
}

// spendAndForecast goes by the share that is done since the latest attempt began. That overlooks
// what the cache will save, so it also goes by the bits of the decomposition's cost.
func (m *workMeter) spendAndForecast(cost race.Cost, share, bits float64) error {
	return m.crew.Report(func() error {
		if m.left = stateCost * math.Exp2(bits); share > 0 {
			m.left = min(m.left, (m.done-m.attempted)*(1-share)/share)
		}
		return m.tell(cost)
	})
}

func (m *workMeter) beginAttempt() {
	_ = m.crew.Report(func() error {
		m.attempted = m.done
		return nil
	})
}
