package search

import (
	"context"
	"math"
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

const (
	stepCost    = 15   // with its share of the work on decompositions
	operandCost = 1000 // to encode and simplify
	stateCost   = 1000 // of an assignment to a bag
)

// StartingCost estimates the least work that a search of a formula takes.
func StartingCost(in *formula.Formula) race.Cost { return operandCost * race.Cost(in.NumOperands()) }

// workMeter tells a meter of the leading worker's steps. While the meter holds that
// worker back, the others wait too.
type workMeter struct {
	meter      race.Meter
	done, left race.Cost
	turn       sync.RWMutex
}

// newWorkMeter also takes the steps that reduce some clauses, and stops those at the meter's error.
func newWorkMeter(meter race.Meter, p *reduce.Clauses, stop context.CancelCauseFunc) *workMeter {
	m := &workMeter{meter: meter, left: math.Inf(1)}
	p.Spend = func(steps int64) {
		if err := m.spend(steps); err != nil {
			stop(err)
		}
	}
	return m
}

func (m *workMeter) spend(steps int64) error {
	m.turn.Lock()
	defer m.turn.Unlock()
	cost := stepCost * race.Cost(steps)
	m.done += cost
	return m.meter(cost, m.left)
}

// forecast goes by the share that is done since an attempt began. That overlooks
// what the cache will save, so it also goes by the bits of the decomposition's cost.
func (m *workMeter) forecast(begun race.Cost, share, bits float64) {
	if m.left = stateCost * math.Exp2(bits); share > 0 {
		m.left = min(m.left, (m.done-begun)*(1-share)/share)
	}
}

func (m *workMeter) wait() {
	m.turn.RLock()
	defer m.turn.RUnlock()
}
