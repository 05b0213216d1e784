package cover

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// batch is how many combinations are held at a time.
const batch = 1 << 19

// sketch adds rows for samples of the missing combinations, since rows that were built for one
// batch after another would each serve few columns. It reports whether a batch now holds all that is missing.
//
// It gives up where half as many rows again leave most of that missing. This is so with large groups
// of alternatives, whose pairs need a row each: 37,327 in automotive02.
func (s *suite) sketch() (few bool) {
	const prefixes, manyRows, stalled = 1 << 7, 100, 0.7
	all, g, before := s.allOptions(), s.newGap(), math.Inf(1)
	for s.ctx.Err() == nil {
		var sample []combination
		drawn := 0
		for ; drawn < prefixes && len(sample) <= batch && (drawn == 0 || s.strength > 1); drawn++ {
			rows := s.rows
			for i := range g.prefix {
				g.prefix[i] = option(s.random.IntN(2 * len(s.columns)))
				rows = s.appendHaving(nil, rows, g.prefix[i])
			}
			if s.lacking(g.lasts, all, 0, rows) {
				sample = s.appendPossible(sample, g)
			}
		}
		// A combination can be met from each of its prefixes.
		missing := float64(len(sample)) / float64(drawn) * s.combinations(s.strength-1) / float64(s.strength)
		if few = len(sample) < batch && missing < batch; few || !s.stored && len(s.rows) > manyRows && missing > stalled*before {
			return few
		}
		before = missing
		s.addRows(sample, 1+len(s.rows)/2)
	}
	return false
}

// complete adds rows until no possible combination is missing. Each row costs a pass over those that
// are held, so unless they are few, it holds about as many as there are options.
func (s *suite) complete(few bool) {
	var missing []combination
	held, rows, known := 2*len(s.columns), &s.rows, 0
	if few {
		held, rows = batch, new(s.rows)
	}
	flush := func() {
		for _, r := range s.rows[known:] {
			missing = s.without(missing, r)
		}
		s.addRows(missing, len(missing))
		missing = missing[:0]
	}
	for g := range s.gaps(s.allOptions(), rows) {
		if len(missing) == 0 {
			known = g.rows
		}
		if missing = s.appendPossible(missing, g); len(missing) > held {
			flush()
		}
	}
	flush()
}

// appendPossible adds those of a gap's combinations that propagation from its prefix does not refute.
func (s *suite) appendPossible(combinations []combination, g gap) []combination {
	if s.solver.Backtrack(0); !s.try(g.prefix...) {
		return combinations
	}
	for o := range g.lasts.from(0) {
		if s.solver.Value(s.literal(o)) != cdcl.False {
			combinations = append(combinations, g.with(o))
		}
	}
	return combinations
}

// addRows adds up to that many, each for the first possible combination that is left.
func (s *suite) addRows(missing []combination, most int) {
	s.shuffle(missing)
	for most > 0 && len(missing) > 0 && s.ctx.Err() == nil {
		r := s.rowFor(missing[0][:s.strength], missing)
		if r == nil {
			missing = missing[1:]
			continue
		}
		s.add(r)
		missing, most = s.without(missing, r), most-1
	}
}

// rowFor returns nil if the required options are impossible. To ask that first costs a third
// of a row, so it waits until propagation has once let through more than it should.
func (s *suite) rowFor(required []option, wanted []combination) *row {
	if !s.stored && !s.misled {
		if r := s.pack(required, wanted, nil); r != nil {
			return r
		}
		s.misled = true
	}
	if !s.possible(required) {
		return nil
	}
	return s.pack(required, wanted, s.lastModel())
}

// possible looks for a model with the options. If there is none, propagation knows from then on.
func (s *suite) possible(options []option) bool {
	literals := s.literals(options)
	if s.solve(literals, unlimited) {
		return true
	}
	if s.ctx.Err() == nil {
		for i, l := range literals {
			literals[i] = l.Not()
		}
		s.solver.Add(literals...)
	}
	return false
}

func (s *suite) shuffle(combinations []combination) {
	s.random.Shuffle(len(combinations), func(i, j int) { combinations[i], combinations[j] = combinations[j], combinations[i] })
}

// without deletes the combinations that a row has.
func (s *suite) without(combinations []combination, r *row) []combination {
	s.steps += int64(len(combinations))
	return slices.DeleteFunc(combinations, func(c combination) bool { return r.options.hasAll(c[:s.strength]) })
}
