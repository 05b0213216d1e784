package race

import "slices"

const (
	// A turn lasts until the runner is behind by this factor, so that equals do not alternate.
	lead = 1.25
	// A runner takes a spare core until it is behind by this factor. Past it, its memory would grow for little hope.
	spareLead = 4
	// sharedFrom is the work before which a race keeps to one core. Most are over by then,
	// and would lose more by waiting for the losers to stop than they gain.
	sharedFrom = 2e7
)

// UseCores lets runners run at the same time, on so many cores in all.
func (r *Race) UseCores(n int) { r.cores = max(n, 1) }

// allot grants the cores. The runners whose turn it is get one each. What is left
// goes to them as they can use it, and then to those that are not far behind.
func (r *Race) allot() {
	if len(r.ranked) == 0 {
		return
	}
	r.sort()
	free, least := r.cores, r.rank(r.ranked[0])
	if r.over {
		free = 0
	} else if r.done < sharedFrom {
		free = 1
	}
	shared := free > 1
	for _, l := range r.ranked {
		if l.cores = 0; l.running && free > 0 && r.rank(l) <= lead*least {
			l.cores, free = 1, free-1
		}
	}
	if first := r.ranked[0]; first.cores == 0 && free > 0 {
		first.cores, free = 1, free-1
	}
	for _, inTurn := range [2]bool{true, false} {
		for _, l := range r.ranked {
			if shared && l.cores > 0 == inTurn && r.rank(l) <= spareLead*least {
				free -= l.take(free)
			}
		}
	}
	for _, l := range r.ranked {
		if crew := l.runner.Crew; crew != nil && l.cores > 0 && r.cores > 1 {
			crew.grant(l.cores)
		}
	}
}

// sort mends the order by rank, which a report hardly changes.
func (r *Race) sort() {
	for i := 1; i < len(r.ranked); i++ {
		for j := i; j > 0 && r.rank(r.ranked[j]) < r.rank(r.ranked[j-1]); j-- {
			r.ranked[j], r.ranked[j-1] = r.ranked[j-1], r.ranked[j]
		}
	}
}

// take gives a lane as many more of the free cores as it can use, and returns their number.
func (l *lane) take(free int) int {
	wanted := max(l.runner.Threads, 1)
	if l.runner.Crew != nil {
		wanted = l.runner.Crew.wanted()
	} else if l.cores == 0 && wanted > free {
		return 0 // its threads would crowd those whose turn it is
	}
	more := min(wanted-l.cores, free)
	l.cores += more
	return more
}

func (l *lane) busyThreads() int {
	if l.runner.Crew != nil {
		return max(int(l.runner.Crew.busy.Load()), 1)
	}
	return 1
}

// unattended returns a lane that has cores and does not run yet, or nil.
func (r *Race) unattended() *lane {
	for _, l := range r.ranked {
		if l.cores > 0 && !l.running {
			return l
		}
	}
	return nil
}

func (r *Race) withdraw(l *lane) {
	l.Quit, r.ranked = l.err, slices.DeleteFunc(r.ranked, func(other *lane) bool { return other == l })
	if l == r.favourite {
		r.favourite = nil
	}
}
