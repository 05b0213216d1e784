package query

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/recent"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/support"
)

// keeping lets a question share its grammar with those that are made from it.
type keeping struct {
	grammars *recent.Cache[compilation, []kept] // one for each output; nil if none is kept
	document string                             // tells apart the readings of the same files
	lasting  int                                // how many of the assumptions are compiled into every grammar
}

// kept is the grammar of an output, with how much questions have missed the variables that it leaves out.
type kept struct {
	*support.Grammar
	missed, tried float64 // as multiples of its work: so far, and at the last try for every variable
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
	q.keeping = keeping{cmp.Or(q.grammars, new(recent.Cache[compilation, []kept])), q.Input.document(), len(q.stated)}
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

// keptWorth is that of every variable to a session, where each request on a defined variable would else compile again.
var keptWorth = plan.Worth{Work: 5e8, Times: 2}

// fromCache tries again for every variable whenever what the questions have lost without them has doubled.
func (q Question) fromCache(ctx context.Context, worth plan.Worth) (*support.Grammar, error) {
	key, whole, later := q.split()
	all, err := q.grammars.Get(key, func() (all []kept, err error) {
		first := keptWorth
		if worth.NeedsAll() {
			first = worth
		}
		for _, output := range whole.Outputs() {
			g, err := output.compile(ctx, first)
			if err != nil {
				return nil, err
			}
			all = append(all, kept{Grammar: g, tried: keptWorth.Times})
		}
		return all, nil
	})
	if err != nil {
		return nil, err
	}
	k := &all[max(q.output-1, 0)]
	if !k.Serves(q.vars, later) || worth.Times >= 1 {
		k.missed += max(min(worth.Times, keptWorth.Times), 1)
	}
	if !k.IsWhole() && (worth.NeedsAll() || k.missed >= 2*k.tried) {
		if whole.output, k.tried = q.output, max(k.tried, k.missed); !worth.NeedsAll() {
			const leastWork = 1e8 // a stored grammar does not tell its own
			ctx = race.Budgeted(ctx, k.missed*max(k.Work, leastWork))
		}
		if g, err := whole.compile(ctx, plan.Any); err == nil {
			k.Grammar = g
		} else if worth.NeedsAll() || ctx.Err() != nil {
			return nil, err
		}
	}
	if !k.Serves(q.vars, later) {
		return nil, nil
	}
	return k.Under(q.vars, later), nil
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
