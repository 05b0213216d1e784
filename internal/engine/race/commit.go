package race

import (
	"runtime"

	"github.com/cfsat/cfsat/internal/engine/eager"
)

// Running several ways is insurance, and its premium should fall with time. So in a long
// race the runner that has done most, which the estimates have favoured most, is the
// favourite. The others' estimates are multiplied by a handicap that grows with the race.
const (
	// mostHandicap bounds what a wrong favourite costs. It gives one of two equal runners six sevenths.
	mostHandicap = 6

	// A runner that has done under 1/farBehind of the favourite's work is stopped. That is past
	// mostHandicap, so its own estimates have a part in it. It starts again once it may go twice
	// as far, which at most doubles its work.
	farBehind = 8
	// worthStopping is the work after which tables can hold some tens of megabytes.
	worthStopping = 5e7
)

// CommitAfter makes the race commit to a favourite once it has done so much work. Its
// runners may then be stopped, to free their memory, and be run again.
func (r *Race) CommitAfter(work Cost) { r.long = work }

// rank orders the lanes: the least has the turn.
func (r *Race) rank(l *lane) Cost {
	switch {
	case l.runner.Certain && l.resume != nil:
		// Its turn comes at the latest when the others together have done twice what it has left.
		return max(l.Left-(r.done-l.Done)/2, l.Left*leastTrust)
	case r.done <= r.long || l == r.favourite || l.runner.Certain:
		return l.estimate()
	}
	return l.estimate() * min(r.done/r.long, mostHandicap)
}

// stopStraggler sends a lane that is far behind, and has no turn now, back to its start.
func (r *Race) stopStraggler() {
	l := r.claimStraggler()
	if l == nil {
		return
	}
	l.stop()
	runtime.GC() // left to itself, the collector would first let the heap grow by half
	r.mutex.Lock()
	defer r.mutex.Unlock()
	l.Left, l.resume, l.running = 2*l.estimate(), nil, false
}

// claimStraggler marks such a lane as running, so that no other thread resumes it.
func (r *Race) claimStraggler() *lane {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.done <= r.long || r.favourite == nil || r.over {
		return nil
	}
	r.allot()
	for _, l := range r.ranked {
		if l.cores == 0 && !l.running && l.resume != nil && !l.runner.Certain && l.Done > eager.After(worthStopping) && farBehind*l.Done < r.favourite.Done {
			l.running = true
			return l
		}
	}
	return nil
}
