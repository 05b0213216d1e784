package query

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/base/recent"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
)

// keeping lets a question share its grammar with those that are made from it.
type keeping struct {
	grammars *recent.Cache[compilation, []*grammar.Grammar] // one for each output; nil if none is kept
	document string                                         // tells apart the readings of the same files
	lasting  int                                            // how many of the assumptions are compiled into every grammar
}

// compilation is all that decides the rules of a grammar. Weights do not.
type compilation struct {
	document string
	engine   plan.Engine
	hidden   string // the variables that no word spells
	assumed  string // their literals that must hold
}

// Keeping returns the question with a cache of grammars, so that further assumptions
// and weights compile nothing. It is then not safe for concurrent use.
func (q Question) Keeping() Question {
	q.keeping = keeping{cmp.Or(q.grammars, new(recent.Cache[compilation, []*grammar.Grammar])), q.Input.document(), len(q.stated)}
	return q
}

// document is equal for readings of the same files that differ only in their weights.
func (in *Input) document() string {
	key := []string{in.Options.Signal, in.Options.Set.Key()}
	if in.Doc != nil && in.Doc.Detail.FaultTree != nil {
		// A mission time can spoil the probabilities of an unused group, whose events are then left out.
		key = slices.AppendSeq(key, in.vars().Names())
		if model := in.Doc.Detail.FaultTree; model.HasEventTrees { // their conditions can test the time
			key = append(key, fmt.Sprint(model.Hours, in.Options.Detail != nil && in.Options.Detail.FaultTree.Sequences))
		}
	}
	return strings.Join(key, "\x00")
}

// Keeps reports whether the question has a cache of grammars.
func (q Question) Keeps() bool { return q.grammars != nil }

// Afresh returns the question without its cache.
func (q Question) Afresh() Question {
	q.keeping = keeping{}
	return q
}

// Reread reads the same files in another way, and applies the last request to them. The cache is shared.
func (q Question) Reread(options Options) (Question, error) {
	if q.Input.Stored != nil {
		return q, fmt.Errorf("%s: a stored grammar has no signals or house events, and no other mission time", q.Input.Name)
	}
	in, err := Open(q.Input.Files, options)
	if err != nil {
		return q, err
	}
	other, err := in.Ask(q.Request)
	if other.grammars = q.grammars; q.Keeps() {
		other = other.Keeping()
	}
	return other, err
}

// HasGrammar reports whether the grammar is at hand, stored or kept.
func (q Question) HasGrammar() bool {
	if q.Keeps() {
		key, _, _ := q.split()
		return q.grammars.Has(key)
	}
	return q.Input.Stored != nil && len(q.vars.Shown()) == len(q.Input.vars().Shown())
}

// Grammar returns the grammar of the models of a question with one output.
func (q Question) Grammar(ctx context.Context) (*grammar.Grammar, error) {
	g, later, err := q.wider(ctx)
	if err == nil && len(later) > 0 {
		g, err = g.Assume(later...)
	}
	if err != nil {
		return nil, err
	}
	return (*grammar.Grammar)((*rules.Set)(g).WithNotes(q.notes())), nil
}

// notes leave out assumptions on hidden variables, of which the words keep no trace.
func (q Question) notes() rules.Notes {
	assumed := slices.Compact(slices.Sorted(slices.Values(q.Assumed())))
	return rules.Notes{Assumed: slices.DeleteFunc(assumed, func(l formula.Lit) bool { return !q.vars.IsShown(l.Var()) })}
}

// Words is Grammar for a single pass over the rules, which needs no clean copy of a kept grammar.
func (q Question) Words(ctx context.Context) (rules.Assumed, error) {
	g, later, err := q.wider(ctx)
	return (*rules.Set)(g).Assuming(later...), err
}

// wider returns a grammar, and the assumptions that are still to be made in it.
func (q Question) wider(ctx context.Context) (g *grammar.Grammar, later []formula.Lit, err error) {
	if q.output == 0 {
		err = q.Input.requireOneOutput()
	}
	if err = cmp.Or(err, q.Lacking); err != nil {
		return nil, nil, err
	}
	key, whole, later := q.split()
	if q.Keeps() {
		var kept []*grammar.Grammar
		if kept, err = q.grammars.Get(key, func() ([]*grammar.Grammar, error) { return whole.compileEach(ctx) }); err == nil {
			g = kept[max(q.output-1, 0)]
		}
	} else {
		later = nil
		g, err = q.compile(ctx)
	}
	if err != nil {
		return nil, nil, q.Explain(err)
	}
	return (*grammar.Grammar)((*rules.Set)(g).WithVars(q.vars)), later, nil
}

// split parts what must be compiled from the assumptions that a pass over the rules can make.
func (q Question) split() (key compilation, whole Question, later []formula.Lit) {
	var hidden, assumed []byte
	for v := formula.Var(0); q.vars.Projected() && int(v) < q.vars.Len(); v++ {
		if !q.vars.IsShown(v) {
			hidden = binary.AppendUvarint(hidden, uint64(v))
		}
	}
	whole = q.Afresh()
	whole.output, whole.Compiling.Assume = 0, slices.Clip(q.Compiling.Assume[:q.lasting])
	for _, l := range slices.Sorted(slices.Values(q.Compiling.Assume[q.lasting:])) {
		if q.vars.IsShown(l.Var()) {
			later = append(later, l)
		} else {
			whole.Compiling.Assume, assumed = append(whole.Compiling.Assume, l), binary.AppendUvarint(assumed, uint64(l))
		}
	}
	return compilation{q.document, q.Compiling.Engine, string(hidden), string(assumed)}, whole, later
}

func (q Question) compileEach(ctx context.Context) (all []*grammar.Grammar, err error) {
	for _, output := range q.Outputs() {
		g, err := output.compile(ctx)
		if err != nil {
			return nil, err
		}
		all = append(all, g)
	}
	return all, nil
}

func (q Question) compile(ctx context.Context) (g *grammar.Grammar, err error) {
	if !q.HasGrammar() {
		f, _ := q.Formula() // wider has checked it
		var set *rules.Set
		set, err = Compile(ctx, f, q.Compiling)
		g = (*grammar.Grammar)(set)
	} else if g = q.Input.Stored; len(q.Compiling.Assume) > 0 {
		g, err = g.Assume(q.Compiling.Assume...)
	}
	if err == nil {
		q.Input.Options.Announce(g)
	}
	return g, err
}

// Compile returns the rules of a formula. It runs on one thread, so that they are always the same.
func Compile(ctx context.Context, f *formula.Formula, options plan.Options) (*rules.Set, error) {
	options.Threads = 1
	recorder := rules.NewRecorder()
	start, err := plan.Evaluate(ctx, f, recorder, options)
	if err != nil {
		return nil, err
	}
	return recorder.Finish(start, f.Vars(), false)
}
