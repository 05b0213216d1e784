package faulttree

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/internal/plant/eventtree"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// ForSequences is how an input must be read for Sequences.
var ForSequences = &detail.Options{FaultTree: plant.Options{Sequences: true}}

// SequenceOptions say how the sequences are printed.
type SequenceOptions struct {
	Consequences bool // text and CSV have these in place of the sequences
	Exact        bool // fractions
	Labels       bool
}

// Sequences has the value of each sequence of each initiating event, and of each consequence.
type Sequences struct {
	Sequences    []Sequence `json:"sequences"`
	Consequences []Sequence `json:"consequences,omitempty"`

	options SequenceOptions
}

// Sequence is a row of Sequences. A consequence has no initiating event.
type Sequence struct {
	InitiatingEvent string `json:"initiating_event,omitempty"`
	Name            string `json:"name"`
	Value           string `json:"value"`
	Label           string `json:"label,omitempty"`
}

// Sequences answers a question whose input was read ForSequences.
func (options SequenceOptions) Sequences(ctx context.Context, q query.Question) (Sequences, error) {
	result := Sequences{Sequences: []Sequence{}, options: options}
	e, err := newEvents(q)
	if err != nil {
		return result, err
	}
	if e.model.Sums == nil {
		return result, fmt.Errorf("%s: only an Open-PSA model has event trees, and so sequences", q.Input.Name)
	}
	probabilities, err := probabilitiesOfOutputs(ctx, q, e, options.Exact)
	if err != nil {
		return result, err
	}
	for _, sum := range e.model.Sums {
		row := Sequence{InitiatingEvent: sum.Initiator, Name: sum.Name, Value: value(sum, probabilities, options.Exact)}
		if probabilities = probabilities[len(sum.Terms):]; options.Labels {
			row.Label = sum.Label
		}
		if sum.Initiator == "" {
			result.Consequences = append(result.Consequences, row)
		} else {
			result.Sequences = append(result.Sequences, row)
		}
	}
	if options.Consequences && result.Consequences == nil {
		return result, &query.FieldError{Field: "consequences", Cause: "the model defines none, or the signal is a sequence"}
	}
	result.options.Consequences = options.Consequences || len(result.Sequences) == 0
	return result, nil
}

func value(sum eventtree.Sum, probabilities []*big.Rat, exact bool) string {
	total := new(big.Rat)
	for i, t := range sum.Terms {
		total.Add(total, new(big.Rat).Mul(t.Factor.Value, probabilities[i]))
	}
	if exact {
		return total.RatString()
	}
	const precision = 128
	return decimal.Short(new(big.Float).SetPrec(precision).SetRat(total))
}

// probabilitiesOfOutputs compiles each distinct output once, and lets them share their work.
func probabilitiesOfOutputs(ctx context.Context, q query.Question, e events, exact bool) ([]*big.Rat, error) {
	vars, err := e.weighted()
	if err != nil || q.Lacking != nil {
		return nil, cmp.Or(q.Lacking, err)
	}
	outputs := q.Input.Doc.Outputs
	roots := make([]formula.Ref, len(outputs))
	for i, output := range outputs {
		roots[i] = output.Formula.Root()
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(roots)))
	options := q.Compiling
	options.Assume = slices.Concat(q.Assumed(), certainties(vars))
	values, err := weightEach(ctx, q.Input.Doc.Formula.WithVars(vars), distinct, options, exact)
	if err != nil {
		return nil, q.Explain(err)
	}
	all := make([]*big.Rat, len(roots))
	for i, root := range roots {
		place, _ := slices.BinarySearch(distinct, root)
		all[i] = values[place]
	}
	return all, nil
}

// certainties returns the literals whose opposites weigh nothing. The planner assumes them too, but then
// works out each 0 again without them to see if it has a model, which makes a plant ten times slower.
func certainties(vars *formula.Vars) (certain []formula.Lit) {
	for l := range formula.Lit(2 * vars.Len()) {
		if vars.Weight(l.Not()).Sign() == 0 {
			certain = append(certain, l)
		}
	}
	return certain
}

func weightEach(ctx context.Context, f *formula.Formula, roots []formula.Ref, options plan.Options, exact bool) ([]*big.Rat, error) {
	values := make([]*big.Rat, len(roots))
	if len(roots) == 0 { // no path reaches the signal
		return values, nil
	}
	return values, counting.Models{Formula: f, Outputs: roots, Options: options}.Evaluate(ctx, f.Vars(), exact, func(i int, value counting.Value) {
		if values[i] = value.Exact; value.Exact == nil {
			values[i], _ = value.Rounded.Rat(nil)
		}
	})
}

// Write prints a row for each sequence, or for each consequence.
func (s Sequences) Write(ctx context.Context, w io.Writer, form render.Form) error {
	if form == render.JSON {
		return render.WriteJSON(w, s)
	}
	rows, columns := s.Sequences, []string{"initiating_event", "sequence", "value"}
	if s.options.Consequences {
		rows, columns = s.Consequences, []string{"consequence", "value"}
	}
	t := newTable(ctx, w, form, appendIf(s.options.Labels, columns, "label"))
	for _, row := range rows {
		cells := append(appendIf(!s.options.Consequences, nil, render.Cell(row.InitiatingEvent, form)), render.Cell(row.Name, form), row.Value)
		if !t.row(appendIf(s.options.Labels, cells, render.Cell(row.Label, form))...) {
			break
		}
	}
	return t.Close("")
}
