package parser_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/parser"
)

func TestKnownFormatsAreRefusedByName(t *testing.T) {
	for input, name := range map[string]string{
		"c BC-S1.2\nI a\nT a":                          "BC-S",
		"c a circuit\nI a\nT a":                        "BC-S",
		"p cnf 2 1\na 1 0\ne 2 0\n1 2 0":               "QDIMACS",
		"* #variable= 1 #constraint= 1\n+1 x1 >= 1;":   "OPB",
		"+1 x1 +2 x2 >= 1;":                            "OPB",
		"; note\n(set-logic QF_UF)":                    "SMT-LIB",
		"(declare-const a Bool)":                       "SMT-LIB",
		"# note\n.model top\n.inputs a":                "BLIF",
		".i 2\n.o 1":                                   "PLA",
		"// note\nmodule top(a);\nendmodule":           "Verilog",
		"c ids\nsdd 1\nT 0":                            "SDD",
		"p edge 2 1\ne 1 2":                            "graph",
		"p knf 2 1\nk 1 1 2 0":                         "KNF",
		"BAYES\n1\n2":                                  "UAI",
		"s SATISFIABLE\nv 1 0":                         "solver's output",
		"<!-- a > b -->\n<instance format=\"XCSP3\"/>": "XCSP",
		"PK\x03\x04\x00":                               "zip",
	} {
		_, err := parser.Parse(input, parser.Options{})
		require.ErrorContains(t, err, name, "%q", input)
	}
}

func TestKeywordsOfOtherFormatsStayNames(t *testing.T) {
	for _, input := range []string{
		"module and x", "module & endmodule", "I or(a)", "features\nextras", "include\n  extras", "features\n  & a", "features\n  and a", "namespace | a",
		"config -> a", "p and sat", "p &cnf", "nnf", "o\nt", "fof\n(a)", "include\n('a')", "(set | logic)", "BAYES\nMARKOV",
	} {
		doc, err := parser.Parse(input, parser.Options{})
		require.NoError(t, err, input)
		require.Equal(t, parser.Text, doc.Format, input)
	}
}

func TestFormats(t *testing.T) {
	require.Subset(t, parser.Formats(), []parser.Format{"text", "dimacs", "bench", "tptp", "opsa", "nnf", "aiger", "uvl", "featureide", "sxfm"})
	require.NotContains(t, parser.Formats(), parser.Format(""))
}

// blanks never ends.
type blanks struct{}

func (blanks) Read(p []byte) (int, error) { return copy(p, blankPage), nil }

var blankPage = strings.Repeat(" ", 1<<15)

func TestEndlessInputIsRefusedWithinTheLimitsMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes 1 GiB")
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := parser.Read(blanks{}, parser.Options{})
	runtime.ReadMemStats(&after)
	require.ErrorContains(t, err, "larger than the limit")
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1100<<20))
}
