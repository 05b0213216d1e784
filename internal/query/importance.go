package query

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/importance"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// Importance says how much each event matters to the top event.
type Importance struct {
	Probability string            `json:"probability"` // of the top event
	Events      []EventImportance `json:"importance"`
}

// EventImportance is an event's row. docs/fault-trees.md defines the measures.
type EventImportance struct {
	Name        string `json:"name"`
	Birnbaum    string `json:"birnbaum"`
	Criticality string `json:"criticality"`
	Diagnosis   string `json:"diagnosis"`
	RAW         string `json:"raw"`
	RRW         string `json:"rrw"`
}

// Importance returns a row for each shown variable that is not assumed, of an input that must have one output.
func (in *Input) Importance(ctx context.Context, r Request) (Importance, error) {
	vars, assumed, err := r.adjust(in.resolver(), in.options.Listener)
	if err = cmp.Or(err, in.requireOneOutput()); err != nil {
		return Importance{}, err
	}
	questions, err := in.questionsOver(vars, r.Engine, assumed)
	if err != nil {
		return Importance{}, err
	}
	return questions[0].importance(ctx, assumed)
}

func (q Question) importance(ctx context.Context, assumed []formula.Lit) (Importance, error) {
	e, err := newEvents(q.vars(), assumed)
	if err != nil {
		return Importance{}, err
	}
	probabilities, err := e.probabilities()
	if err != nil {
		return Importance{}, err
	}
	g, err := q.Grammar(ctx)
	if err != nil {
		return Importance{}, err
	}
	free := slices.DeleteFunc(e.vars.Shown(), func(v formula.Var) bool { return !e.isFree(v) })
	weights := map[formula.Lit]*big.Rat{}
	for _, v := range free {
		weights[v.Lit(true)], weights[v.Lit(false)] = probabilities[v], new(big.Rat).Sub(big.NewRat(1, 1), probabilities[v])
	}
	top, given, err := importance.Of(ctx, (*rules.Set)(g).WithVars(e.vars.WithWeights(weights)))
	if err != nil {
		return Importance{}, err
	}
	if top.Sign() == 0 {
		return Importance{}, errors.New("the top event has probability 0, and importance is measured against that")
	}
	result := Importance{decimal.Short(top), make([]EventImportance, len(free))}
	for i, v := range free {
		share, event := new(big.Float).SetPrec(top.Prec()).SetRat(probabilities[v]), given[v]
		share.Quo(share, top)
		result.Events[i] = EventImportance{e.vars.Name(v), decimal.Short(event.Birnbaum),
			decimal.Short(new(big.Float).Mul(share, event.Birnbaum)), decimal.Short(new(big.Float).Mul(share, event.Failed)),
			ratio(event.Failed, top), ratio(top, event.Working)}
	}
	return result, nil
}

func ratio(above, below *big.Float) string {
	if below.Sign() == 0 {
		return "inf"
	}
	return decimal.Short(new(big.Float).Quo(above, below))
}

// Write prints a row for each event.
func (m Importance) Write(ctx context.Context, w io.Writer, form Form) error {
	out, name, separator := rows{ctx: ctx, to: w}, nameInText, "\t"
	switch form {
	case JSON:
		return WriteJSON(w, m)
	case CSV:
		name, separator = nameInCSV, ","
		out.WriteString("event,birnbaum,criticality,diagnosis,raw,rrw\n")
	}
	for _, e := range m.Events {
		if err := name(&out.Buffer, e.Name); err != nil {
			return err
		}
		if out.WriteString(strings.Join([]string{"", e.Birnbaum, e.Criticality, e.Diagnosis, e.RAW, e.RRW}, separator) + "\n"); !out.end() {
			break
		}
	}
	return out.close("")
}

func askImportance(a *asking) responder {
	r, form := a.takeRequest(), a.takeForm()
	return func(ctx context.Context, out *reply) error {
		assumed, err := a.names.assumptions(r.Assume)
		if err != nil {
			return err
		}
		q, err := a.ask(ctx, r)
		if err != nil {
			return err
		}
		result, err := q.importance(ctx, slices.Concat(a.assumed, assumed))
		if err != nil {
			return err
		}
		return out.as(form, "", func(w io.Writer) error { return result.Write(ctx, w, form) })
	}
}
