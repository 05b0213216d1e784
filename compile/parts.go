package compile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// compilation multiplies the values of a formula's independent parts.
type compilation[V any] struct {
	Options
	ctx     context.Context
	algebra algebra.Algebra[V]
	factors []V
	empty   bool // some part has no model

	// patience, if set, is the work past which a part is left as tangled, and not searched.
	patience race.Cost
	meter    race.Meter // is told of all work

	variables, finished int // for progress
}

func newCompilation[V any](ctx context.Context, f *formula.Formula, a algebra.Algebra[V], options Options) *compilation[V] {
	options.Engine = cmp.Or(options.Engine, Auto)
	options.CacheBytes = cmp.Or(options.CacheBytes, DefaultCacheBytes)
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	return &compilation[V]{Options: options, ctx: ctx, algebra: a, variables: f.Vars().Len(), meter: race.MeterOf(ctx)}
}

// recording reports whether the values are rules, which are never freed.
func (c *compilation[V]) recording() bool {
	_, is := any(c.algebra).(*rules.Recorder)
	return is
}

func evaluate[V any](ctx context.Context, f *formula.Formula, a algebra.Algebra[V], options Options) (V, error) {
	return newCompilation(ctx, f, a, options).evaluateWithBounds(f)
}

func (c *compilation[V]) evaluate(f *formula.Formula) (V, error) {
	if _, err := c.compileParts(f); err != nil || c.empty {
		return c.algebra.Zero(), err
	}
	return algebra.Product(c.algebra, c.factors), nil
}

// division is a formula's conjuncts, sorted by whether they were compiled.
type division struct {
	flat              *formula.Formula
	extractor         *rewrite.Extractor
	compiled, tangled []formula.Ref
}

// assumptions returns the assumed values, their shown literals, and false if they contradict each other.
func (c *compilation[V]) assumptions(vars *formula.Vars) (fixed map[formula.Var]bool, spoken []formula.Lit, possible bool, err error) {
	fixed, possible = map[formula.Var]bool{}, true
	for _, l := range c.Assume {
		value, known := fixed[l.Var()]
		switch {
		case int(l.Var()) >= vars.Len():
			return nil, nil, false, fmt.Errorf("the assumption %d is no literal of the formula", l.DIMACS())
		case known && value == l.Negated():
			possible = false
		case !known && vars.IsShown(l.Var()):
			spoken = append(spoken, l)
		}
		fixed[l.Var()] = !l.Negated()
	}
	return fixed, spoken, possible, nil
}

// divide puts in the assumptions, solves the parities that it can, accounts for the
// variables that then do not occur, and returns the groups that share no variable.
func (c *compilation[V]) divide(f *formula.Formula) (d division, groups [][]formula.Ref, err error) {
	fixed, spoken, possible, err := c.assumptions(f.Vars())
	if err != nil {
		return d, nil, err
	} else if !possible {
		f = f.WithRoot(formula.False)
	}
	f = rewrite.Flatten(rewrite.Fold(f, fixed), rewrite.Merging{Parities: true})
	if c.Engine == Auto || c.Engine == Tables {
		var pivots []formula.Var
		f, pivots = structure.EliminateParities(c.ctx, f, c.algebra.Indifferent)
		for _, v := range pivots {
			if fixed[v], d.compiled = true, append(d.compiled, v.Ref()); f.Vars().IsShown(v) {
				spoken = append(spoken, v.Lit(true))
			}
		}
		if len(pivots) > 0 && c.Report != nil {
			c.Report(Part{Path: byElimination, Variables: len(pivots), Satisfiable: true, Reason: "only parities mention these variables"})
		}
	}
	groups, unused := rewrite.Groups(f)
	free := slices.DeleteFunc(unused, func(v formula.Var) bool {
		_, assumed := fixed[v]
		return assumed || !f.Vars().IsShown(v)
	})
	c.factors, c.finished = append(c.factors, c.algebra.Word(spoken, free)), len(unused)
	d.flat, d.extractor = f, rewrite.NewExtractor(f)
	return d, groups, nil
}

func (c *compilation[V]) compileParts(f *formula.Formula) (division, error) {
	if !slices.Contains([]Engine{Auto, Pushdown, Tables, Search}, c.Engine) {
		return division{}, fmt.Errorf("unknown engine %q", c.Engine)
	}
	d, groups, err := c.divide(f)
	if err != nil {
		return d, err
	}
	// A small part without a model spares the large ones.
	slices.SortStableFunc(groups, func(a, b []formula.Ref) int { return len(a) - len(b) })
	for _, group := range groups {
		if c.empty {
			d.compiled = append(d.compiled, group...)
			continue
		}
		part := d.extractor.Extract(group)
		switch result, err := c.plan(part); {
		case errors.Is(err, errNotQuick):
			d.tangled = append(d.tangled, group...)
		case err != nil:
			return d, err
		default:
			result.Variables, d.compiled = len(part.Outer), append(d.compiled, group...)
			c.add(result)
		}
	}
	return d, nil
}

func (c *compilation[V]) add(result outcome[V]) {
	c.factors, c.empty, c.finished = append(c.factors, result.value), !result.Satisfiable, c.finished+result.Variables
	if c.Report != nil {
		c.Report(result.Part)
	}
}
