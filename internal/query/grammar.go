package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/support"
)

// HasGrammar reports whether a grammar that serves the question is at hand, stored or kept.
func (q Question) HasGrammar() bool {
	if !q.Keeps() {
		g := q.Input.Stored
		return g != nil && len(q.vars.Shown()) == len(g.Vars().Shown()) && q.isServedBy(g, q.Compiling.Assume)
	}
	key, _, later := q.split()
	if !q.grammars.Has(key) {
		return false
	}
	all, _ := q.grammars.Get(key, nil)
	return q.isServedBy(all[max(q.output-1, 0)].Grammar, later)
}

func (q Question) isServedBy(g *support.Grammar, assumed []formula.Lit) bool {
	return g.Serves(q.vars, assumed) && (q.imaginary == nil || g.IsWhole())
}

// sound returns a worth that leaves no variable out under complex weights, since a support is chosen by the real parts.
func (q Question) sound(worth plan.Worth) plan.Worth {
	if q.imaginary != nil {
		return plan.Any
	}
	return worth
}

// Grammar returns the grammar that spells every shown variable of a question with one output.
func (q Question) Grammar(ctx context.Context) (*grammar.Grammar, error) {
	g, err := q.Support(ctx, plan.Any)
	if err != nil {
		return nil, err
	}
	return q.Noted(g)
}

// Noted returns a whole grammar of the question as it is stored.
func (q Question) Noted(whole *support.Grammar) (*grammar.Grammar, error) {
	g, err := whole.Clean()
	if err != nil {
		return nil, err
	}
	return (*grammar.Grammar)((*rules.Set)(g).WithNotes(q.Notes())), nil
}

// Notes are those of a stored grammar. They leave out assumptions on hidden variables, of which the words keep no trace.
func (q Question) Notes() rules.Notes {
	assumed := slices.Compact(slices.Sorted(slices.Values(q.Assumed())))
	return rules.Notes{Imaginary: q.imaginary, Factors: q.Input.factors(q.vars),
		Assumed: slices.DeleteFunc(assumed, func(l formula.Lit) bool { return !q.vars.IsShown(l.Var()) })}
}

// Words is Grammar for a single pass over the rules, which needs no clean copy of a kept grammar.
func (q Question) Words(ctx context.Context) (rules.Assumed, error) {
	g, err := q.Support(ctx, plan.Any)
	if err != nil {
		return rules.Assumed{}, err
	}
	return g.Padded(), nil
}

// Support returns a grammar of a question with one output. It is over a support
// unless the one that spells every variable is at hand, or comes within its worth.
func (q Question) Support(ctx context.Context, worth plan.Worth) (*support.Grammar, error) {
	g, err := q.AtHand(ctx, worth)
	if g != nil || err != nil {
		return g, err
	}
	return q.Afresh().compile(ctx, q.sound(worth))
}

// AtHand is Support for a grammar that is stored, or kept from now on. It returns nil if none of those serves the question.
func (q Question) AtHand(ctx context.Context, worth plan.Worth) (g *support.Grammar, err error) {
	if q.output == 0 {
		err = q.Input.requireOneOutput()
	}
	switch err, worth = cmp.Or(err, q.Lacking), q.sound(worth); {
	case err != nil:
		return nil, err
	case q.Keeps():
		return q.fromCache(ctx, worth)
	case q.storedServes(worth):
		return q.compile(ctx, worth)
	}
	return nil, nil
}

func (q Question) storedServes(worth plan.Worth) bool {
	return q.HasGrammar() && (q.Input.Stored.IsWhole() || !worth.NeedsAll())
}

// compile is for a question without a cache.
func (q Question) compile(ctx context.Context, worth plan.Worth) (g *support.Grammar, err error) {
	if q.storedServes(worth) {
		g, err = q.Input.Stored.Under(q.vars, q.Compiling.Assume).Cleaned()
	} else {
		f, _ := q.Formula() // AtHand has checked it
		g, err = support.Compile(ctx, f, q.Compiling, worth)
	}
	if err != nil {
		return nil, q.Explain(err)
	}
	q.Input.Options.Announce((*grammar.Grammar)(g.Padded().Set))
	return g, nil
}
