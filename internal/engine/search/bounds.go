package search

import (
	"context"
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/memo"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A search that leaves components out still proves something: each weighs at least
// as much as the one model that is known, and at most what its clauses allow at a glance.
//
// The search goes over the same tree again and again, in two kinds of round. One goes
// depth first until its time is up, which finds many models. The other leaves out the
// paths that can add less than a falling cutoff, which closes the gap on a rare event.

// Range has a weight between its ends, but for rounding.
type Range struct {
	Low, High algebra.Float
	open      bool // something was left out
}

// Within returns the part of r that is in another range.
func (r Range) Within(other Range) Range {
	if other.Low.Cmp(r.Low) > 0 {
		r.Low = other.Low
	}
	if other.High.Cmp(r.High) < 0 {
		r.High = other.High
	}
	return r
}

// ranges is the algebra of Range.
type ranges struct{ *algebra.Rounded }

func (ranges) Zero() Range { return Range{} }

func (ranges) Add(a, b Range) Range {
	return Range{a.Low.Add(b.Low), a.High.Add(b.High), a.open || b.open}
}

func (ranges) Mul(a, b Range) Range {
	return Range{a.Low.Mul(b.Low), a.High.Mul(b.High), a.open || b.open}
}

func (r ranges) Word(fixed []Lit, free []Var) Range {
	weight := r.Rounded.Word(fixed, free)
	return Range{Low: weight, High: weight}
}

// rare is the chance below which a literal or a component counts as a rare event.
const rare = 0.2

// sketch is what is known of a component that is not finished.
type sketch struct {
	Range
	first  Lit           // its decision, which stays the same
	total  algebra.Float // of all its assignments
	gap    float64       // between its ends, as a part of that
	detail float64       // the most that its share has been, as a multiple of the cutoff
}

type bounder struct {
	worker[Range]
	needs
	weights  []algebra.Float // of each literal
	sums     []algebra.Float // of each variable, or 1 if it is hidden
	sketches *memo.Cache[*sketch]
	cutoff   float64 // 0 in a round that goes depth first
	heaviest float64 // the most that a path below the cutoff could add

	opened, deadline int64 // components that were decided for the first time
}

// Bound tells of ever tighter ranges of the clauses' weight, until the meter ends it or they close.
func Bound(ctx context.Context, p *reduce.Clauses, a *algebra.Rounded, cacheBytes int64, meter race.Meter, tell func(Range)) error {
	const decompositionSteps = 1 << 20
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	work := newWorkMeter(meter, race.NewCrew(1), p, stop)
	if err := p.Reduce(ctx, reduce.ForBounds); err != nil {
		return err
	} else if p.Unsatisfiable {
		tell(Range{})
		return nil
	}
	r := newRun(newPlanner(p, decompositionSteps), ranges{a}, Options[Range]{CacheBytes: cacheBytes / 2, Progress: func(float64) {}}, work)
	r.nextImprovement, r.nextDeepening = math.MaxInt64, math.MaxInt64
	newBounder(r, a).tighten(tell)
	return r.err
}

// tighten takes both kinds of round in turn. The kind that narrowed the range more gets longer ones.
func (b *bounder) tighten(tell func(Range)) {
	const shortest, deep, heavy = 16, 0, 1
	cutoffs, gains, width := [2]float64{deep: 0, heavy: 1}, [2]float64{}, math.Inf(1)
	for kind := heavy; ; kind = 1 - kind {
		length := b.opened / 32
		if gains[kind] >= gains[1-kind] {
			length *= 6
		}
		b.cutoff, b.deadline, b.heaviest = cutoffs[kind], b.opened+shortest+length, 0
		begun, whole := b.opened, b.fromTheTop()
		if b.stopped {
			return
		}
		if tell(whole); !whole.open {
			return
		}
		if kind == heavy && !b.late() {
			cutoffs[heavy] = max(min(b.heaviest, b.cutoff)/4, math.SmallestNonzeroFloat64)
		}
		if narrower := whole.High.Log2() - whole.Low.Log2(); narrower <= width {
			gains[kind], width = min(width-narrower, 64)/float64(b.opened-begun+1)/2+gains[kind]/2, narrower
		}
	}
}

func newBounder(r *run[Range], a *algebra.Rounded) *bounder {
	const sketchBytes = 112
	b := &bounder{worker: worker[Range]{run: r}, sketches: memo.New(r.CacheBytes, 1, func(*sketch) int { return sketchBytes })}
	b.instead = b.bound
	b.takeUp(r.latest.Load())
	for v, variable := range b.Variables {
		yes, no := a.Word(b.Spell(nil, Var(v).Lit(true)), nil), a.Word(b.Spell(nil, Var(v).Lit(false)), nil)
		sum, chances := yes.Add(no), [2]float64{1, 1}
		if variable.Hidden || b.kinds[v] == defined {
			sum = algebra.FloatOne
		} else if !sum.IsZero() {
			for i, weight := range [2]algebra.Float{yes, no} {
				chances[i] = weight.Over(sum)
			}
		}
		b.weights, b.sums, b.chances = append(b.weights, yes, no), append(b.sums, sum), append(b.chances, chances[:]...)
	}
	b.of = make([]need, len(b.chances))
	return b
}

func (b *bounder) late() bool { return b.opened > b.deadline }

// unexplored returns what is known at once of a component that the solver's model satisfies.
func (b *bounder) unexplored(c *component) *sketch {
	r := Range{algebra.FloatOne, algebra.FloatOne, true}
	for _, v := range c.vars {
		r.Low, r.High = r.Low.Mul(b.weights[v.Lit(b.solver.Model()[v])]), r.High.Mul(b.sums[v])
	}
	b.work += int64(len(c.vars))
	s, needed := &sketch{total: r.High, first: b.guide.choose(&b.splitter, c)}, b.ofAll(&b.splitter, c)
	if needed.chance < rare && b.chances[needed.lead] < rare {
		s.first = needed.lead // it leads straight to heavy models, and without it the rest weighs less
	} else if b.chances[s.first] < b.chances[s.first.Not()] {
		s.first = s.first.Not()
	}
	r.High = r.High.Mul(algebra.FromFloat(needed.chance))
	s.narrow(r)
	return s
}

func (s *sketch) narrow(r Range) {
	if s.Range = r; !s.total.IsZero() {
		s.gap = r.High.Over(s.total) - r.Low.Over(s.total)
	}
}

// bound takes the place of count. share is the part of all assignments' weight that leads here.
func (b *bounder) bound(c *component, share float64, depth int) Range {
	const worthAnotherLook = 2
	s, known := b.sketches.Get(c.key)
	if !known {
		s = b.unexplored(c)
	}
	if b.late() {
		return s.Range
	}
	if worth := share * min(s.gap, 1/(worthAnotherLook*s.detail)); b.cutoff > 0 && worth < b.cutoff {
		b.heaviest = max(b.heaviest, worth)
		return s.Range
	}
	if !known {
		b.opened++
	}
	modelFits := b.solver.Model()[s.first.Var()] != s.first.Negated()
	sum := b.algebra.Add(b.under(c, s.first, modelFits, share, depth), b.under(c, s.first.Not(), false, share, depth))
	if b.stopped {
		return sum
	}
	if !sum.open {
		b.cache.Put(c.key, sum, memo.Costly)
		return sum
	}
	if s.narrow(sum.Within(s.Range)); b.cutoff > 0 && !b.late() {
		s.detail = share / b.cutoff
	}
	if !known {
		b.sketches.Put(c.key, s, memo.Costly)
	}
	return s.Range
}

// under returns the range of a component with one more literal.
func (b *bounder) under(c *component, l Lit, modelFits bool, share float64, depth int) Range {
	if b.shouldStop() {
		return Range{}
	}
	level, assigned := b.solver.Level(), len(b.solver.Trail())
	defer b.solver.Backtrack(level)
	if b.solver.Decide(l); !b.solver.Propagate() {
		b.solver.Learn()
		return Range{}
	}
	for _, implied := range b.solver.Trail()[assigned:] {
		if _, inside := slices.BinarySearch(c.vars, implied.Var()); inside {
			share *= b.chances[implied]
		}
	}
	if model := b.solver.Model(); !modelFits { // so the next model is a heavy one
		for _, v := range c.vars {
			model[v] = model[v] != (b.chances[v.Lit(model[v])] < rare)
		}
	}
	value, _ := b.branch(c, modelFits, share, depth)
	return value
}
