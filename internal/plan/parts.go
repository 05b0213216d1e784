package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/numbering"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
)

// compilation multiplies the values of a formula's independent parts.
type compilation[V any] struct {
	Options
	ctx     context.Context
	algebra algebra.Algebra[V]

	// tableThreads find the states of tables, and compile parts ahead. A grammar has them although its
	// Threads is 1: neither depends on them, but the plan that wins and the rules of a search would.
	tableThreads int

	// For a grammar over a support:
	mayOmit    func(formula.Var) bool
	numberings []*numbering.Numbering

	// patience, if set, is the work past which a part is left as hard, and not searched.
	patience race.Cost
	meter    race.Meter // is told of all work

	variables, finished int // for progress
}

func (o Options) threads() int { return cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0)) }

func newCompilation[V any](ctx context.Context, f *formula.Formula, a algebra.Algebra[V], options Options) *compilation[V] {
	options.Engine = cmp.Or(options.Engine, Auto)
	options.CacheBytes = cmp.Or(options.CacheBytes, DefaultCacheBytes)
	options.Threads = options.threads()
	return &compilation[V]{Options: options, ctx: ctx, algebra: a, variables: f.Vars().Len(), meter: race.MeterOf(ctx)}
}

// recording reports whether the values are rules, which are never freed.
func (c *compilation[V]) recording() bool {
	_, is := any(c.algebra).(*rules.Recorder)
	return is
}

func (c *compilation[V]) question() reduce.Question {
	return reduce.Question{Assume: c.Assume, Indifferent: c.algebra.Indifferent, MayOmit: c.mayOmit, KeepParities: c.Engine == Pushdown || c.Engine == Search}
}

func (c *compilation[V]) reduce(f *formula.Formula) (*reduce.Reduction, error) {
	if !slices.Contains([]Engine{Auto, Pushdown, Tables, Search}, c.Engine) {
		return nil, fmt.Errorf("unknown engine %q", c.Engine)
	}
	return reduce.New(c.ctx, f, c.question())
}

func (c *compilation[V]) run(f *formula.Formula) (value V, err error) {
	r, err := c.reduce(f)
	if err != nil {
		return value, err
	}
	return c.evaluateWithBounds(r)
}

// evaluate returns the value of a reduction, less the parts that outlast the compilation's patience.
func (c *compilation[V]) evaluate(r *reduce.Reduction) (value V, hard []*reduce.Part, err error) {
	if len(r.Pivots) > 0 && c.Report != nil {
		c.Report(Part{Path: byElimination, Variables: len(r.Pivots), Satisfiable: true, Reason: "only parities mention these variables"})
	}
	factors := []V{c.algebra.Word(r.Fixed, r.Free)}
	c.finished = len(r.Fixed) + len(r.Free)
	plan, stop := c.planning(r.Parts)
	defer stop()
	for _, part := range r.Parts {
		result, err := plan(part)
		if errors.Is(err, errNotQuick) {
			hard = append(hard, part)
			continue
		} else if err != nil {
			return value, nil, err
		}
		if result.Variables = len(part.Formula().Outer); c.Report != nil {
			c.Report(result.Part)
		}
		if part.Release(); !result.Satisfiable {
			return c.algebra.Zero(), nil, nil
		}
		factors, c.finished = append(factors, result.value), c.finished+result.Variables
	}
	return algebra.Product(c.algebra, factors), hard, nil
}
