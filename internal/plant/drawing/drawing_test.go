package drawing

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/internal/plant/quantify"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

type element struct {
	XMLName  xml.Name
	Width    float64   `xml:"width,attr"`
	Link     string    `xml:"href,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// parse returns all elements of a drawing, which must be well-formed and have only numbers for its measures.
func parse(t require.TestingT, svg string) []element {
	all := make([]element, 1)
	require.NoError(t, xml.Unmarshal([]byte(svg), &all[0]), svg)
	require.NotRegexp(t, `NaN|Inf|%!`, svg)
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].Children...)
	}
	return all
}

func TestSheetsShowEveryNodeAndFit(t *testing.T) {
	oracle.Check(t, 15, func(t require.TestingT, roll oracle.Dice) {
		nodes := make([]plant.Node, 2+roll(200))
		nodes[0].Kind = plant.And
		for i := range nodes {
			nodes[i].Name = fmt.Sprint("n", i)
			for parents := 1 + roll(2); i > 0 && parents > 0; parents-- {
				parent := &nodes[roll(1+roll(i))]
				parent.Kind, parent.Inputs = plant.Or, append(parent.Inputs, plant.Input{Node: &nodes[i], Negated: roll(5) == 0})
			}
		}
		sheets := Tree(&nodes[0], "s", func(string) string { return "0.1" })
		titles, ids, links := map[string]bool{}, map[string]bool{"": true}, []string{}
		for _, sheet := range sheets {
			elements := parse(t, sheet.SVG)
			require.LessOrEqual(t, elements[0].Width, sheetColumns*columnWidth+2*margin)
			for _, e := range elements {
				titles[e.Text], links = titles[e.Text] || e.XMLName.Local == "title", append(links, e.Link)
			}
			ids["#"+sheet.ID] = true
		}
		for _, n := range nodes {
			require.True(t, titles[n.Name], n.Name)
		}
		for _, link := range links {
			require.True(t, ids[link], link)
		}
	})
}

func TestNamesStayText(t *testing.T) {
	const name = `"><script>a&b</script>%s` + "\x01"
	event := &plant.Node{Name: name, Label: strings.Repeat("長い説明", 40), Note: name}
	top := &plant.Node{Kind: plant.OtherGate, Name: name, Label: name, Note: name, Inputs: []plant.Input{{Node: event}}}
	for _, e := range parse(t, Tree(top, name, func(string) string { return name })[0].SVG) {
		require.NotEqual(t, "script", e.XMLName.Local)
	}
	require.Equal(t, []string{"LossOfBraking", "Commands"}, wrap("LossOfBrakingCommands", 110, 2))
	require.Equal(t, []string{"aaa…"}, wrap("aaaaaaaa", 27, 1))
}

func TestChartsOfOddValues(t *testing.T) {
	for _, values := range [][]float64{{0, 0}, {1, 1}, {0, 1}, {1e-300, 2e-300}, {1e-30, 1e-3}, {0.1, 0.1000000001}, {40, 5000}} {
		mean := (values[0] + values[1]) / 2
		parse(t, Spread(quantify.Spread{Values: values, Mean: mean}))
		parse(t, Curve(quantify.Curve{Points: []quantify.Point{{Probability: values[0]}, {Hours: values[0], Probability: values[1]}}, Average: mean}))
	}
}
