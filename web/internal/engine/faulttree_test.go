package engine

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEachTopGateHasItsOwnTreeAndRisk(t *testing.T) {
	const (
		events = `<model-data><define-basic-event name="a"><float value="0.5"/></define-basic-event>
			<define-basic-event name="b"><float value="0.25"/></define-basic-event>
			<define-basic-event name="c"><float value="0.5"/></define-basic-event></model-data>`
		first     = `<define-gate name="first"><or><basic-event name="a"/><basic-event name="c"/></or></define-gate>`
		second    = `<define-gate name="second"><and><basic-event name="a"/><basic-event name="b"/></and></define-gate>`
		eventTree = `<define-initiating-event name="i" event-tree="e"/><define-event-tree name="e"><define-sequence name="s"/>
			<initial-state><collect-formula><gate name="second"/></collect-formula><sequence name="s"/></initial-state></define-event-tree>`
	)
	for output, model := range []string{
		eventTree + `<define-fault-tree name="t">` + second + `</define-fault-tree>`,
		`<define-fault-tree name="t">` + first + second + `</define-fault-tree>`,
	} {
		s := sessionOf("<opsa-mef>" + model + events + "</opsa-mef>")
		require.Equal(t, output == 0, put[summary](t, s, `{"ask": "read"}`).EventTrees)
		drawn := relay[sheets](t, s, output, `{"ask": "sheets", "assume": {"a": true, "c": false}}`).Sheets
		require.Equal(t, "second", drawn[0].Title)
		require.Contains(t, drawn[0].SVG, "assumed true")
		r := relay[risk](t, s, output, `{"ask": "risk", "assume": {"a": true, "c": false}}`)
		require.Equal(t, []cutSet{{"0.25", []event{{Name: "b"}}}}, r.CutSets)
		require.Equal(t, "0.25", r.Probability)
	}
}
