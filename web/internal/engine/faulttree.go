package engine

import (
	"context"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/plant/drawing"
	"github.com/cfsat/cfsat/internal/plant/report"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/faulttree"
)

// oneGate has the files read again, with the session's output as their only top gate.
var oneGate = &detail.Options{}

func hasEventTrees(in *query.Input) bool { return faulttree.HasSequences(query.Question{Input: in}) }

type sheet struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	SVG   string `json:"svg"`
}

type sheets struct {
	Sheets []sheet `json:"sheets"`
}

// askSheets draws the tree, which takes no count.
func askSheets(c *ask.Call) ask.Responder {
	c.NeedDetail(oneGate)
	c.TakeAssumptions()
	return respond(func(_ context.Context, q query.Question) (s sheets, err error) {
		drawn, err := faulttree.Tree(q, 0, "sheet")
		for _, one := range drawn {
			s.Sheets = append(s.Sheets, sheet(one))
		}
		return s, err
	})
}

// risk is what a report says of a gate, beside its tree.
type risk struct {
	Probability string       `json:"probability"`
	CutSetCount string       `json:"cut_set_count"` // empty if they did not fit into the memory
	CutSets     []cutSet     `json:"cut_sets"`
	Relevant    int          `json:"relevant"`
	Importance  []importance `json:"importance"`
	Curve       string       `json:"curve,omitempty"` // SVG
	Spread      string       `json:"spread,omitempty"`
}

type event struct {
	Name  string `json:"name"`
	Label string `json:"label"`
}

type cutSet struct {
	Probability string  `json:"probability"`
	Events      []event `json:"events"`
}

type importance struct {
	event
	Criticality string `json:"criticality"`
	RAW         string `json:"raw"`
	RRW         string `json:"rrw"`
}

func askRisk(c *ask.Call) ask.Responder {
	const rows = 10
	c.NeedDetail(oneGate)
	c.TakeAssumptions()
	options := faulttree.ReportOptions{Rows: rows, UncertaintyOptions: faulttree.UncertaintyOptions{Trials: faulttree.DefaultTrials, Seed: c.Seed()}}
	return respond(func(ctx context.Context, q query.Question) (risk, error) {
		r, err := options.Report(ctx, q, q)
		if err != nil {
			return risk{}, err
		}
		return riskOf(r.Gates[0]), nil
	})
}

func riskOf(g report.Gate) risk {
	r := risk{Probability: g.Probability, CutSetCount: g.CutSetCount, CutSets: []cutSet{}, Relevant: g.Relevant, Importance: []importance{}}
	for _, set := range g.CutSets {
		events := []event{}
		for _, e := range set.Events {
			events = append(events, event(e))
		}
		r.CutSets = append(r.CutSets, cutSet{set.Probability, events})
	}
	for _, e := range g.Importance {
		r.Importance = append(r.Importance, importance{event(e.Named), e.Criticality, e.RAW, e.RRW})
	}
	if g.Curve != nil {
		r.Curve = drawing.Curve(*g.Curve)
	}
	if g.Spread != nil {
		r.Spread = drawing.Spread(*g.Spread)
	}
	return r
}
