package search

import (
	"sync"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/internal/engine/race"
)

const (
	stepCost    = 15   // with its share of the work on decompositions
	operandCost = 1000 // to encode and simplify

	// patience is the work that is expected of a search, as a multiple of its work
	// so far. Nothing predicts it better. Tables know what they have left, so they
	// go first unless that is several times more.
	patience = 4
)

// StartingCost estimates the least work that a search of an input takes.
func StartingCost(in structure.Input) race.Cost { return operandCost * race.Cost(in.NumOperands()) }

// ledger tells a meter of the leading worker's steps. While the meter holds that
// worker back, the others wait too.
type ledger struct {
	meter       race.Meter
	start, done race.Cost
	turn        sync.RWMutex
}

func (l *ledger) spend(steps int64) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	cost := stepCost * race.Cost(steps)
	l.done += cost
	return l.meter(cost, max(l.start, patience*l.done))
}

func (l *ledger) wait() {
	l.turn.RLock()
	defer l.turn.RUnlock()
}
