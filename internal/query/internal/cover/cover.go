// Package cover finds few models that have, among them, every combination of t
// literals that any model has: a covering array under constraints.
//
// It needs no grammar, only a solver. Rows are built by packing into each as many
// missing combinations as propagation allows. Then one row at a time is given up,
// and its combinations are packed into the others. Combinations are never stored
// all together: they are worked out from the rows where they are needed.
package cover

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// MaxStrength is the most literals that a combination may have.
const MaxStrength = 6

// maxCombinations is about what can be looked at in an hour.
const maxCombinations = 1e12

// Options adjust a cover.
type Options struct {
	Strength int // from 1 to MaxStrength
	Seed     uint64
	Assume   []formula.Lit
	Start    *Tests      // if set, the cover begins with these
	Rough    bool        // spares the work of making the cover smaller
	Report   func(Draft) // if set, is told of each new row, once the cover has all of Start

	stored bool
}

// Models yields the models of a cover, and overwrites each with the next. It is nil if there is no model.
type Models = iter.Seq[[]formula.Lit]

// A column is a shown variable that is not known to be constant or to follow another.
// An option is a column with a value: twice its index, plus 1 for false.
type option = int32

// combination has options of distinct columns, as many as the strength.
type combination [MaxStrength]option

// row is a model.
type row struct {
	options set
	values  set // the places of the shown variables that are true
}

type suite struct {
	ctx      context.Context
	solver   *cdcl.Solver
	all      []formula.Var // of the solver
	shown    []formula.Var
	columns  []formula.Var
	strength int
	random   *rand.Rand
	rows     []*row
	// stored is set for a stored grammar, whose cover for a seed must stay what the releases have given.
	// It keeps its columns in random order, never gives the sketch up, and always asks before it packs.
	stored bool
	misled bool  // a combination that propagation allowed has given no row
	pinned int   // how many of the first rows were given, and must stay
	steps  int64 // work outside the solver
	poll   poll
	report func(Draft)
}

// find takes a function that returns a fresh solver of the clauses.
func find(ctx context.Context, load func() *cdcl.Solver, vars *formula.Vars, options Options) (Models, error) {
	solver := load()
	for _, l := range options.Assume {
		solver.Add(l)
	}
	s := &suite{ctx: ctx, solver: solver, all: cdcl.AllVars(solver.NumVars()), shown: vars.Shown(), stored: options.stored,
		random: rand.New(rand.NewPCG(options.Seed, 0))}
	if !s.solve(nil, unlimited) {
		return nil, context.Cause(ctx)
	}
	s.chooseColumns(options.Strength)
	s.strength = min(options.Strength, len(s.columns))
	if err := s.checkSize(); err != nil {
		return nil, err
	}
	s.poll = s.drawPoll(load(), options.Strength)
	if options.Start != nil {
		if err := s.begin(options.Start); err != nil {
			return nil, err
		}
	}
	if s.report = options.Report; s.pinned > 0 {
		s.publish(s.poll.coverage())
	}
	switch {
	case s.strength > 0:
		if s.complete(s.sketch()); ctx.Err() == nil && !options.Rough {
			s.shrink()
		}
	case s.pinned == 0 && s.solve(nil, unlimited):
		s.add(s.lastModel())
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return s.models(s.rows...), nil
}

func (s *suite) checkSize() error {
	if n := s.combinations(s.strength); n > maxCombinations {
		return fmt.Errorf("the cover is %w: %d variables make %.1e combinations of %d, more than the limit of %.0e; project on fewer, or lower the strength",
			formula.ErrTooLarge, len(s.columns), n, s.strength, maxCombinations)
	}
	return nil
}

func (s *suite) models(rows ...*row) Models {
	return func(yield func([]formula.Lit) bool) {
		model := make([]formula.Lit, len(s.shown))
		for _, r := range rows {
			for place, v := range s.shown {
				model[place] = v.Lit(r.values.has(int32(place)))
			}
			if !yield(model) {
				return
			}
		}
	}
}

// combinations returns how many there are of that many options.
func (s *suite) combinations(size int) float64 {
	n := 1.0
	for i := range size {
		n *= 2 * float64(len(s.columns)-i) / float64(i+1)
	}
	return n
}

func (s *suite) literal(o option) formula.Lit { return s.columns[o/2].Lit(o%2 == 0) }

// chooseColumns leaves out the variables that propagation shows to be constant or
// equivalent to another. What covers the rest covers them. Those that imply most come first:
// few models have them, so their combinations decide how many rows there must be.
func (s *suite) chooseColumns(strength int) {
	follows := make([]bool, len(s.all))
	impliedBy := make([]formula.Lit, 2*len(s.all)) // the last positive literal that did, plus 1
	reach := make([]int, len(s.all))
	for _, v := range s.shown {
		// Probing takes up to as long as covering pairs, so single literals go without.
		if follows[v] || strength == 1 || s.ctx.Err() != nil {
			continue
		}
		for _, l := range s.probe(v.Lit(true)) {
			impliedBy[l], reach[v] = v.Lit(true)+1, reach[v]+1
		}
		for _, l := range s.probe(v.Lit(false)) {
			follows[l.Var()] = follows[l.Var()] || l.Var() > v && impliedBy[l.Not()] == v.Lit(true)+1
		}
	}
	s.solver.Backtrack(0)
	for _, v := range s.shown {
		if !follows[v] && s.solver.Value(v.Lit(true)) == cdcl.Unassigned {
			s.columns = append(s.columns, v)
		}
	}
	s.random.Shuffle(len(s.columns), func(i, j int) { s.columns[i], s.columns[j] = s.columns[j], s.columns[i] })
	if !s.stored {
		slices.SortStableFunc(s.columns, func(u, v formula.Var) int { return reach[v] - reach[u] })
	}
}

// probe returns what a literal implies, and rules it out if that is a conflict.
func (s *suite) probe(l formula.Lit) []formula.Lit {
	s.solver.Backtrack(0)
	facts := len(s.solver.Trail())
	if !s.decide(l) {
		s.solver.Add(l.Not())
		return nil
	}
	return s.solver.Trail()[facts:]
}
