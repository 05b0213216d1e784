// Package report writes an analysis as one HTML page, which needs no network and no script.
package report

import (
	"crypto/sha256"
	_ "embed" // for the style sheet
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/internal/plant/drawing"
	"github.com/cfsat/cfsat/internal/plant/quantify"
	"github.com/cfsat/cfsat/internal/source"
)

//go:embed report.css
var style string

// Report is what the page says. All strings are plain text, and numbers are as the commands print them.
type Report struct {
	Title        string
	Files        []*source.File
	Settings     [][2]string // each a name and a value
	Warnings     []string
	Sequences    []Sequence
	Consequences []Sequence
	Gates        []Gate
}

// Named is an event, a gate or a sequence.
type Named struct{ Name, Label string }

// Sequence is a sequence, or without an initiating event a consequence.
type Sequence struct {
	Initiator string
	Named
	Value string
}

// Gate is the analysis of one top event.
type Gate struct {
	Named
	Probability string
	IsFrequency bool // the value has factors, and need be no probability
	Sheets      []drawing.Sheet

	CutSetCount string // empty if the sets could not be found
	CutSets     []CutSet
	Relevant    int // how many events the gate depends on
	Importance  []Importance

	Curve  *quantify.Curve  // nil if nothing depends on the time
	Spread *quantify.Spread // nil if nothing has a distribution
}

// CutSet is a minimal cut set.
type CutSet struct {
	Probability string
	Events      []Named
}

// Importance is an event's probability and its measures. FussellVesely may be empty.
type Importance struct {
	Named
	Probability, Birnbaum, Criticality, Diagnosis, RAW, RRW, FussellVesely string
}

// markup is HTML, in which all text of users has been escaped.
type markup string

func text(s string) markup { return markup(drawing.Escape(s)) }

// html is Sprintf that takes only markup.
func html(format markup, parts ...markup) markup {
	args := make([]any, len(parts))
	for i, part := range parts {
		args[i] = part
	}
	return markup(fmt.Sprintf(string(format), args...))
}

func whole(n int) markup { return markup(strconv.Itoa(n)) }

// rounded shortens a printed number. One beyond the range of a float64 stays as it is.
func rounded(number string, digits int) markup {
	if x, err := strconv.ParseFloat(number, 64); err == nil && number != "inf" && (x != 0 || number == "0") {
		return markup(drawing.Number(x, digits))
	}
	return text(strings.Replace(number, "inf", "∞", 1))
}

func short(x float64) markup { return markup(drawing.Number(x, 4)) }

func (n Named) markup() markup {
	if n.Label == "" {
		return text(n.Name)
	}
	return html(`%s <span class="label">%s</span>`, text(n.Name), text(n.Label))
}

type page struct{ strings.Builder }

func (p *page) line(format markup, parts ...markup) {
	p.WriteString(string(html(format, parts...)) + "\n")
}

// table takes a column whose heading begins with # for one of numbers.
func (p *page) table(headings []markup, rows [][]markup) {
	row := func(tag markup, cells []markup) {
		p.WriteString("<tr>")
		for i, cell := range cells {
			class := markup("")
			if headings[i][0] == '#' {
				class = ` class="number"`
			}
			if tag == "th" {
				cell = markup(strings.TrimPrefix(string(cell), "#"))
			}
			p.WriteString(string(html("<%s%s>%s</%[1]s>", tag, class, cell)))
		}
		p.WriteString("</tr>\n")
	}
	p.line(`<div class="wide"><table>`)
	row("th", headings)
	for _, cells := range rows {
		row("td", cells)
	}
	p.line("</table></div>")
}

// WriteHTML writes the page.
func (r Report) WriteHTML(w io.Writer) error {
	var p page
	p.line(`<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">`)
	p.line(`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`)
	p.line("<title>%s</title><style>\n%s</style></head><body>\n<h1>%[1]s</h1>", text(r.Title), markup(style))
	p.line("<p>Every probability here is worked out from the whole model, with no cutoff and no rare-event approximation.</p>")
	p.inputs(r)
	p.sequences(r)
	if len(r.Gates) > 1 {
		var rows [][]markup
		for i, g := range r.Gates {
			rows = append(rows, []markup{html(`<a href="#gate-%s">%s</a>`, whole(i+1), g.markup()), rounded(g.Probability, 6), text(g.CutSetCount)})
		}
		p.line("<h2>Top gates</h2>")
		p.table([]markup{"Gate", "#Probability", "#Minimal cut sets"}, rows)
	}
	for i, g := range r.Gates {
		p.line(`<h2 id="gate-%s">%s</h2>`, whole(i+1), g.markup())
		p.gate(g)
	}
	p.line("</body></html>")
	_, err := io.WriteString(w, p.String())
	return err
}

func (p *page) inputs(r Report) {
	var files, settings [][]markup
	for _, file := range r.Files {
		sum := markup(fmt.Sprintf("%x", sha256.Sum256([]byte(file.Raw))))
		files = append(files, []markup{text(file.Name), whole(len(file.Raw)), html(`<span class="checksum">%s</span>`, sum)})
	}
	p.line("<h2>Inputs</h2>")
	p.table([]markup{"File", "#Bytes", "SHA-256, after any unpacking"}, files)
	for _, setting := range r.Settings {
		settings = append(settings, []markup{text(setting[0]), text(setting[1])})
	}
	if settings != nil {
		p.table([]markup{"Setting", "Value"}, settings)
	}
	for _, warning := range r.Warnings {
		p.line("<p><b>Warning:</b> %s</p>", text(warning))
	}
}

func (p *page) sequences(r Report) {
	var sequences, consequences [][]markup
	for _, s := range r.Consequences {
		consequences = append(consequences, []markup{s.markup(), rounded(s.Value, 6)})
	}
	for _, s := range r.Sequences {
		sequences = append(sequences, []markup{text(s.Initiator), s.markup(), rounded(s.Value, 6)})
	}
	if consequences != nil {
		p.line("<h2>Consequences</h2>")
		p.table([]markup{"Consequence or group", "#Value"}, consequences)
	}
	if sequences != nil {
		p.line("<h2>Sequences</h2>\n<p>A value is the sequence's probability, times the frequency of its initiating event if that has one.</p>")
		p.table([]markup{"Initiating event", "Sequence", "#Value"}, sequences)
	}
}
