// Package race lets several ways to one answer take turns, so that a wrong
// guess at the best costs a constant factor and never the answer.
//
// Turns go by counted work and not by the clock, so the same way always wins.
package race

import (
	"errors"
	"iter"
	"math"

	"github.com/cfsat/cfsat/formula"
)

// Cost is work, in nanoseconds of a typical machine.
type Cost = float64

// Meter is told the work done since it was last called, and the work that seems
// to be left. It returns when it is the caller's turn again, or with the error
// with which the caller must give up.
type Meter func(done, left Cost) error

// Runner is one way to the answer.
type Runner struct {
	Name string
	Left Cost // the estimate before it starts

	// Run returns nil if it has the answer. An error that wraps
	// formula.ErrTooLarge leaves the race to the others; any other ends it.
	Run func(Meter) error

	Certain   bool // its estimates are neither clamped nor handicapped
	Preferred bool // it is the favourite unless another has done clearly more

	team *Race
}

// Standing is how a runner fares.
type Standing struct {
	Name       string
	Done, Left Cost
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

// A turn lasts until the runner is behind by this factor, so that equals do not alternate.
const lead = 1.25

var errLost = errors.New("another runner has won")

type lane struct {
	Standing
	runner Runner
	resume func() (struct{}, bool) // nil while the runner is at its start
	stop   func()
	err    error
}

// estimate returns the work that the lane has left, as far as that is believed.
func (l *lane) estimate() Cost {
	if l.resume == nil || l.runner.Certain {
		return l.Left
	}
	return min(max(l.Left, l.Done*leastTrust), l.Done*mostTrust)
}

// Race always gives the turn to the runner with the least work left, until one has the answer.
type Race struct {
	lanes   []lane
	outer   Meter
	penalty float64

	long      Cost // see CommitAfter
	favourite *lane

	done, most         Cost // by all, and by the one that has done most
	nextRank, nextLeft Cost // the least among those that wait
}

// New returns a race that has not begun.
func New(runners ...Runner) *Race {
	r := &Race{lanes: make([]lane, len(runners)), long: math.Inf(1)}
	for i, runner := range runners {
		r.lanes[i] = lane{Standing: Standing{Name: runner.Name, Left: runner.Left}, runner: runner}
	}
	return r
}

// Run is New and Race.Run in one.
func Run(outer Meter, runners ...Runner) ([]Standing, error) {
	r := New(runners...)
	err := r.Run(outer)
	return r.Standings(), err
}

// Team returns a runner that races its members among themselves. Work on those that
// fall behind counts against it, times a penalty, so that many poor plans get no
// more time than one.
func Team(penalty float64, members ...Runner) Runner {
	r := New(members...)
	r.penalty = penalty
	team := Runner{Left: math.Inf(1), Run: r.Run, team: r}
	for _, member := range members {
		team.Left = min(team.Left, member.Left)
	}
	return team
}

// Later returns a team that is formed, at a cost, only if it gets a turn.
func Later(cost Cost, form func() Runner) Runner {
	view := New()
	return Runner{Left: cost, team: view, Run: func(meter Meter) error {
		team := form()
		if view.lanes = team.team.lanes; len(view.lanes) == 0 {
			return formula.ErrTooLarge
		}
		if err := meter(cost, team.Left); err != nil {
			return err
		}
		return team.Run(meter)
	}}
}

// Scaled returns the runner with its estimates multiplied by a factor, which may
// depend on its work so far.
func (r Runner) Scaled(factor func(done Cost) float64) Runner {
	run := r.Run
	r.Left, r.Run = r.Left*factor(0), func(meter Meter) error {
		total := Cost(0)
		return run(func(done, left Cost) error {
			total += done
			return meter(done, left*factor(total))
		})
	}
	return r
}

// Standings returns those of all runners, and for a team those of its members.
func (r *Race) Standings() (all []Standing) {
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
	err := formula.ErrTooLarge
	for l := r.next(); l != nil; l = r.next() {
		if r.stopStragglers(l); l.resume == nil {
			l.resume, l.stop = iter.Pull(r.course(l))
			defer l.stop()
		}
		if _, waiting := l.resume(); waiting {
			continue
		}
		if err = l.err; !errors.Is(err, formula.ErrTooLarge) {
			l.Won = err == nil
			break
		}
		if l.Quit = err; l == r.favourite {
			r.favourite = nil
		}
	}
	return err
}

// next returns the lane whose turn it is, or nil if all have quit.
func (r *Race) next() (best *lane) {
	r.nextRank, r.nextLeft = math.Inf(1), math.Inf(1)
	for i := range r.lanes {
		waits := &r.lanes[i]
		if waits.Quit != nil {
			continue
		}
		if best == nil || r.rank(waits) < r.rank(best) {
			best, waits = waits, best
		}
		if waits != nil {
			r.nextRank, r.nextLeft = min(r.nextRank, r.rank(waits)), min(r.nextLeft, waits.Left)
		}
	}
	return best
}

// course runs a lane's runner, and yields at the end of each turn.
func (r *Race) course(l *lane) iter.Seq[struct{}] {
	return func(yield func(struct{}) bool) {
		var verdict error
		l.err = l.runner.Run(func(done, left Cost) error {
			if verdict != nil {
				return verdict
			}
			l.Done, l.Left, r.done = l.Done+done, left, r.done+done
			if r.most = max(r.most, l.Done); r.favourite == nil || l.claim() > r.favourite.claim() {
				r.favourite = l
			}
			verdict = r.outer(done, max(min(left, r.nextLeft), r.most)+r.penalty*(r.done-r.most))
			if verdict == nil && r.rank(l) > lead*r.nextRank && !yield(struct{}{}) {
				verdict = errLost
			}
			return verdict
		})
	}
}
