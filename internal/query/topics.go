package query

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/big"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
)

// topic is a value of a request's "ask". Preparing takes its fields, so that all faults are found before any work.
type topic struct {
	name    string
	prepare func(*asking) responder
}

type responder func(context.Context, *reply) error

var topics = []topic{
	{"count", askCount},
	{"models", askModels},
	{"sample", askSample},
	{"best", askBest},
	{"cover", askCover},
	{"marginals", askMarginals},
	{"cutsets", askCutSets},
	{"importance", askImportance},
	{"grammar", askGrammar},
	{"solve", askSolve},
	{"cnf", askCNF},
	{"check", askCheck},
	{"automaton", askAutomaton},
	{"variables", askVariables},
}

func (a *asking) takeRequest() Request {
	return a.request(a.base, a.names, a.session.options.ReadFile)
}

func (a *asking) takeForm() Form { return choice(a.fields, "to", JSON, Text, CSV) }

// view returns that of an input that must have one output.
func (a *asking) view(ctx context.Context, r Request) (view, error) {
	w, err := a.want(r)
	if err = cmp.Or(a.requireOneOutput(), err); err != nil {
		return view{}, err
	}
	views, err := a.views(ctx, w)
	if err != nil {
		return view{}, err
	}
	return views[0], nil
}

func (a *asking) ask(ctx context.Context, r Request) (Question, error) {
	v, err := a.view(ctx, r)
	if err != nil {
		return Question{}, err
	}
	return v.question(a.Input)
}

// askWeightless passes the kept grammar by.
func (a *asking) askWeightless(_ context.Context, r Request) (Question, error) {
	r.Weightless = true
	w, err := a.want(r)
	if err = cmp.Or(a.requireOneOutput(), err); err != nil {
		return Question{}, err
	}
	questions, err := a.afresh(w)
	if err != nil {
		return Question{}, err
	}
	return questions[0], nil
}

// listing responds with some models.
func (a *asking) listing(ask func(context.Context, Request) (Question, error), list func(context.Context, Question) (Listing, error)) responder {
	r, form := a.takeRequest(), a.takeForm()
	return func(ctx context.Context, out *reply) error {
		q, err := ask(ctx, r)
		if err != nil {
			return err
		}
		models, err := list(ctx, q)
		if err != nil {
			return err
		}
		return out.as(form, "models", func(w io.Writer) error { return models.Write(ctx, w, form) })
	}
}

// requireRoom refuses at once n models that no reply could hold; or if they are distinct, all if that is fewer or n is negative.
func requireRoom(q Question, n int64, distinct bool) error {
	most := maxReplyBytes / int64(1+2*len(q.vars().Shown()))
	if (n < 0 || n > most) && (!distinct || count.Models(q.stored).Cmp(big.NewInt(most)) > 0) {
		return errLongReply
	}
	return nil
}

func askModels(a *asking) responder {
	n, _ := a.natural(-1, "n", "number"), a.seed()
	return a.listing(a.ask, func(ctx context.Context, q Question) (Listing, error) {
		if err := requireRoom(q, n, true); err != nil {
			return Listing{}, err
		}
		return q.Models(ctx, n)
	})
}

func askSample(a *asking) responder {
	n, seed := a.natural(1, "n", "number"), a.seed()
	return a.listing(a.ask, func(ctx context.Context, q Question) (Listing, error) {
		if err := requireRoom(q, n, false); err != nil {
			return Listing{}, err
		}
		return q.Samples(ctx, n, seed)
	})
}

func askBest(a *asking) responder {
	n, _ := a.natural(1, "n", "number"), a.seed()
	return a.listing(a.ask, func(ctx context.Context, q Question) (Listing, error) {
		if err := requireRoom(q, n, true); err != nil {
			return Listing{}, err
		}
		return q.Best(ctx, int(n))
	})
}

// askCover goes to the input, as the command does: clauses are quicker to cover than a grammar.
func askCover(a *asking) responder {
	strength, seed := a.natural(2, "t", "strength"), a.seed()
	return a.listing(a.askWeightless, func(ctx context.Context, q Question) (Listing, error) { return q.Cover(ctx, int(strength), seed) })
}

func askMarginals(a *asking) responder {
	r, form, options := a.takeRequest(), a.takeForm(), MarginalOptions{Exact: a.flag("exact"), Shares: a.flag("shares")}
	return func(ctx context.Context, out *reply) error {
		v, err := a.view(ctx, r)
		if err != nil {
			return err
		}
		return out.as(form, "", func(w io.Writer) error { return marginalsOf(v.words(), options).Write(ctx, w, form) })
	}
}

func askGrammar(a *asking) responder {
	r, form := a.takeRequest(), choice(a.fields, "to", JSON, "cfg", DOT, "nnf")
	return func(ctx context.Context, out *reply) error {
		q, err := a.ask(ctx, r)
		if err != nil {
			return err
		}
		return out.as(form, "", func(w io.Writer) error { return q.WriteGrammar(ctx, w, form) })
	}
}

// askVariables tells a configurator what there is to ask about.
func askVariables(a *asking) responder {
	return func(_ context.Context, out *reply) error {
		vars := a.names.vars
		if weighed, lacking := a.weighed(vars); lacking == nil { // or else requests must bring the weights
			vars = weighed
		}
		vars = a.options.asPrinted(vars)
		result := struct {
			Variables []string `json:"variables"`
			Hidden    []string `json:"hidden,omitempty"`
			Outputs   []string `json:"outputs,omitempty"`
			Type      string   `json:"type"`
		}{Variables: []string{}, Type: Total{vars: vars}.kind()}
		for v := range formula.Var(vars.Len()) {
			if vars.IsShown(v) {
				result.Variables = append(result.Variables, vars.Name(v))
			} else {
				result.Hidden = append(result.Hidden, vars.Name(v))
			}
		}
		if several, ok := errors.AsType[*OutputsError](a.requireOneOutput()); ok {
			for _, output := range several.outputs {
				result.Outputs = append(result.Outputs, output.Name)
			}
		}
		return WriteJSON(out, result)
	}
}
