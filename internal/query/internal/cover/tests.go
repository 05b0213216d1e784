package cover

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cfsat/cfsat/formula"
)

// Tests is a list of tests, each of which gives values to some or all of the shown variables.
type Tests struct {
	shown  []formula.Var
	places []option // by variable: the option that it is true, or -1 if it is hidden
	rows   []*row   // whose columns are the shown variables
}

// NewTests returns an empty list.
func NewTests(vars *formula.Vars) *Tests {
	t := &Tests{shown: vars.Shown(), places: make([]option, vars.Len())}
	for v := range t.places {
		t.places[v] = -1
	}
	for place, v := range t.shown {
		t.places[v] = option(2 * place)
	}
	return t
}

// Add adds a test, less its hidden variables. It reports whether the test has a value for each shown one.
func (t *Tests) Add(literals []formula.Lit) (whole bool) {
	r := &row{options: setOf(2 * len(t.shown))}
	for _, l := range literals {
		if o := t.places[l.Var()]; o >= 0 {
			r.options.add(o + option(l&1))
		}
	}
	t.rows = append(t.rows, r)
	return r.options.size() >= len(t.shown)
}

// ImpossibleTest is the index of a test that no model has.
type ImpossibleTest int

func (i ImpossibleTest) Error() string { return fmt.Sprintf("no model has test %d", i+1) }

// begin makes a row of each test, with values from the solver for the variables that it leaves open.
func (s *suite) begin(tests *Tests) error {
	given := suite{columns: tests.shown}
	for i, r := range tests.rows {
		var literals []formula.Lit
		for o := range r.options.from(0) {
			literals = append(literals, given.literal(o))
		}
		if !s.solve(literals, unlimited) || s.ctx.Err() != nil {
			return cmp.Or[error](context.Cause(s.ctx), ImpossibleTest(i))
		}
		s.add(s.lastModel())
	}
	s.pinned = len(s.rows)
	return nil
}

// Combinations counts the sets of that many literals that some test has.
func (t *Tests) Combinations(ctx context.Context, strength int) (int64, error) {
	s := &suite{ctx: ctx, columns: t.shown, strength: min(strength, len(t.shown))}
	if s.strength == 0 {
		return int64(min(len(t.rows), 1)), nil
	}
	if err := s.checkSize(); err != nil {
		return 0, err
	}
	occurring := s.newSet()
	for _, r := range t.rows {
		occurring.addAll(r.options)
	}
	ways := [MaxStrength + 1]int64{1} // to choose each number of those options from the columns so far
	for column := range option(len(t.shown)) {
		before := ways
		for _, o := range []option{2 * column, 2*column + 1} {
			for size := 1; size <= s.strength && occurring.has(o); size++ {
				ways[size] += before[size-1]
			}
		}
	}
	n := ways[s.strength]
	for g := range s.gaps(occurring, &t.rows) {
		n -= int64(g.lasts.size())
	}
	return n, context.Cause(ctx)
}
