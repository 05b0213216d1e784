package parser_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

const faultTree = `<opsa-mef><define-fault-tree name="tree">
<define-gate name="top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>
</define-fault-tree><model-data>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
<define-basic-event name="c"><float value="0.5"/></define-basic-event>
</model-data></opsa-mef>`

func readAll(options parser.Options, texts ...string) (*parser.Document, error) {
	var inputs []parser.Input
	for i, text := range texts {
		inputs = append(inputs, parser.Input{Name: fmt.Sprint("f", i), Reader: strings.NewReader(text)})
	}
	return parser.ReadAll(inputs, options)
}

const twoOutputs = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\ny = AND(a, b)\nz = NOT(a)"

func TestSeveralFiles(t *testing.T) {
	gates, data, _ := strings.Cut(faultTree, "<model-data>")
	for _, c := range []struct {
		files                   []string
		formula, total, warning string
	}{
		{[]string{"a | b", "c + b + a <= 1"}, "(a | b) & c + b + a <= 1", "2", ""},
		{[]string{"p cnf 2 1\n1 2 0", "p cnf 3 1\n-1 3 0"}, `("1" | "2") & (-"1" | "3")`, "4", ""},
		{[]string{`new | -gps | "2"`, "c 1 gps\np cnf 2 1\n1 0"}, `(new | -gps | "2") & gps`, "3", `unknown variable "new"`},
		{[]string{"c 1 a\np cnf 2 1\n1 0", "c 2 a\np cnf 2 1\n2 0"}, `"1" & "2"`, "1", "joined by number"},
		{[]string{"p cnf 2 1\nc ind 1 0\n1 2 0", "p cnf 2 0"}, `("1" | "2") & true`, "2", ""},
		{[]string{"p cnf 2 1\nc ind 1 0\n1 2 0", "x | -x"}, `("1" | "2") & (x | -x)`, "4", `such as "x"`},
		{[]string{"p wcnf 1 0\nw 1 3 0", "p wcnf 2 0\nw 1 3 0\nw -2 4 0"}, "true & true", "20", ""},
		{[]string{"fof(g, conjecture, q).", "fof(a, axiom, p).", "p -> q"}, "-(p & (-p | q)) | q", "4", ""},
		{[]string{gates + "</opsa-mef>", "-a", "<opsa-mef><model-data>" + data}, "(a | b) & -a", "9/50", ""},
		{[]string{twoOutputs, "y"}, "((a & b) & -a) & y", "0", "not the gate"},
	} {
		doc, err := readAll(parser.Options{}, c.files...)
		require.NoError(t, err, c.files)
		require.Equal(t, c.formula, doc.Formula.String())
		require.Equal(t, c.total, total(doc.Formula), c.files)
		require.Equal(t, c.warning == "", len(doc.Warnings) == 0, c.files)
		require.Contains(t, fmt.Sprint(doc.Warnings), c.warning)
	}
}

// total returns the weighted count by truth table, times the multiplier.
func total(f *formula.Formula) string {
	sum := oracle.Weight(f.Vars(), oracle.Models(f)...)
	return new(big.Rat).Mul(sum, f.Vars().Multiplier()).RatString()
}

func TestEachOutputIsUnderTheOtherFiles(t *testing.T) {
	doc, err := readAll(parser.Options{}, "a | b", twoOutputs)
	require.NoError(t, err)
	require.Equal(t, "[{y (a | b) & (a & b)} {z (a | b) & -a}]", fmt.Sprint(doc.Outputs))
	doc, err = readAll(parser.Options{Signal: "z"}, "a | b", twoOutputs)
	require.NoError(t, err)
	require.Equal(t, "(a | b) & -a", doc.Formula.String())
}

func TestFilesThatCannotBeJoined(t *testing.T) {
	_, err := readAll(parser.Options{}, twoOutputs, twoOutputs)
	require.ErrorContains(t, err, "f1: both this and f0 have several outputs")
	_, err = readAll(parser.Options{}, "p wcnf 1 0\nw 1 3 0", "p wcnf 1 0\nw 1 2 0")
	require.ErrorContains(t, err, `f1: "1" has another weight`)
}

func TestAnEventThatOnlyAnotherFileUsesNeedsAProbability(t *testing.T) {
	tree := `<opsa-mef><define-gate name="top"><basic-event name="b"/></define-gate><define-basic-event name="z"/>
<define-basic-event name="b"><float value="0.2"/></define-basic-event></opsa-mef>`
	_, err := readAll(parser.Options{}, "z & b", tree)
	require.ErrorContains(t, err, `f0: "z" matters here and has no probability in f1`)
	_, err = readAll(parser.Options{}, "-b", tree)
	require.NoError(t, err)
}

func TestMarkFindsTheFile(t *testing.T) {
	doc, err := readAll(parser.Options{}, "a | b", "\nb & c")
	require.NoError(t, err)
	require.ErrorContains(t, doc.Mark(3, "here"), "f1:2:5: here")
}

func TestARuleAboutAFeatureThatIsNotThere(t *testing.T) {
	const model = "features\n\tCar\n\t\toptional\n\t\t\tGPS\n\t\t\tRadio\n"
	_, err := readAll(parser.Options{Strict: true}, "GPS -> Radio", model)
	require.NoError(t, err)
	_, err = readAll(parser.Options{Strict: true}, "GPS -> radio", model)
	require.ErrorContains(t, err, `f0: unknown variable "radio"; did you mean "Radio"?`)
}
