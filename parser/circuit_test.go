package parser_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

const circuit = `# outputs before their gates
INPUT(a)
input(1)
OUTPUT(y)
OUTPUT(a)
y = nand(n.1, q)
n.1 = XNOR(a, b[0])
b[0] = NOT(1)
q = DFF(y)
`

func TestBench(t *testing.T) {
	doc, err := parser.Parse(circuit, parser.Options{})
	require.NoError(t, err)
	require.Equal(t, `[{y -((a <-> -"1") & q)} {a a}]`, fmt.Sprint(doc.Outputs))
	require.Equal(t, 3, doc.Formula.Vars().Len())

	doc, err = parser.Parse(circuit, parser.Options{Signal: "b[0]"})
	require.NoError(t, err)
	require.Equal(t, `-"1"`, doc.Formula.String())
	_, err = parser.Parse(circuit, parser.Options{Signal: "n1"})
	require.ErrorContains(t, err, `unknown signal "n1"; did you mean`)
}

func TestBenchFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"INPUT(a)\nOUTPUT(y)\ny = AND(a, z)\nz = NOT(y)": `3:1: "y" depends on itself through the cycle y -> z -> y`,
		"INPUT(a)\nOUTPUT(y)\ny = AND(a, z)":             `3:12: "z" is used but never defined`,
		"OUTPUT(q)\nq = DFF(d)":                          `2:9: "d" is used but never defined`,
		"INPUT(a)\na = NOT(a)":                           `2:1: "a" is defined twice`,
		"INPUT(a)\ny = MAJ(a, a)":                        `2:5: unknown gate "MAJ"`,
		"INPUT(a)\ny = MUX(a, a)":                        "2:5: MUX takes 3 operands",
		"INPUT(a)\ny = LUT 0x8 (a)":                      "2:5: the table of this LUT must be",
		"INPUT(a)\ny = LUT 2 (a)":                        "2:5: the table of this LUT must be",
		"INPUT(a)\ny = one\nz = NOT(a)":                  "2:8: something is missing here",
		"INPUT(a)\ny = AND(a, a\n\nz = NOT(a)":           `2:13: something is missing here, before the "z" of line 4`,
		"INPUT(a\nINPUT(b)":                              "1:8: something is missing here",
		"INPUT(a)\ny = AND(a,)":                          `2:11: unexpected ")"`,
		"INPUT(a)\ny = NOT(a, a)":                        "2:5: NOT takes one operand",
		"INPUT(a)\ny = AND(a a)":                         `2:11: unexpected "a"`,
		"INPUT(a)\ny = AND(a":                            "2:10: unexpected end of input",
		"INPUT(a)\nWIRE(a)":                              `2:1: unexpected "WIRE"`,
		"INPUT(a)":                                       "1:1: the input has no output",
	})
}

func TestBenchAsABCWritesIt(t *testing.T) {
	const declarations = "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\n"
	requireReadings(t, map[string]string{
		declarations + "y = LUT 0x2 ( a, b )":                "-b & a",
		declarations + "y = LUT 0x96 ( a, b, c )":            "c ^ (b ^ a)",
		declarations + "y = MUX(a, b, c)":                    "a & b | -a & c",
		declarations + "y = NXOR(a, b)":                      "a <-> b",
		declarations + "t = vdd\ny = AND(a, t, gnd)":         "a & true & false",
		declarations + "y = DFFRSE( a, gnd, gnd, gnd, gnd )": "y",
		declarations + "INPUT(vdd)\ny = NOT(vdd)":            "-vdd",
		"y = gnd\nOUTPUT(y)":                                 "false",
	})
}

func TestEveryLookUpTableOfThreeInputs(t *testing.T) {
	for table := range 256 {
		f := oracle.Parse(t, fmt.Sprintf("y = LUT %#x (a, b, c)\nINPUT(a) INPUT(b) INPUT(c) OUTPUT(y)", table))
		for row := range 8 {
			require.Equal(t, table>>row&1 == 1, f.Eval([]bool{row&1 != 0, row&2 != 0, row&4 != 0}))
		}
	}
}

func TestLongChainOfGates(t *testing.T) {
	const length = 50_000
	var text strings.Builder
	text.WriteString("OUTPUT(0)\n")
	for i := range length {
		fmt.Fprintf(&text, "%d = NOT(%d)\n", i, i+1)
	}
	fmt.Fprintf(&text, "INPUT(%d)", length)
	require.Equal(t, `"50000"`, oracle.Parse(t, text.String()).String())
}
