package search

import (
	"math"
	"sync"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/internal/engine/race"
)

const (
	stepCost    = 15   // with its share of the work on decompositions
	operandCost = 1000 // to encode and simplify
	stateCost   = 1000 // of an assignment to a bag
)

// StartingCost estimates the least work that a search of an input takes.
func StartingCost(in structure.Input) race.Cost { return operandCost * race.Cost(in.NumOperands()) }

// ledger tells a meter of the leading worker's steps. While the meter holds that
// worker back, the others wait too.
type ledger struct {
	meter      race.Meter
	done, left race.Cost
	turn       sync.RWMutex
}

func (l *ledger) spend(steps int64) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	cost := stepCost * race.Cost(steps)
	l.done += cost
	return l.meter(cost, l.left)
}

// forecast goes by the share that is done since an attempt began. That overlooks
// what the cache will save, so it also goes by the bits of the decomposition's cost.
func (l *ledger) forecast(begun race.Cost, share, bits float64) {
	if l.left = stateCost * math.Exp2(bits); share > 0 {
		l.left = min(l.left, (l.done-begun)*(1-share)/share)
	}
}

func (l *ledger) wait() {
	l.turn.RLock()
	defer l.turn.RUnlock()
}
