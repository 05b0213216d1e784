package main

import "github.com/cfsat/cfsat/internal/query/faulttree"

type reportCommand struct {
	questionFlags
	trialFlags
	Rows          uint32   `default:"20" help:"How many cut sets and events to list for each gate."`
	FussellVesely bool     `help:"Add this importance measure. It takes longer."`
	Step          *float64 `placeholder:"HOURS" help:"The time between two points of the curve."`
}

func (*reportCommand) Help() string {
	return `Writes one HTML page that needs no network or script. It has the inputs with their checksums and the sequences, and for each top gate the drawn tree, the leading cut sets, importance, and the curve and the spread where the model has rates and distributions.

Examples:

	cfsat report tree.xml -o tree.html
	cfsat report plant.xml --signal core_damage --rows 50 -o damage.html`
}

func (c *reportCommand) Run(e *env) error {
	c.undecided = true
	q, err := c.ask(e)
	sequences := q
	if err == nil && faulttree.HasSequences(q) {
		c.detail = faulttree.ForSequences
		sequences, err = c.askOf(e, q.Input.Files)
	}
	if err != nil {
		return err
	}
	report, err := faulttree.ReportOptions{Rows: int64(c.Rows), FussellVesely: c.FussellVesely,
		UncertaintyOptions: c.trials(), CurveOptions: faulttree.CurveOptions{Step: c.Step}}.Report(e.ctx, q, sequences)
	if err != nil {
		return err
	}
	return report.Write(e.ctx, e.out, e.form("html"))
}
