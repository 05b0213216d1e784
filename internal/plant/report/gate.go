package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/plant/drawing"
	"github.com/cfsat/cfsat/internal/plant/quantify"
)

func (p *page) gate(g Gate) {
	if g.IsFrequency {
		p.line("<p>The value is <b>%s</b>. A name that begins with %% stands for a frequency, or for what the event tree multiplies by.</p>", rounded(g.Probability, 6))
	} else {
		p.line("<p>The probability is <b>%s</b>.</p>", rounded(g.Probability, 6))
	}
	p.tree(g.Sheets)
	p.cutSets(g)
	p.importance(g)
	if g.Curve != nil {
		p.curve(*g.Curve, g.IsFrequency)
	}
	if g.Spread != nil {
		p.spread(*g.Spread)
	}
}

func (p *page) tree(sheets []drawing.Sheet) {
	p.line("<h3>Fault tree</h3>")
	for i, sheet := range sheets {
		if i == 1 {
			p.line("<details><summary>The rest of the tree, up to sheet %s. A triangle links to the sheet that has its gate.</summary>", whole(len(sheets)))
		}
		caption := markup("")
		if len(sheets) > 1 {
			caption = html("<figcaption>Sheet %s &nbsp; %s</figcaption>", whole(i+1), text(sheet.Title))
		}
		p.line(`<figure id="%s">%s%s</figure>`, text(sheet.ID), caption, markup(sheet.SVG))
	}
	if len(sheets) > 1 {
		p.line("</details>")
	}
}

func (p *page) cutSets(g Gate) {
	p.line("<h3>Minimal cut sets</h3>")
	switch {
	case g.CutSetCount == "":
		p.line("<p>The cut sets did not fit into the memory that was given.</p>")
	case g.CutSetCount == "0":
		p.line("<p>There are none: the top event cannot occur.</p>")
	case g.CutSetCount != string(whole(len(g.CutSets))):
		p.line("<p>These are the %s likeliest of %s.</p>", whole(len(g.CutSets)), text(g.CutSetCount))
	}
	var rows [][]markup
	for i, set := range g.CutSets {
		events, separator := make([]string, len(set.Events)), " · "
		for j, event := range set.Events {
			if events[j] = string(event.markup()); event.Label != "" {
				separator = "<br>"
			}
		}
		if len(events) == 0 {
			events = append(events, "<i>no failure is needed</i>")
		}
		rows = append(rows, []markup{whole(i + 1), rounded(set.Probability, 4), markup(strings.Join(events, separator))})
	}
	if rows != nil {
		p.table([]markup{"#Rank", "#Product", "Events"}, rows)
	}
}

func (p *page) importance(g Gate) {
	if len(g.Importance) == 0 {
		return
	}
	p.line("<h3>Importance</h3>\n<p>Criticality is the share of the risk that would go if the event could not occur. " +
		"The risk would rise by the factor RAW if it had occurred, and fall by the factor RRW if it could not.</p>")
	if len(g.Importance) < g.Relevant {
		p.line("<p>These are the %s most critical of the %s events that the gate depends on.</p>", whole(len(g.Importance)), whole(g.Relevant))
	}
	var rows [][]markup
	for _, e := range g.Importance {
		row := []markup{e.markup()}
		for _, number := range slices.DeleteFunc([]string{e.Probability, e.Criticality, e.Birnbaum, e.Diagnosis, e.RAW, e.RRW, e.FussellVesely},
			func(number string) bool { return number == "" }) {
			row = append(row, rounded(number, 4))
		}
		rows = append(rows, row)
	}
	p.table([]markup{"Event", "#Probability", "#Criticality", "#Birnbaum", "#Diagnosis", "#RAW", "#RRW", "#Fussell-Vesely"}[:len(rows[0])], rows)
}

func (p *page) curve(curve quantify.Curve, isFrequency bool) {
	p.line("<h3>Over the mission time</h3>\n<figure>%s</figure>", markup(drawing.Curve(curve)))
	if isFrequency { // the levels are those of probabilities
		return
	}
	names, shares := []markup{"#No SIL", "#SIL 1", "#SIL 2", "#SIL 3", "#SIL 4"}, []markup{}
	for _, share := range curve.Shares {
		shares = append(shares, markup(fmt.Sprintf("%.1f%%", 100*share)))
	}
	verdict := markup("reaches no safety integrity level")
	if level := quantify.Level(curve.Average); level > 0 {
		verdict = html("is in the range of <b>SIL&nbsp;%s</b>", whole(level))
	}
	p.line("<p>The average is <b>%s</b>. As a probability of failure on demand under IEC 61508, that %s. "+
		"The table has the share of the mission that is spent in each range.</p>", short(curve.Average), verdict)
	p.table(names, [][]markup{shares})
}

func (p *page) spread(s quantify.Spread) {
	p.line("<h3>Uncertainty</h3>\n<figure>%s</figure>", markup(drawing.Spread(s)))
	p.table([]markup{"#Trials", "#Mean", "#Its standard error", "#Deviation", "#5%", "#Median", "#95%"}, [][]markup{{whole(len(s.Values)),
		short(s.Mean), short(s.StandardError()), short(s.Deviation), short(s.Quantile(0.05)), short(s.Quantile(0.5)), short(s.Quantile(0.95))}})
}
