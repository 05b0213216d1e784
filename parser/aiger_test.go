package parser_test

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

func TestBothFormsOfAIGERComputeTheirGates(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		const inputs = 4 // the last is a latch
		gates := make([][2]int, random.IntN(150))
		var lines []string
		var packed []byte
		for i := range gates {
			own := 2 * (inputs + 1 + i)
			a, b := random.IntN(own), random.IntN(own)
			gates[i], lines = [2]int{a, b}, append(lines, fmt.Sprintln(own, a, b))
			packed = binary.AppendUvarint(binary.AppendUvarint(packed, uint64(own-max(a, b))), uint64(max(a, b)-min(a, b)))
		}
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		last := inputs + len(gates)
		output, bad, constraint := random.IntN(2*last+2), random.IntN(2*last+2), random.IntN(2*last+2)
		header, listed := fmt.Sprintf(" %d 3 1 1 %d 1 1\n", last, len(gates)), fmt.Sprintf("%d\n%d\n%d\n", output, bad, constraint)
		const symbols = "i1 größe\nl0 a latch\nb0 alarm\nc0 fair\nc\n\x00 a comment"
		for _, text := range []string{"aag" + header + "2\n4\n6\n8 3 8\n" + listed + strings.Join(lines, ""), "aig" + header + "3 1\n" + listed + string(packed)} {
			doc, err := parser.Parse(text+symbols, parser.Options{})
			require.NoError(t, err)
			require.Equal(t, []string{"i0", "größe", "i2", "a latch"}, slices.Collect(doc.Formula.Vars().Names()))
			require.Equal(t, []string{"o0", "alarm"}, []string{doc.Outputs[0].Name, doc.Outputs[1].Name})
			for word := range oracle.Words(inputs) {
				values := append([]bool{false}, word...)
				holds := func(literal int) bool { return values[literal/2] != (literal%2 == 1) }
				for _, gate := range gates {
					values = append(values, holds(gate[0]) && holds(gate[1]))
				}
				require.Equal(t, holds(output) && holds(constraint), doc.Outputs[0].Formula.Eval(word))
				require.Equal(t, holds(bad) && holds(constraint), doc.Outputs[1].Formula.Eval(word))
			}
		}
	}
}

const nand = "aag 7 2 0 2 1\n2\n4\n15\n2\n14 2 4\n"

func TestAIGERSignals(t *testing.T) {
	for signal, want := range map[string]string{"": "[{y -(a & i1)} {a a}]", "y": "[{y -(a & i1)}]", "i1": "[{i1 i1}]"} {
		doc, err := parser.Parse(strings.ReplaceAll(nand+"i0 a\no0 y\no1 a\n", "\n", "\r\n"), parser.Options{Signal: signal})
		require.NoError(t, err)
		require.Equal(t, want, fmt.Sprint(doc.Outputs))
		require.Empty(t, doc.Warnings)
	}
	_, err := parser.Parse(nand, parser.Options{Signal: "o2"})
	require.ErrorContains(t, err, `unknown signal "o2"`)
}

func TestBinaryCommentsDoNotDecideTheSymbolsEncoding(t *testing.T) {
	f := oracle.Parse(t, "aig 1 1 0 1 0\n2\ni0 größe\ncq\xff"+strings.Repeat("\x00", 20))
	require.Equal(t, "größe", f.String())
}

func TestAIGERSymbolsThatClash(t *testing.T) {
	for symbols, want := range map[string][]string{"i0 a\ni1 a": {"a", "i1"}, "i0 i1": {"i1", "i1_"}} {
		doc, err := parser.Parse(nand+symbols, parser.Options{})
		require.NoError(t, err)
		require.Equal(t, want, slices.Collect(doc.Formula.Vars().Names()))
		require.Len(t, doc.Warnings, 1)
	}
}

func TestAIGERSymbolsPrevailOverPositions(t *testing.T) {
	for signal, want := range map[string]string{"o1": "[{o1 -(i1 & i2)}]", "o2": "[{o2 i1}]", "ready": "[{ready i1}]", "o2 ready": "[{o2 ready i1}]", "i1": "[{i1 i1}]"} {
		doc, err := parser.Parse(nand+"i0 i1\ni1 i2\no0 o1\no1 o2 ready", parser.Options{Signal: signal, Strict: true})
		require.NoError(t, err)
		require.Equal(t, want, fmt.Sprint(doc.Outputs))
	}
	_, err := parser.Parse(nand+"o0 left lamp\no1 right lamp", parser.Options{Signal: "lamp"})
	require.ErrorContains(t, err, `unknown signal "lamp"`)
}

func TestAIGERFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"aag 1 1 0 0 0 0 0 1\n2\n1\n2":   "1:1: justice properties and fairness constraints are not supported",
		"aag 1 1 0 0 0 0 0 0 1\n2\n2":    "1:1: justice properties and fairness",
		"aag 1 1 0":                      "1:10: expected the number of outputs",
		"aag 99999999999 1 0 1 0":        "1:5: the header promises 99999999999 variables, more than the limit",
		"aig 20000000 20000000 0 1 0\n2": "1:1: the header promises 20000000 inputs, more than the limit",
		"aag 1 2 0 1 0":                  "1:1: 1 variables are too few",
		"aag 1 1 0 1 0\n2\n":             "3:1: the file ends where the header promises an output",
		"aag 1 1 0 1 0\n2\n4":            "3:1: the literal 4 is past",
		"aag 2 1 0 1 0\n2\n4":            "3:1: the literal 4 is used but never defined",
		"aag 2 2 0 1 0\n2\n2\n2":         "3:1: the literal 2 is defined twice",
		"aag 1 1 0 1 0\n3\n2":            "2:1: an input, latch or AND gate needs an even literal",
		"aag 1 0 1 1 0\n2 3 3\n2":        "2:5: a latch resets to",
		"aag 2 0 0 1 2\n1\n2 4 1\n4 1 3": "4:5: the AND gate 2 depends on itself",
		"aag 2 1 0 1 1\n2\n4\n4 2":       "4:4: this line has too few literals",
		"aag 1 1 0 0 0\n2":               " the circuit has no output",
		nand + "6 2 4":                   "7:1: there are more lines of literals",
		nand + "i2 c":                    `7:1: "i2" is no input`,
		nand + "i0 a\ni0 b":              "8:1: i0 is named twice",
		"aig 3 2 0 1 1\n6\n\x02":         " AND gate 1 of 1, at byte 17, is cut short or damaged",
		"aig 3 2 0 1 1\n6\n\x07\x00":     " AND gate 1 of 1, at byte 16,",
		"aig 3 2 0 1 1\r\n6\r\n\x02\x02": "1:1: this binary AIGER was saved as text",
	})
}
