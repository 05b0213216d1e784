package faulttree

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/internal/plant/drawing"
	"github.com/cfsat/cfsat/internal/plant/report"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

// DefaultRows is how many cut sets and events a report lists for each gate, unless the user says otherwise.
const DefaultRows = 20

// ReportOptions say how much a report holds.
type ReportOptions struct {
	Rows          int64
	FussellVesely bool
	UncertaintyOptions
	CurveOptions
}

// Report is a whole analysis.
type Report struct{ report.Report }

// HasSequences reports whether the report of a question needs its input read ForSequences too.
func HasSequences(q query.Question) bool {
	return q.Input.Doc != nil && q.Input.Doc.Detail.FaultTree != nil && q.Input.Doc.Detail.FaultTree.LeftOut != nil
}

// Report analyses each top gate of a question that was read Undecided.
// The second is the same one read ForSequences, and is used if it HasSequences.
func (options ReportOptions) Report(ctx context.Context, q, sequences query.Question) (r Report, err error) {
	if q.Input.Doc == nil {
		return r, fmt.Errorf("%s: a report needs the model itself, and not a stored grammar", q.Input.Name)
	}
	e, err := newEvents(q)
	if err = cmp.Or(err, options.UncertaintyOptions.check(), options.CurveOptions.check(e.model.Hours)); err != nil {
		return r, err
	}
	r.Title, r.Files, r.Settings = "Reliability report: "+filepath.Base(q.Input.Name), filesOf(q, e), options.settings(q, e)
	warnings := q.Input.Doc.Warnings
	if HasSequences(q) {
		if err := r.addSequences(ctx, sequences); err != nil {
			return r, err
		}
		warnings = slices.Concat(warnings, sequences.Input.Doc.Warnings)
	}
	for _, warning := range warnings {
		r.warn(warning.Error())
	}
	if e.model.NoTopGate {
		return r, nil
	}
	in, listener := *q.Input, q.Input.Options.Listener
	q.Input, in.Options.Warning = &in, func(message string) {
		r.warn(message)
		listener.Warnf("%s", message)
	}
	if !q.Keeps() {
		q = q.Keeping()
	}
	for i, output := range q.Outputs() {
		gate, err := options.gate(ctx, output, e, i)
		if err != nil {
			return r, err
		}
		r.Gates = append(r.Gates, gate)
	}
	return r, nil
}

func (r *Report) warn(message string) {
	if message, _, _ = strings.Cut(message, "\n"); !slices.Contains(r.Warnings, message) {
		r.Warnings = append(r.Warnings, message)
	}
}

func filesOf(q query.Question, e events) (files []*source.File) {
	for _, file := range slices.Concat(q.Input.Files, e.model.Files, []*source.File{q.Request.Weights}) {
		if file != nil && !slices.ContainsFunc(files, func(f *source.File) bool { return f.Name == file.Name && f.Raw == file.Raw }) {
			files = append(files, file)
		}
	}
	return files
}

// settings lists all that the numbers depend on beside the files.
func (options ReportOptions) settings(q query.Question, e events) (all [][2]string) {
	add := func(name string, values ...string) {
		if len(values) > 0 {
			all = append(all, [2]string{name, strings.Join(values, ", ")})
		}
	}
	if e.model.Weights != nil {
		add("Mission time", float(e.model.Hours)+" hours")
	}
	var set, occurred, working, weighed, hidden []string
	for _, name := range slices.Sorted(maps.Keys(e.model.Set)) {
		set = append(set, fmt.Sprintf("%s = %t", name, e.model.Set[name]))
	}
	for v := range formula.Var(e.vars.Len()) {
		name, yes := e.vars.Name(v), v.Lit(true)
		switch value, fixed := e.fixed[v]; {
		case fixed && value:
			occurred = append(occurred, name)
		case fixed:
			working = append(working, name)
		case !e.vars.IsShown(v) && len(q.Request.Project) > 0:
			hidden = append(hidden, name)
		case e.vars.Weighted() && e.vars.Weight(yes) != e.written.Weight(yes):
			weighed = append(weighed, name+" = "+brief(e.vars.Weight(yes)))
		}
	}
	if !e.vars.Weighted() {
		weighed = []string{"every event is taken at 1/2"}
	}
	add("House events", set...)
	add("Assumed to have occurred", occurred...)
	add("Assumed not to occur", working...)
	add("Hidden by a projection", hidden...)
	add("Probabilities that are not the model's", weighed...)
	if slices.ContainsFunc(slices.Collect(maps.Values(e.model.Weights)), func(x *stochastic.Expr) bool { return x.Varies&stochastic.Random != 0 }) {
		add("Seed of the trials", strconv.FormatUint(options.Seed, 10))
	}
	return all
}

func brief(x *big.Rat) string {
	near, _ := x.Float64()
	return drawing.Number(near, 4)
}

func (r *Report) addSequences(ctx context.Context, q query.Question) error {
	found, err := SequenceOptions{Labels: true}.Sequences(ctx, q)
	rows := func(all []Sequence) (rows []report.Sequence) {
		for _, s := range all {
			rows = append(rows, report.Sequence{Initiator: s.InitiatingEvent, Named: report.Named{Name: s.Name, Label: s.Label}, Value: s.Value})
		}
		return rows
	}
	r.Sequences, r.Consequences = rows(found.Sequences), rows(found.Consequences)
	return err
}

// Tree returns the sheets of the i-th output of a question whose input is no stored grammar. Their IDs begin with the prefix.
func Tree(q query.Question, i int, prefix string) ([]drawing.Sheet, error) {
	e, err := newEvents(q)
	if err != nil {
		return nil, err
	}
	return drawing.Tree(e.node(q.Outputs()[i], i), prefix, e.shownValue), nil
}

// node returns the i-th output as its author wrote it, if that is known.
func (e events) node(output query.Question, i int) *plant.Node {
	if output.Input.Doc.Format == parser.OpenPSA {
		return e.model.Tree(i)
	}
	f, _ := output.Formula() // a drawing needs no weights
	return plant.NodeOf(f.WithVars(e.written), cmp.Or(output.Name(), "top"))
}

// shownValue is what a drawing says below an event's name.
func (e events) shownValue(name string) string {
	v, known := e.written.Lookup(name)
	switch value, fixed := e.fixed[v]; {
	case !known:
		return ""
	case fixed:
		return fmt.Sprint("assumed ", value)
	}
	yes, no := e.vars.Weight(v.Lit(true)), e.vars.Weight(v.Lit(false))
	if sum := new(big.Rat).Add(yes, no); yes != no && sum.Sign() != 0 { // the very same number is the weight of none
		return brief(sum.Quo(yes, sum))
	}
	return ""
}

func (e events) named(v formula.Var) report.Named {
	return report.Named{Name: e.vars.Name(v), Label: e.label(v)}
}

func (options ReportOptions) gate(ctx context.Context, q query.Question, e events, i int) (g report.Gate, err error) {
	top := e.node(q, i)
	g.Named, g.Sheets = report.Named{Name: top.Name, Label: top.Label}, drawing.Tree(top, fmt.Sprint("sheet-", i+1), e.shownValue)
	g.IsFrequency = e.hasFactors()
	measures, err := ImportanceOptions{Relevant: true, FussellVesely: options.FussellVesely}.of(ctx, q)
	if err != nil && !errors.Is(err, errImpossible) {
		return g, err
	}
	g.Probability, g.Relevant, g.Importance = measures.Probability, len(measures.Events), options.mostCritical(measures, e)
	if err := options.addCutSets(ctx, q, &g); err != nil && !errors.Is(err, formula.ErrTooLarge) {
		return g, err
	}
	if e.model.Weights == nil {
		return g, nil
	}
	return g, options.addVariations(ctx, q, e, &g)
}

func (options ReportOptions) mostCritical(measures Importance, e events) (rows []report.Importance) {
	criticality := func(row EventImportance) float64 {
		x, _ := strconv.ParseFloat(row.Criticality, 64)
		return x
	}
	slices.SortStableFunc(measures.Events, func(a, b EventImportance) int { return cmp.Compare(criticality(b), criticality(a)) })
	for _, row := range measures.Events[:min(options.Rows, int64(len(measures.Events)))] {
		rows = append(rows, report.Importance{Named: e.named(row.variable), Probability: cmp.Or(e.shownValue(e.written.Name(row.variable)), "0.5"),
			Birnbaum: row.Birnbaum, Criticality: row.Criticality, Diagnosis: row.Diagnosis, RAW: row.RAW, RRW: row.RRW, FussellVesely: row.FussellVesely})
	}
	return rows
}

func (options ReportOptions) addCutSets(ctx context.Context, q query.Question, g *report.Gate) error {
	sets, err := CutSetOptions{Number: options.Rows, MaxOrder: -1}.of(ctx, q)
	if err != nil {
		return err
	}
	count, err := sets.family.Count(ctx)
	if err != nil {
		return err
	}
	g.CutSetCount = count.String()
	return sets.each(ctx, func(probability string, set []formula.Var) bool {
		row := report.CutSet{Probability: probability}
		for _, v := range set {
			row.Events = append(row.Events, sets.events.named(v))
		}
		g.CutSets = append(g.CutSets, row)
		return true
	})
}

func (options ReportOptions) addVariations(ctx context.Context, q query.Question, e events, g *report.Gate) error {
	const steps = 400 // so that a drawn curve is smooth
	top, err := compileTop(ctx, q, e, stochastic.Random|stochastic.Timed)
	if err != nil {
		return err
	}
	if top.Varies(stochastic.Timed) && e.model.Hours > 0 {
		curve, err := CurveOptions{Step: cmp.Or(options.Step, new(e.model.Hours/steps))}.of(ctx, q, top, e.model.Hours)
		if err != nil {
			return err
		}
		g.Curve = &curve.Curve
	}
	if top.Varies(stochastic.Random) {
		spread, err := options.UncertaintyOptions.of(ctx, q, top)
		if err != nil {
			return err
		}
		g.Spread = &spread.Spread
	}
	return nil
}

// Write prints the page, or as JSON an object that holds it.
func (r Report) Write(_ context.Context, w io.Writer, form render.Form) error {
	if form != render.JSON {
		return r.WriteHTML(w)
	}
	var page strings.Builder
	_ = r.WriteHTML(&page) // writing to it cannot fail
	return render.WriteJSON(w, map[string]string{"html": page.String()})
}
