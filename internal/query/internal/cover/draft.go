package cover

import (
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// Draft is a cover as far as it has come. It stays as it is while the work goes on.
type Draft struct {
	Models Models
	Size   int
	// Coverage is the share of the possible combinations that it has: 1 once it
	// has all, and before that an estimate from a sample, which is always less.
	Coverage float64
}

// poll is a sample of the combinations of shown literals that propagation allows.
type poll struct {
	size    int
	missing [][]formula.Lit // a literal's variable is its place among the shown ones
}

// pollSize puts an estimate within 1.6 points of the truth, 19 times in 20.
const pollSize = 4000

// drawPoll has a solver and dice of its own, so that it does not change the cover.
func (s *suite) drawPoll(solver *cdcl.Solver, strength int) (p poll) {
	for _, fact := range s.solver.Trail() {
		solver.Add(fact)
	}
	own, random := &suite{solver: solver}, rand.New(rand.NewPCG(0, 0))
	for attempt := 0; attempt < 10*pollSize && len(p.missing) < pollSize && s.ctx.Err() == nil; attempt++ {
		var literals []formula.Lit
		for len(literals) < min(strength, len(s.shown)) {
			l := formula.Lit(random.IntN(2 * len(s.shown)))
			if !slices.Contains(literals, l) && !slices.Contains(literals, l.Not()) {
				literals = append(literals, l)
			}
		}
		if !slices.ContainsFunc(literals, func(l formula.Lit) bool { return !own.decide(s.shown[l.Var()].Lit(!l.Negated())) }) {
			p.missing = append(p.missing, literals)
		}
		solver.Backtrack(0)
	}
	p.size = len(p.missing)
	return p
}

// add adds a row to the unfinished cover.
func (s *suite) add(r *row) {
	s.rows = append(s.rows, r)
	lacks := func(l formula.Lit) bool { return r.values.has(int32(l.Var())) == l.Negated() }
	s.poll.missing = slices.DeleteFunc(s.poll.missing, func(literals []formula.Lit) bool { return !slices.ContainsFunc(literals, lacks) })
	s.publish(s.poll.coverage())
}

func (p poll) coverage() float64 { return float64(p.size-len(p.missing)) / float64(p.size+1) }

// publish hands out the rows, which from then on may only be appended to.
func (s *suite) publish(coverage float64) {
	if s.report != nil {
		s.report(Draft{s.models(s.rows...), len(s.rows), coverage})
	}
}
