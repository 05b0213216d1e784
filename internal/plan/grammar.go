package plan

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Grammar returns the grammar that spells every shown variable.
// The same formula and options always give the same rules.
func Grammar(ctx context.Context, f *formula.Formula, options Options) (*rules.Set, error) {
	return record(ctx, f, options, nil, race.MeterOf(ctx))
}

// Support returns a grammar over an independent support: each word extends to exactly one
// model, and its table shows just the variables that the words spell. The others
// are among those of which MayOmit holds. It takes all the reductions that a count takes.
func Support(ctx context.Context, f *formula.Formula, options Options, meter race.Meter) (*rules.Set, error) {
	set, err := record(ctx, f, options, func(v formula.Var) bool { return MayOmit(f.Vars(), v) }, meter)
	if err != nil || set.NumRules() == 0 {
		return set, err
	}
	occurs, shown := set.Occurs(), f.Vars().Shown()
	if support := slices.DeleteFunc(slices.Clone(shown), func(v formula.Var) bool { return !occurs[v.Lit(true)] && !occurs[v.Lit(false)] }); len(support) < len(shown) {
		set = set.WithVars(f.Vars().Project(support...))
	}
	return set, nil
}

// MayOmit reports whether a variable's value changes neither a model's chance nor its rank.
func MayOmit(vars *formula.Vars, v formula.Var) bool {
	yes, no := vars.Weight(v.Lit(true)), vars.Weight(v.Lit(false))
	return yes.Sign() > 0 && (yes == no || yes.Cmp(no) == 0)
}

func record(ctx context.Context, f *formula.Formula, options Options, mayOmit func(formula.Var) bool, meter race.Meter) (*rules.Set, error) {
	options.Threads = 1
	recorder := rules.NewRecorder()
	c := newCompilation(ctx, f, recorder, options)
	c.mayOmit, c.meter = mayOmit, meter
	start, err := c.run(f)
	if err != nil {
		return nil, err
	}
	return recorder.Finish(start, f.Vars(), false)
}
