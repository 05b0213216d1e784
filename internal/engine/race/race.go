// Package race lets several ways to one answer take turns, so that a wrong
// guess at the best costs a constant factor and never the answer.
//
// Turns go by counted work and not by the clock, so on one core the same way always wins.
package race

import (
	"errors"
	"iter"
	"math"
	"sync"

	"github.com/cfsat/cfsat/formula"
)

// Cost is work, in nanoseconds of processor time on a typical machine. The work of threads adds up.
type Cost = float64

// Meter is told the work done since it was last called, and the work that seems
// to be left. It returns when it is the caller's turn again, or with the error
// with which the caller must give up. One thread at a time may call it.
type Meter func(done, left Cost) error

// Runner is one way to the answer.
type Runner struct {
	Name string
	Left Cost // the estimate before it starts

	// Run returns nil if it has the answer. An error that wraps
	// formula.ErrTooLarge leaves the race to the others; any other ends it.
	Run func(Meter) error

	Certain bool  // its estimates are neither clamped nor handicapped
	Threads int   // that it uses whenever it runs, if several
	Crew    *Crew // or its threads, if it can do with the cores that it is granted

	team *Race
}

// Standing is how a runner fares.
type Standing struct {
	Name       string
	Done, Left Cost
	Span       Cost // the time that Done takes if each of its threads has a core
	Won        bool
	Quit       error // why it left the race, if it did
}

// An estimate is believed only within these multiples of the work done. So a
// runner that is always nearly there cannot hold up the others for ever, and one
// that starts badly still gets a share.
const (
	leastTrust = 1.0 / 8
	mostTrust  = 256
)

var errLost = errors.New("another runner has won")

type lane struct {
	Standing
	runner Runner
	resume func() (struct{}, bool) // nil while the runner is at its start
	stop   func()
	err    error

	cores   int // that it is granted now
	running bool
}

// estimate returns the work that the lane has left, as far as that is believed.
func (l *lane) estimate() Cost {
	if l.resume == nil || l.runner.Certain {
		return l.Left
	}
	return min(max(l.Left, l.Done*leastTrust), l.Done*mostTrust)
}

// Race gives the turn to the runners with the least work left, until one has the answer.
type Race struct {
	penalty float64
	long    Cost // see CommitAfter
	cores   int  // see UseCores

	telling sync.Mutex // is held while outer is called
	outer   Meter
	helpers sync.WaitGroup

	mutex sync.Mutex // guards the state, and is not held while a runner runs
	state
}

type state struct {
	lanes      []lane
	ranked     []*lane // those that have not quit, the next to run first
	favourite  *lane   // the one that has done most
	done, most Cost    // by all, and by the one that has done most
	over       bool
	err        error
}

// New returns a race that has not begun.
func New(runners ...Runner) *Race {
	r := &Race{long: math.Inf(1), cores: 1}
	r.lineUp(runners)
	return r
}

func (r *Race) lineUp(runners []Runner) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.state = state{lanes: make([]lane, len(runners)), ranked: make([]*lane, len(runners)), err: formula.ErrTooLarge}
	for i, runner := range runners {
		r.lanes[i], r.ranked[i] = lane{Standing: Standing{Name: runner.Name, Left: runner.Left}, runner: runner}, &r.lanes[i]
	}
}

// Run is New and Race.Run in one.
func Run(outer Meter, runners ...Runner) ([]Standing, error) {
	r := New(runners...)
	err := r.Run(outer)
	return r.Standings(), err
}

// Standings returns those of all runners, and for a team those of its members.
func (r *Race) Standings() (all []Standing) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, l := range r.lanes {
		if l.runner.team != nil {
			all = append(all, l.runner.team.Standings()...)
		} else {
			all = append(all, l.Standing)
		}
	}
	return all
}

// Run runs the race, and tells outer of all work.
func (r *Race) Run(outer Meter) error {
	r.outer = outer
	r.takeTurns()
	r.helpers.Wait()
	for i := range r.lanes {
		if l := &r.lanes[i]; l.resume != nil {
			l.stop()
		}
	}
	return r.err
}

// takeTurns runs one lane after another, while there is one that has a core and no thread.
func (r *Race) takeTurns() {
	for l := r.beginTurn(); l != nil; l = r.beginTurn() {
		_, waiting := l.resume()
		r.endTurn(l, waiting)
	}
}

func (r *Race) beginTurn() *lane {
	r.stopStraggler()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.allot()
	l := r.unattended()
	if l == nil {
		return nil
	}
	if l.running = true; l.resume == nil {
		l.resume, l.stop = iter.Pull(r.course(l))
	}
	return l
}

func (r *Race) endTurn(l *lane, waiting bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if l.running = false; waiting || r.over {
		return
	}
	if r.err = l.err; errors.Is(l.err, formula.ErrTooLarge) {
		r.withdraw(l)
	} else {
		l.Won, r.over = l.err == nil, true
	}
}

// course runs a lane's runner, and yields at the end of each turn.
func (r *Race) course(l *lane) iter.Seq[struct{}] {
	return func(yield func(struct{}) bool) {
		var verdict error
		l.err = l.runner.Run(func(done, left Cost) error {
			if verdict != nil {
				return verdict
			}
			allLeft, goesOn := r.record(l, done, left)
			r.telling.Lock()
			verdict = r.outer(done, allLeft)
			if r.telling.Unlock(); verdict == nil && !goesOn && !yield(struct{}{}) {
				verdict = errLost
			}
			return verdict
		})
	}
}

// record notes a lane's work. It returns what the race seems to have left, and whether the lane's turn goes on.
func (r *Race) record(l *lane, done, left Cost) (allLeft Cost, goesOn bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	l.Done, l.Left, l.Span, r.done = l.Done+done, left, l.Span+done/Cost(l.busyThreads()), r.done+done
	if r.most = max(r.most, l.Done); r.favourite == nil || l.Done > r.favourite.Done {
		r.favourite = l
	}
	for _, other := range r.ranked {
		left = min(left, other.Left)
	}
	if r.allot(); l.cores > 0 && r.unattended() != nil {
		r.helpers.Go(r.takeTurns)
	}
	return max(left, r.most) + r.penalty*(r.done-r.most), l.cores > 0
}
