package compile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/cfsat/cfsat/compile/internal/search"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// compilation multiplies the values of a formula's independent parts.
type compilation[V any] struct {
	Options
	ctx     context.Context
	algebra algebra.Algebra[V]
	factors []V
	empty   bool // some part has no model

	variables, finished int // for progress
}

func newCompilation[V any](ctx context.Context, f *formula.Formula, a algebra.Algebra[V], options Options) *compilation[V] {
	options.Engine = cmp.Or(options.Engine, Auto)
	options.CacheBytes = cmp.Or(options.CacheBytes, DefaultCacheBytes)
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	return &compilation[V]{Options: options, ctx: ctx, algebra: a, variables: f.Vars().Len()}
}

func evaluate[V any](ctx context.Context, f *formula.Formula, a algebra.Algebra[V], options Options) (V, error) {
	c := newCompilation(ctx, f, a, options)
	d, err := c.compileNested(f)
	if err == nil && !c.empty && len(d.tangled) > 0 {
		// One search for all: it splits them again, and its threads share them out.
		err = c.search(d.extractor.Extract(d.tangled), 0)
	}
	if err != nil || c.empty {
		return a.Zero(), err
	}
	return algebra.Product(a, c.factors), nil
}

// division is a formula's conjuncts, sorted by whether they still need the search.
type division struct {
	flat            *formula.Formula
	extractor       *rewrite.Extractor
	nested, tangled []formula.Ref
}

// assume puts in the assumptions, and accounts for the variables that then do not occur.
func (c *compilation[V]) assume(f *formula.Formula) (*formula.Formula, [][]formula.Ref, error) {
	fixed := map[formula.Var]bool{}
	var spoken []formula.Lit
	for _, l := range c.Assume {
		value, known := fixed[l.Var()]
		switch {
		case int(l.Var()) >= f.Vars().Len():
			return nil, nil, fmt.Errorf("the assumption %d is no literal of the formula", l.DIMACS())
		case known && value == l.Negated():
			f = f.WithRoot(formula.False)
		case !known && f.Vars().IsShown(l.Var()):
			spoken = append(spoken, l)
		}
		fixed[l.Var()] = !l.Negated()
	}
	f = rewrite.Flatten(rewrite.Fold(f, fixed), rewrite.Merging{Parities: true})
	groups, unused := rewrite.Groups(f)
	free := slices.DeleteFunc(unused, func(v formula.Var) bool {
		_, assumed := fixed[v]
		return assumed || !f.Vars().IsShown(v)
	})
	c.factors, c.finished = append(c.factors, c.algebra.Word(spoken, free)), len(unused)
	return f, groups, nil
}

// compileNested compiles the parts that need no long search.
func (c *compilation[V]) compileNested(f *formula.Formula) (division, error) {
	if !slices.Contains([]Engine{Auto, Pushdown, Search}, c.Engine) {
		return division{}, fmt.Errorf("unknown engine %q", c.Engine)
	}
	f, groups, err := c.assume(f)
	if err != nil {
		return division{}, err
	}
	d := division{flat: f, extractor: rewrite.NewExtractor(f)}
	for _, group := range groups {
		if c.Engine == Search || c.empty {
			d.tangled = append(d.tangled, group...)
			continue
		}
		switch err := c.pushdown(d.extractor.Extract(group)); {
		case err == nil:
			d.nested = append(d.nested, group...)
		case c.Engine == Auto && errors.Is(err, formula.ErrTooLarge):
			d.tangled = append(d.tangled, group...)
		default:
			return d, err
		}
	}
	return d, nil
}

func (c *compilation[V]) search(part rewrite.Part, maxWork int64) error {
	result, err := search.Run(c.ctx, part, c.algebra,
		search.Options{CacheBytes: c.CacheBytes, Threads: c.Threads, MaxWork: maxWork, Progress: c.progress(part)})
	if err == nil {
		c.add(result.Value, Part{Path: Searched, Variables: len(part.Outer), Satisfiable: result.Satisfiable,
			Width: result.Width, Decisions: result.Decisions, Conflicts: result.Conflicts})
	}
	return err
}

func (c *compilation[V]) add(value V, part Part) {
	c.factors, c.empty, c.finished = append(c.factors, value), !part.Satisfiable, c.finished+part.Variables
	if c.Report != nil {
		c.Report(part)
	}
}

// progress weighs the parts by their variables.
func (c *compilation[V]) progress(part rewrite.Part) func(float64) {
	if c.Progress == nil {
		return nil
	}
	return func(share float64) {
		c.Progress((float64(c.finished) + share*float64(len(part.Outer))) / float64(max(c.variables, 1)))
	}
}
