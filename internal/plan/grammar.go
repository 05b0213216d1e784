package plan

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/numbering"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Grammar returns the grammar that spells every shown variable.
// The same formula and options always give the same rules, with any number of threads.
func Grammar(ctx context.Context, f *formula.Formula, options Options) (*rules.Set, error) {
	r, err := record(ctx, f, options, nil, race.MeterOf(ctx))
	return r.Words, err
}

// Recorded is a grammar that may leave variables out. Each of its words extends to exactly one model.
type Recorded struct {
	Words      *rules.Set // its table shows just the variables that the words spell
	Numberings []*numbering.Numbering
	Work       race.Cost
}

// Worth is how much work a question would spend to have every variable spelled: a fixed
// amount, and some times what a grammar over a support takes. The zero value would spend none.
type Worth struct {
	Work  race.Cost
	Times float64

	// Served, if set, is for a question that needs every variable. The grammar over
	// a support is then made only to give advice, and Served is called if it is finished.
	Served func()
}

// Any is the worth to a question that needs every variable.
var Any = Worth{Times: math.Inf(1)}

// NeedsAll reports whether no grammar over a support will do.
func (w Worth) NeedsAll() bool { return w.Served != nil || w.Times == Any.Times }

// Support returns a grammar over an independent support, which takes all the reductions that a count takes,
// or the one that spells every variable if that comes within its worth. It leaves out only variables of which MayOmit holds.
func Support(ctx context.Context, f *formula.Formula, options Options, worth Worth) (found Recorded, err error) {
	// The head start lets an easy formula do without a second compilation. With 1e8 and
	// 1,500, circuits that need the support lost up to 1.2 s, as recording is not counted.
	const headStart, perOperand = 3e7, 600
	mayOmit := func(v formula.Var) bool { return MayOmit(f.Vars(), v) }
	if worth.Times == Any.Times || !slices.ContainsFunc(f.Vars().Shown(), mayOmit) {
		return record(ctx, f, options, nil, race.MeterOf(ctx))
	} else if worth.Times == 0 || eager.Choice > 0 && !worth.NeedsAll() {
		return record(ctx, f, options, mayOmit, race.MeterOf(ctx))
	}
	var failure error
	runner := func(omit func(formula.Var) bool, multiple float64, start race.Cost) race.Runner {
		forAdvice := omit != nil && worth.Served != nil
		return race.Runner{Left: start, Run: func(meter race.Meter) error {
			var parts []Part // only the winner's are reported
			own, ctx := options, ctx
			if own.Report != nil {
				own.Report = func(part Part) { parts = append(parts, part) }
			}
			if forAdvice {
				own.Progress, ctx = nil, race.Narrated(ctx, nil)
			}
			r, err := record(ctx, f, own, omit, byWorkSoFar(meter, multiple, start))
			switch {
			case forAdvice && err == nil:
				worth.Served()
				return errStepsAside
			case err == nil:
				found = r
				for _, part := range parts {
					options.Report(part)
				}
			case !forAdvice:
				failure = err
			}
			return err
		}}
	}
	start := (headStart + perOperand*race.Cost(f.NumOperands()) + worth.Work) / worth.Times
	if _, err = race.Run(race.MeterOf(ctx), runner(nil, 1/worth.Times, 0), runner(mayOmit, 1, start)); errors.Is(err, formula.ErrTooLarge) {
		err = failure
	}
	return found, err
}

// MayOmit reports whether a variable's value changes neither a model's chance nor its rank.
func MayOmit(vars *formula.Vars, v formula.Var) bool {
	yes, no := vars.Weight(v.Lit(true)), vars.Weight(v.Lit(false))
	return yes.Sign() > 0 && (yes == no || yes.Cmp(no) == 0)
}

func record(ctx context.Context, f *formula.Formula, options Options, mayOmit func(formula.Var) bool, meter race.Meter) (r Recorded, err error) {
	recorder := rules.NewLargeRecorder(options.threads())
	c := newCompilation(ctx, f, recorder, options)
	c.Threads, c.tableThreads = 1, c.Threads
	c.mayOmit, c.meter = mayOmit, func(done, left race.Cost) error {
		r.Work += done
		return meter(done, left)
	}
	start, err := c.run(f)
	if err == nil {
		r.Words, err = recorder.Finish(start, f.Vars(), false)
	}
	if err != nil || mayOmit == nil || r.Words.NumRules() == 0 {
		return r, err
	}
	occurs := r.Words.Occurs()
	omitted := func(v formula.Var) bool { return !occurs[v.Lit(true)] && !occurs[v.Lit(false)] }
	if shown := f.Vars().Shown(); slices.ContainsFunc(shown, omitted) {
		r.Words = r.Words.WithVars(f.Vars().Project(slices.DeleteFunc(shown, omitted)...))
	}
	r.Numberings = c.numberings
	return r, nil
}
