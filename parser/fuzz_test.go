package parser_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

// fuzz wants a located error, or a formula that prints as one with the same models.
func fuzz(f *testing.F, format parser.Format, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		if strings.Contains(input, "include") && format != parser.UVL || strings.Contains(input, "imports") {
			t.Skip("it would read other files")
		}
		doc, err := parser.Parse(input, parser.Options{Format: format})
		if err != nil {
			var fault *parser.Error
			require.ErrorAs(t, err, &fault)
			return
		}
		vars := doc.Formula.Vars()
		if occurrences, err := doc.Formula.Occurrences(); err == nil && vars.Len() <= 8 && len(occurrences) < 100 {
			printed, err := parser.Parse(doc.Formula.String(), parser.Options{Format: parser.Text})
			require.NoError(t, err)
			absent := vars.Len() - printed.Formula.Vars().Len()
			require.Len(t, oracle.Models(doc.Formula.WithVars(oracle.Names(vars.Len()))), len(oracle.Models(printed.Formula))<<absent)
		}
	})
}

func FuzzText(f *testing.F) {
	fuzz(f, parser.Text, "x1 | x2 & (x3 | x2) & x1", "p => a + -b = 1; \"q r\" <-> ⊤ xor c # note",
		"And(x[0], b == 1,)\nOr(c >> d, ITE(a, 0, e != f))", "1 <= 2*a + b*40 + 3*(c | d) != 3")
}

func FuzzDIMACS(f *testing.F) {
	fuzz(f, parser.DIMACS, "c 1 a\np cnf 3 2\n1 -2 0\nx2 3 0\nc p show 1 0\nc p weight 1 1/3 0\n%\n0", "p wcnf 2 1\nw 1 0.3 0\n1 2 0")
}

func FuzzDIMACSDialects(f *testing.F) {
	fuzz(f, parser.DIMACS, "p cnf+ 3 2\n1 2 3 <= 1\nw 20*1 -30*2 >= 3", "p dnf 2 1\n1 2 0\nc weights 1 2 3 4",
		"c t pmc\ncr 1 0\n1 2\n0 0\nc MUST MULTIPLY BY 2**3 0\nc 2 variables")
}

func FuzzNNF(f *testing.F) {
	fuzz(f, parser.NNF, "nnf 4 4 2\nL 1\nL -2\nA 2 0 1\nO 1 2 2 0", "o 1 0\na 2 0\nt 3 0\n2 3 -2 0\n1 2 1 0")
}

func FuzzBench(f *testing.F) {
	fuzz(f, parser.Bench, circuit, circuit+"t = vdd\nu = LUT 0xe8 (a, t, gnd)\nw = MUX(a, u, q)")
}

func FuzzTPTP(f *testing.F) {
	fuzz(f, parser.TPTP, "fof(a, axiom, (p <= 'q') ~| $true, x(y)). /* c */ cnf(1, conjecture, ~p | r).", "tff(t, type, p: $o). tff(a, axiom-x(y), p).")
}

func FuzzUVL(f *testing.F) {
	fuzz(f, parser.UVL, lamp+"constraints\n\t!a => (b | c) <=> a & b", attributed)
}

func FuzzFeatureIDE(f *testing.F) {
	fuzz(f, parser.FeatureIDE, featureIDE(lampTree, "<eq><var>a</var><atmost1><not><var>b</var></not><var>c</var></atmost1></eq>"))
}

func FuzzSXFM(f *testing.F) { fuzz(f, parser.SXFM, sxfm(shop, "c: ~c1 or c2")) }

func FuzzAIGER(f *testing.F) {
	fuzz(f, parser.AIGER, nand+"i0 a\nc\nnote", "aig 3 1 1 1 1 1 1\n6 4\n7\n2\n4\n\x02\x02l0 q\n")
}

func FuzzDetection(f *testing.F) {
	fuzz(f, "", "a", "p cnf 1 0", "y = NOT(a)", "fof(a, axiom, p).", "<a/>", lamp, nand)
}
