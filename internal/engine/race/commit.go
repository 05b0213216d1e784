package race

import "runtime"

// Running several ways is insurance, and its premium should fall with time. So in a long
// race the runner that has done most, which the estimates have favoured most, is the
// favourite. The others' estimates are multiplied by a handicap that grows with the race.
const (
	// mostHandicap bounds what a wrong favourite costs. It gives one of two equal runners six sevenths.
	mostHandicap = 6
	// preference is well above lead, by which equal runners differ.
	preference = 2

	// From a handicap of stoppingHandicap, a runner that has done under 1/farBehind of the
	// favourite's work is stopped. That is past mostHandicap, so its own estimates have a part in
	// it. It starts again once it may go twice as far, which at most doubles its work.
	stoppingHandicap = 2
	farBehind        = 8
)

// CommitAfter makes the race commit to a favourite once it has done so much work. Its
// runners may then be stopped, to free their memory, and be run again.
func (r *Race) CommitAfter(work Cost) { r.long = work }

func (r *Race) handicap() float64 { return min(max(r.done/r.long, 1), mostHandicap) }

// rank orders the lanes: the least has the turn.
func (r *Race) rank(l *lane) Cost {
	if l == r.favourite || l.runner.Certain {
		return l.estimate()
	}
	return l.estimate() * r.handicap()
}

// claim orders the lanes: the greatest is the favourite.
func (l *lane) claim() Cost {
	if l.runner.Preferred {
		return preference * l.Done
	}
	return l.Done
}

// stopStragglers sends the lanes that are far behind back to their start, but for the one whose turn it is.
func (r *Race) stopStragglers(running *lane) {
	if r.favourite == nil || r.handicap() < stoppingHandicap {
		return
	}
	freed := Cost(0)
	for i := range r.lanes {
		if l := &r.lanes[i]; l != running && l.resume != nil && l.Quit == nil && !l.runner.Certain && farBehind*l.Done < r.favourite.Done {
			l.stop()
			l.Left, l.resume, freed = 2*l.estimate(), nil, freed+l.Done
		}
	}
	// Left to itself, the collector would first let the heap double. Little work holds little memory.
	const worthCollecting = 1e8
	if freed > worthCollecting {
		runtime.GC()
	}
}
