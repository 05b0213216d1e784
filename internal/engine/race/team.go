package race

import (
	"math"

	"github.com/cfsat/cfsat/formula"
)

// Team returns a runner that races its members among themselves. Work on those that
// fall behind counts against it, times a penalty, so that many poor plans get no
// more time than one.
func Team(penalty float64, members ...Runner) Runner {
	r := New(members...)
	r.penalty = penalty
	team := Runner{Left: math.Inf(1), team: r, Run: func(meter Meter) error {
		r.lineUp(members) // again, if it was stopped
		return r.Run(meter)
	}}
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
		if len(team.team.lanes) == 0 {
			return formula.ErrTooLarge
		}
		view.lineUp([]Runner{team})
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
