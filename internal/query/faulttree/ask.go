package faulttree

import (
	"context"
	"io"
	"maps"
	"math"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Topics are this package's requests to ask.
var Topics = ask.Topics{
	"cutsets": func(c *ask.Call) ask.Responder {
		return ask.Table(c, CutSetOptions{Number: c.Natural(-1, "n", "number"), MaxOrder: c.Natural(-1, "max_order"),
			Cutoff: c.Real("cutoff", 0), Count: c.Flag("count"), Labels: c.Flag("labels")}.CutSets)
	},
	"importance": func(c *ask.Call) ask.Responder {
		return ask.Table(c, ImportanceOptions{FussellVesely: c.Flag("fussell_vesely"), Labels: c.Flag("labels"), Relevant: c.Flag("relevant")}.Importance)
	},
	"sequences": func(c *ask.Call) ask.Responder {
		c.NeedDetail(ForSequences)
		return ask.Table(c, SequenceOptions{Consequences: c.Flag("consequences"), Exact: c.Flag("exact"), Labels: c.Flag("labels")}.Sequences)
	},
	"uncertainty": func(c *ask.Call) ask.Responder { return ask.Table(c, takeTrials(c).Uncertainty) },
	"curve":       func(c *ask.Call) ask.Responder { return ask.Table(c, takeStep(c).Curve) },
	"report":      askReport,
	"labels":      func(*ask.Call) ask.Responder { return writeLabels },
}

// writeLabels serves programs, which can then join labels to any answer.
func writeLabels(_ context.Context, q query.Question, w io.Writer, _ render.Form) error {
	e, err := newEvents(q)
	if err != nil {
		return err
	}
	labels := map[string]string{}
	maps.Copy(labels, e.model.Labels)
	return render.WriteJSON(w, map[string]map[string]string{"labels": labels})
}

func askReport(c *ask.Call) ask.Responder {
	gates := c.Base
	if HasSequences(gates) {
		c.NeedDetail(ForSequences)
	}
	c.TakeRequest()
	options := ReportOptions{c.Natural(DefaultRows, "rows"), c.Flag("fussell_vesely"), takeTrials(c), takeStep(c)}
	return func(ctx context.Context, sequences query.Question, w io.Writer, form render.Form) error {
		q, err := gates.With(sequences.Request)
		if err != nil {
			return err
		}
		report, err := options.Report(ctx, q, sequences)
		if err != nil {
			return err
		}
		return report.Write(ctx, w, form)
	}
}

func takeTrials(c *ask.Call) UncertaintyOptions {
	return UncertaintyOptions{Trials: c.Natural(DefaultTrials, "n", "number"), Seed: c.Seed()}
}

func takeStep(c *ask.Call) (options CurveOptions) {
	if step := c.Real("step", math.NaN()); !math.IsNaN(step) {
		options.Step = &step
	}
	return options
}
