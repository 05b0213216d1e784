package parser_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

const adder = `# a full adder
.model adder
.inputs a b \
  c[0]
.outputs sum carry
.default_input_arrival 0 0
.subckt half x=a y=b s=t c=u
.subckt half x=t y=c[0] s=sum c=v # the second
.names u v carry
1- 1
-1 1
.end

.model half
.inputs x y
.outputs s c
.names x y s
01 1
10 1
.names x y n
11 0
.names n m
0 1
.conn m c
.end
`

func TestBLIFWithCopiesOfAModel(t *testing.T) {
	doc, err := parser.Parse(adder, parser.Options{Strict: true})
	require.NoError(t, err)
	require.Equal(t, parser.BLIF, doc.Format)
	require.Equal(t, "c[0]", doc.Formula.Vars().Name(2))
	for word := range oracle.Words(3) {
		ones := strings.Count(fmt.Sprint(word), "true")
		require.Equal(t, []bool{ones%2 == 1, ones >= 2}, []bool{doc.Outputs[0].Formula.Eval(word), doc.Outputs[1].Formula.Eval(word)})
	}
}

func TestEveryBLIFTableOfThreeInputs(t *testing.T) {
	for function := range 256 {
		for value := range 2 {
			rows := ""
			for row := range 8 {
				if function>>row&1 == value {
					rows += fmt.Sprintf("%d%d%d %d\n", row&1, row>>1&1, row>>2, value)
				}
			}
			f := oracle.Parse(t, ".inputs a b c\n.outputs y\n.names a b c y\n"+rows)
			for row := range 8 {
				require.Equal(t, rows != "" && function>>row&1 == 1, f.Eval([]bool{row&1 > 0, row&2 > 0, row&4 > 0}), rows)
			}
		}
	}
}

func TestBLIFReadings(t *testing.T) {
	requireReadings(t, map[string]string{
		".outputs y\n.names y\n1":  "true",
		".outputs y\n.names y\n 0": "false",
		".inputs a\n.outputs a\\":  "a",
		".inputs a\n.outputs y\n.latch y q re clock 0\n.names a q y\n1\\\n0 1": "a & -q",
	})
	doc, err := parser.Parse(".inputs a\n.outputs y\n.names a y\n0 1\n.exdc\n.inputs a\n.outputs y\n.names a y\n1 1\n.end", parser.Options{})
	require.NoError(t, err)
	require.Equal(t, "-a", doc.Formula.String())
	requireWarning(t, "don't cares are left out", doc)
}

func TestBLIFFaults(t *testing.T) {
	const head = ".model m\n.inputs a b\n.outputs y\n"
	requireFaults(t, map[string]string{
		head:                              `3:10: "y" is used but never defined`,
		head + "11 1":                     "4:1: expected a command",
		head + ".names a b y\n1 1":        `5:1: a row of "y" has 0, 1 or - for each of its 2 inputs`,
		head + ".names a b y\n1x 1":       "5:1: a row of",
		head + ".names a b y\n11 1\n00 0": "6:1: the rows of a table must all have the same value",
		head + ".names y y\n1 1":          `4:10: "y" depends on itself`,
		head + ".names a":                 `4:8: "a" is defined twice`,
		head + ".names":                   "4:1: .names cannot have 0 names",
		head + ".gate nand2 a=a b=b O=y":  "4:1: .gate names a cell",
		head + ".start_kiss":              "4:1: .start_kiss is not supported",
		head + ".subckt $_AND_ A=a":       `4:9: the file has no model called "$_AND_"`,
		head + ".subckt m a=a":            `4:9: the model "m" holds a copy of itself`,
		head + ".subckt n z=a\n.model n":  `4:11: expected an input or output of "n"`,
		head + ".model m":                 "4:8: there is already a model",
		head + ".end\n.names a y":         "5:1: after .end",
	})
}

func TestBLIFThatDoublesAtEachLevelIsRefused(t *testing.T) {
	var text strings.Builder
	for i := range 40 {
		fmt.Fprintf(&text, ".model m%d\n.subckt m%d\n.subckt m%[2]d\n", i, i+1)
	}
	_, err := parser.Parse(text.String()+".model m40\n.attr"+strings.Repeat(" x", 1000), parser.Options{})
	require.ErrorContains(t, err, "than the limit")
}

func FuzzBLIF(f *testing.F) { fuzz(f, parser.BLIF, adder) }
