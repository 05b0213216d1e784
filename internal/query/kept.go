package query

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/parser"
)

// subject is an input under the request that its session began with.
type subject struct {
	*Input
	names   resolver // as that request weighs and projects them
	assumed []formula.Lit
	base    Request
	events  string // by name, if some file may be a fault tree
}

func (in *Input) subject(base Request) (subject, error) {
	names := in.resolver()
	vars, assumed, err := base.adjust(names, in.options.Listener)
	names.vars = vars
	s := subject{Input: in, names: names, assumed: assumed, base: base}
	if in.doc != nil && (in.doc.Format == parser.OpenPSA || len(in.files) > 1) {
		s.events = strings.Join(slices.Collect(in.vars().Names()), "\x00")
	}
	return s, err
}

// wanted is what a request wants of the models.
type wanted struct {
	vars    *formula.Vars
	assumed []formula.Lit
	engine  compile.Engine
}

func (s subject) want(r Request) (w wanted, err error) {
	if w.vars, w.assumed, err = r.adjust(s.names, s.options.Listener); err == nil {
		w.vars, err = s.weighed(w.vars)
	}
	w.engine = cmp.Or(r.Engine, s.base.Engine, compile.Auto)
	return w, err
}

// afresh returns questions that compile for themselves.
func (s subject) afresh(w wanted) ([]Question, error) {
	return s.questionsOver(w.vars, w.engine, slices.Concat(s.assumed, w.assumed))
}

// compilation is all that decides the rules of a grammar. Weights do not.
type compilation struct {
	signal  string
	events  string // a mission time can spoil the probabilities of an unused group, whose events are then left out
	engine  compile.Engine
	hidden  string // the variables that no word spells
	assumed string // their literals that must hold
}

// split parts what must be compiled from the assumptions that a pass over the rules can make.
func (s subject) split(w wanted) (key compilation, compiled wanted, later []formula.Lit) {
	key, compiled = compilation{signal: s.options.Signal, events: s.events, engine: w.engine}, wanted{vars: w.vars, engine: w.engine}
	if !w.vars.Projected() {
		return key, compiled, w.assumed
	}
	var hidden, assumed []byte
	for v := range formula.Var(w.vars.Len()) {
		if !w.vars.IsShown(v) {
			hidden = binary.AppendUvarint(hidden, uint64(v))
		}
	}
	for _, l := range slices.Sorted(slices.Values(w.assumed)) {
		if w.vars.IsShown(l.Var()) {
			later = append(later, l)
		} else {
			compiled.assumed, assumed = append(compiled.assumed, l), binary.AppendUvarint(assumed, uint64(l))
		}
	}
	key.hidden, key.assumed = string(hidden), string(assumed)
	return key, compiled, later
}

// view is a kept grammar under the weights and assumptions of one request.
type view struct {
	name    string // of a circuit's output
	set     *rules.Set
	assumed []formula.Lit
}

// views returns a view for each output. It compiles only what no recent request has had compiled.
func (a *asking) views(ctx context.Context, w wanted) ([]view, error) {
	if a.session.options.NoKeep {
		return a.compile(ctx, w)
	}
	key, compiled, assumed := a.split(w)
	kept, err := a.session.grammars.get(key, func() ([]view, error) { return a.compile(ctx, compiled) })
	views, vars := slices.Clone(kept), a.asStored(a.options.asPrinted(w.vars))
	for i := range views {
		views[i].set, views[i].assumed = views[i].set.WithVars(vars), assumed
	}
	return views, err
}

func (a *asking) isKept(w wanted) bool {
	key, _, _ := a.split(w)
	return a.session.grammars.index(key) >= 0
}

func (s subject) compile(ctx context.Context, w wanted) ([]view, error) {
	questions, err := s.afresh(w)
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
	q = Question{listener: Listener{Warning: in.options.Warning}} // it has heard of the compilation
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
