package faulttree

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/importance"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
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

// ImportanceOf returns a row for each shown variable that is not assumed, of a question that must have one output.
func ImportanceOf(ctx context.Context, q query.Question) (Importance, error) {
	e, err := newEvents(q)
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
func (m Importance) Write(ctx context.Context, w io.Writer, form render.Form) error {
	out, separator := render.NewRows(ctx, w, ""), "\t"
	switch form {
	case render.JSON:
		return render.WriteJSON(w, m)
	case render.CSV:
		separator = ","
		out.WriteString("event,birnbaum,criticality,diagnosis,raw,rrw\n")
	}
	for _, e := range m.Events {
		if out.WriteString(strings.Join([]string{render.Cell(e.Name, form), e.Birnbaum, e.Criticality, e.Diagnosis, e.RAW, e.RRW}, separator) + "\n"); !out.End() {
			break
		}
	}
	return out.Close("")
}
