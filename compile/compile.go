// Package compile turns any formula into its grammar, or straight into a count.
//
// It takes the cheapest exact way, part by part: the pushdown construction if
// the order is context-free or can be repaired, and otherwise tables or a search,
// by estimated cost. Only shown variables count, and all of them do.
package compile

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/plan"
)

// Engine is a way to compile.
type Engine string

// The engines.
const (
	Auto     Engine = "auto"
	Pushdown Engine = "pushdown" // fails with formula.ErrTooLarge where it is too wide
	Tables   Engine = "tables"   // or diagrams; fails with formula.ErrTooLarge past CacheBytes
	Search   Engine = "search"
)

// DefaultCacheBytes is the memory of the search's cache, or of tables, unless Options set another.
const DefaultCacheBytes = plan.DefaultCacheBytes

// Options adjust a compilation. Only Assume changes the models.
type Options struct {
	Engine     Engine        // Auto if empty
	Assume     []formula.Lit // leaves only the models that have these literals
	CacheBytes int64         // 0 for DefaultCacheBytes
	Threads    int           // 0 for all cores

	// Progress, if set, is told now and then what share of the work is done, by estimate.
	Progress func(share float64)
	// Report, if set, is told of each part once it is compiled.
	Report func(Part)

	// Bounds, if set, is told of proven bounds on a count or weight, as they tighten.
	// They get a fiftieth of the work, or half if Tighten is set. Negative weights give none.
	Bounds  func(low, high *big.Float)
	Tighten bool
}

// Path is the way that a part took. There are more than those named here.
type Path string

// The paths.
const (
	ContextFree Path = "context-free" // as written
	Repaired    Path = "repaired"     // after commuting operands
	Carrying    Path = "carrying"     // with a few variables beside the stack
	Searched    Path = "search"
)

// Part describes an independent part of a formula, and its compilation.
type Part struct {
	Path        Path
	Output      int // of CountEach and its kin: the place of the output that it belongs to
	Variables   int
	Satisfiable bool   // a weight of 0 does not tell
	Reason      string // why it took that path, for people to read

	// Of the pushdown paths:
	Occurrences int
	Carried     int
	States      int64 // of the pruned automaton; also of tables, and the nodes of a diagram
	Rules       int64 // before clean-up

	// Of the search. With threads, these vary from run to run.
	Width     int // of the tree decomposition that guided it
	Decisions int64
	Conflicts int64
}

func (o Options) planned() plan.Options {
	options := plan.Options{Engine: plan.Engine(o.Engine), Assume: o.Assume, CacheBytes: o.CacheBytes, Threads: o.Threads,
		Progress: o.Progress, Bounds: o.Bounds, Tighten: o.Tighten}
	if o.Report != nil {
		options.Report = func(p plan.Part) {
			o.Report(Part{Path(p.Path), p.Output, p.Variables, p.Satisfiable, p.Reason,
				p.Occurrences, p.Carried, p.States, p.Rules, p.Width, p.Decisions, p.Conflicts})
		}
	}
	return options
}

// Grammar returns the grammar of f. The same formula and options always give
// the same rules, with any number of threads.
func Grammar(ctx context.Context, f *formula.Formula, options Options) (*grammar.Grammar, error) {
	set, err := plan.Grammar(ctx, f, options.planned())
	return (*grammar.Grammar)(set), err
}

// Count is count.Models of f's grammar, without storing that.
func Count(ctx context.Context, f *formula.Formula, options Options) (*big.Int, error) {
	return evaluateAs(ctx, f, algebra.Count{}, options, algebra.Int.Big)
}

// Weight is count.Weight of f's grammar, without storing that.
func Weight(ctx context.Context, f *formula.Formula, options Options) (*big.Float, error) {
	if algebra.Cancels(f.Vars()) {
		exact := algebra.NewExact(f.Vars())
		return evaluateAs(ctx, f, exact, options, exact.Big)
	}
	return evaluateAs(ctx, f, algebra.NewRounded(f.Vars()), options, algebra.Float.Big)
}

// ExactWeight is count.ExactWeight of f's grammar, without storing that.
func ExactWeight(ctx context.Context, f *formula.Formula, options Options) (*big.Rat, error) {
	exact := algebra.NewExact(f.Vars())
	return evaluateAs(ctx, f, exact, options, exact.Rat)
}

func evaluateAs[V, R any](ctx context.Context, f *formula.Formula, a algebra.Algebra[V], options Options, convert func(V) *R) (*R, error) {
	value, err := plan.Evaluate(ctx, f, a, options.planned())
	if err != nil {
		return nil, err
	}
	return convert(value), nil
}

// Tolerance says how good an estimate must be: within a factor 1 + Epsilon, with
// probability 1 - Delta or more. The same Seed gives the same estimate on one thread.
type Tolerance struct {
	Epsilon, Delta float64
	Seed           uint64
}

// Estimate returns about the count of f, or its weight if it has weights. If the exact
// answer comes sooner it returns that, and says so. It refuses a variable whose
// weights are negative, or in a ratio of more than 64 bits unless its part is quick to count.
func Estimate(ctx context.Context, f *formula.Formula, tolerance Tolerance, options Options) (value *big.Float, exact bool, err error) {
	return plan.Estimate(ctx, f, plan.Tolerance(tolerance), options.planned())
}

// Split cuts a count into at most n pieces of like difficulty. It returns a
// formula and lists of assumptions: that formula's counts or weights under each
// list add up to f's under the options. The formula has f's variables without
// their names, and after them helpers, which make better cuts in a circuit.
func Split(ctx context.Context, f *formula.Formula, n int, options Options) (*formula.Formula, [][]formula.Lit, error) {
	return plan.Split(ctx, f, n, options.planned())
}
