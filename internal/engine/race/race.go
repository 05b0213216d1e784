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

	members *[]Standing // of a team
}

// Team returns a runner that races its members among themselves. Work on those that
// fall behind counts against it, times a penalty, so that many poor plans get no
// more time than one.
func Team(penalty float64, members ...Runner) Runner {
	team := Runner{Left: math.Inf(1), members: new([]Standing)}
	for _, member := range members {
		team.Left = min(team.Left, member.Left)
	}
	team.Run = func(meter Meter) (err error) {
		*team.members, err = run(meter, penalty, members)
		return err
	}
	return team
}

// Standing is how a runner fared.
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
	resume func() (struct{}, bool)
	stop   func()
	err    error
}

func (l *lane) rank() Cost {
	if l.resume == nil {
		return l.Left
	}
	return min(max(l.Left, l.Done*leastTrust), l.Done*mostTrust)
}

type race struct {
	lanes      []lane
	outer      Meter
	penalty    float64
	done, most Cost // by all, and by the one that has done most
	second     Cost // the rank of the best runner that is waiting
}

// Run always gives the turn to the runner with the least work left, until one has
// the answer. It reports all their work to outer.
func Run(outer Meter, runners ...Runner) ([]Standing, error) {
	return run(outer, 0, runners)
}

func run(outer Meter, penalty float64, runners []Runner) ([]Standing, error) {
	r := &race{lanes: make([]lane, len(runners)), outer: outer, penalty: penalty}
	for i, runner := range runners {
		r.lanes[i].Standing = Standing{Name: runner.Name, Left: runner.Left}
	}
	err := r.run(runners)
	var standings []Standing
	for i, runner := range runners {
		if runner.members != nil {
			standings = append(standings, *runner.members...)
		} else {
			standings = append(standings, r.lanes[i].Standing)
		}
	}
	return standings, err
}

func (r *race) run(runners []Runner) error {
	err := formula.ErrTooLarge
	for i := r.next(); i >= 0; i = r.next() {
		l := &r.lanes[i]
		if l.resume == nil {
			l.resume, l.stop = iter.Pull(func(yield func(struct{}) bool) { l.err = runners[i].Run(r.meter(l, yield)) })
			defer l.stop()
		}
		if _, waiting := l.resume(); waiting {
			continue
		}
		if err = l.err; !errors.Is(err, formula.ErrTooLarge) {
			l.Won = err == nil
			break
		}
		l.Quit = err
	}
	return err
}

// next returns the lane whose turn it is, or -1 if all have quit.
func (r *race) next() int {
	best, first := -1, math.Inf(1)
	r.second = first
	for i := range r.lanes {
		switch rank := r.lanes[i].rank(); {
		case r.lanes[i].Quit != nil:
		case best < 0 || rank < first:
			best, first, r.second = i, rank, first
		default:
			r.second = min(r.second, rank)
		}
	}
	return best
}

func (r *race) meter(l *lane, yield func(struct{}) bool) Meter {
	var verdict error
	return func(done, left Cost) error {
		if verdict != nil {
			return verdict
		}
		l.Done, l.Left, r.done = l.Done+done, left, r.done+done
		r.most = max(r.most, l.Done)
		if verdict = r.outer(done, max(min(l.rank(), r.second), r.most)+r.penalty*(r.done-r.most)); verdict == nil && l.rank() > lead*r.second && !yield(struct{}{}) {
			verdict = errLost
		}
		return verdict
	}
}
