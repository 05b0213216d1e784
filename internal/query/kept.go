package query

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// recent keeps the value that it was first asked for, and the few last used.
type recent[K comparable, V any] []entry[K, V]

type entry[K comparable, V any] struct {
	key   K
	value V
}

func (r *recent[K, V]) get(key K, create func() (V, error)) (V, error) {
	const most = 8
	i := slices.IndexFunc(*r, func(e entry[K, V]) bool { return e.key == key })
	switch {
	case i == 0:
		return (*r)[0].value, nil
	case i > 0:
		used := (*r)[i]
		*r = append(slices.Delete(*r, i, i+1), used)
		return used.value, nil
	case len(*r) == most:
		*r = slices.Delete(*r, 1, 2)
	}
	value, err := create()
	if err == nil {
		*r = append(*r, entry[K, V]{key, value})
	}
	return value, err
}

// subject is an input under the request that its session began with.
type subject struct {
	*Input
	names   resolver // as that request weighs and projects them
	assumed []formula.Lit
	base    Request
}

func (in *Input) subject(base Request) (subject, error) {
	names := in.resolver()
	vars, assumed, err := base.adjust(names, in.options.Listener)
	names.vars = vars
	return subject{in, names, assumed, base}, err
}

// compilation is all that decides the rules of a grammar. Weights do not.
type compilation struct {
	reading reading
	engine  string
	shown   string // empty for the subject's own projection
	hidden  string // the assumed literals that no word spells
}

// view is a kept grammar under the weights and assumptions of one request.
type view struct {
	name    string // of a circuit's output
	set     *rules.Set
	assumed []formula.Lit
}

// views returns a view for each output. It compiles only for a projection, or
// for assumptions on hidden variables, that no recent request has had.
func (a *asking) views(ctx context.Context, r Request) ([]view, error) {
	vars, assumed, err := r.adjust(a.names, a.options.Listener)
	if err == nil {
		vars, err = a.weighed(vars)
	}
	if err != nil {
		return nil, err
	}
	if a.session.options.NoKeep {
		return a.compile(ctx, vars, r, assumed)
	}
	var shown, hidden []formula.Lit
	for _, l := range assumed {
		if vars.IsShown(l.Var()) {
			shown = append(shown, l)
		} else {
			hidden = append(hidden, l)
		}
	}
	key := compilation{reading: a.reading, engine: string(r.Engine)}
	if vars != a.names.vars && !slices.Equal(vars.Shown(), a.names.vars.Shown()) {
		key.shown = fmt.Sprint(vars.Shown())
	}
	if hidden != nil {
		key.hidden = fmt.Sprint(slices.Sorted(slices.Values(hidden)))
	}
	kept, err := a.session.grammars.get(key, func() ([]view, error) { return a.compile(ctx, vars, r, hidden) })
	views, vars := slices.Clone(kept), a.options.asPrinted(vars)
	for i := range views {
		views[i].set, views[i].assumed = views[i].set.WithVars(vars), shown
	}
	return views, err
}

func (s subject) compile(ctx context.Context, vars *formula.Vars, r Request, assumed []formula.Lit) ([]view, error) {
	questions, err := s.questionsOver(vars, r.engineOr(s.base), slices.Concat(s.assumed, assumed))
	if err != nil {
		return nil, err
	}
	views := make([]view, len(questions))
	for i, q := range questions {
		g, err := q.Grammar(ctx)
		if err != nil {
			return nil, err
		}
		views[i] = view{name: q.name, set: (*rules.Set)(g)}
	}
	return views, nil
}

func (v view) words() rules.Assumed { return v.set.Assuming(v.assumed...) }

// question returns the view as a clean grammar, which a walk down the rules needs.
// It lists the same models for a seed as the commands do from a stored grammar.
func (v view) question(in *Input) (q Question, err error) {
	q = in.question(nil, "", nil)
	if q.name, q.stored = v.name, (*grammar.Grammar)(v.set); len(v.assumed) > 0 {
		q.stored, err = q.stored.Assume(v.assumed...)
	}
	return q, err
}

// total is one pass over the kept rules.
func (v view) total(exact bool) Total {
	words, vars := v.words(), v.set.Vars()
	t := Total{Name: v.name, vars: vars}
	switch {
	case !vars.Weighted():
		t.exact = new(big.Rat).SetInt(rules.EvaluateAssumed(words, algebra.Count{}).Total().Big())
	case exact || algebra.Cancels(vars):
		weights := algebra.NewExact(vars)
		t.exact = weights.Rat(rules.EvaluateAssumed(words, weights).Total())
	default:
		t.rounded = rules.EvaluateAssumed(words, algebra.NewRounded(vars)).Total().Big()
	}
	t.satisfiable = t.float().Sign() != 0 || vars.Weighted() && !words.Empty()
	return t.multiplied()
}
