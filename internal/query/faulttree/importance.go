package faulttree

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/importance"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// ImportanceOptions add columns, and leave out rows.
type ImportanceOptions struct {
	FussellVesely bool
	Labels        bool
	Relevant      bool // leaves out the events that the gate does not depend on
}

// Importance says how much each event matters to the top event.
type Importance struct {
	Gate        string            `json:"name,omitempty"` // if there are several
	Probability string            `json:"probability"`    // of the top event
	Events      []EventImportance `json:"importance"`

	options ImportanceOptions
}

// EventImportance is an event's row. docs/fault-trees.md defines the measures.
type EventImportance struct {
	Name          string `json:"name"`
	Birnbaum      string `json:"birnbaum"`
	Criticality   string `json:"criticality"`
	Diagnosis     string `json:"diagnosis"`
	RAW           string `json:"raw"`
	RRW           string `json:"rrw"`
	FussellVesely string `json:"fussell_vesely,omitempty"`
	Label         string `json:"label,omitempty"`

	variable formula.Var
}

var errImpossible = errors.New("the top event has probability 0, and importance is measured against that")

// Importance returns, for each top gate, a row for each shown variable that is not assumed.
func (options ImportanceOptions) Importance(ctx context.Context, q query.Question) (Gates[Importance], error) {
	return eachGate(q, func(q query.Question) (Importance, error) {
		result, err := options.of(ctx, q)
		if errors.Is(err, errImpossible) && q.Name() != "" {
			q.Warnf("%q has probability 0, and so no importance", q.Name())
			return result, nil
		}
		return result, err
	})
}

func (options ImportanceOptions) of(ctx context.Context, q query.Question) (Importance, error) {
	result := Importance{Probability: "0", Events: []EventImportance{}, options: options}
	e, err := newEvents(q)
	if err != nil {
		return result, err
	}
	vars, err := e.weighted()
	if err != nil {
		return result, err
	}
	g, err := q.Grammar(ctx)
	if err != nil {
		return result, err
	}
	weighted, listed := (*rules.Set)(g).WithVars(vars), slices.DeleteFunc(e.free(), e.isFactor)
	top, given, err := importance.Of(ctx, weighted)
	if err != nil {
		return result, err
	} else if top.Sign() == 0 {
		return result, errImpossible
	}
	if result.Probability = decimal.Short(top); options.Relevant {
		listed = importance.Relevant(weighted, listed)
	}
	for _, v := range listed {
		share, event := new(big.Float).SetPrec(top.Prec()).SetRat(vars.Weight(v.Lit(true))), given[v]
		share.Quo(share, top)
		row := EventImportance{Name: e.vars.Name(v), Birnbaum: decimal.Short(event.Birnbaum),
			Criticality: decimal.Short(new(big.Float).Mul(share, event.Birnbaum)), Diagnosis: decimal.Short(new(big.Float).Mul(share, event.Failed)),
			RAW: ratio(event.Failed, top), RRW: ratio(top, event.Working), variable: v}
		if options.Labels {
			row.Label = e.label(v)
		}
		result.Events = append(result.Events, row)
	}
	if options.FussellVesely {
		sets, err := CutSetOptions{MaxOrder: -1}.of(ctx, q)
		if err != nil {
			return result, err
		}
		return result, result.addFussellVesely(ctx, q, sets)
	}
	return result, nil
}

// addFussellVesely requires all cut sets of the question.
func (m Importance) addFussellVesely(ctx context.Context, q query.Question, sets CutSets) error {
	all, each, err := sets.family.Unions(ctx, sets.probabilities, sets.events.isFactor, memoryOf(q))
	if err != nil {
		return err
	}
	for i, row := range m.Events {
		m.Events[i].FussellVesely = ratio(each[row.variable].Big(), all.Big()) // all is at least the top event's probability
	}
	return nil
}

func ratio(above, below *big.Float) string {
	if below.Sign() == 0 {
		return "inf"
	}
	return decimal.Short(new(big.Float).Quo(above, below))
}

func (m Importance) write(ctx context.Context, w io.Writer, form render.Form, at place) error {
	if m.Gate = at.gate; form == render.JSON {
		return render.WriteJSON(w, m)
	}
	chosen := func(usual []string, fussellVesely, label string) []string {
		return appendIf(m.options.Labels, appendIf(m.options.FussellVesely, usual, fussellVesely), label)
	}
	t := at.table(ctx, w, form, chosen([]string{"event", "birnbaum", "criticality", "diagnosis", "raw", "rrw"}, "fussell_vesely", "label")...)
	for _, e := range m.Events {
		usual := at.cells(form, render.Cell(e.Name, form), e.Birnbaum, e.Criticality, e.Diagnosis, e.RAW, e.RRW)
		if !t.row(chosen(usual, e.FussellVesely, render.Cell(e.Label, form))...) {
			break
		}
	}
	return t.Close("")
}
