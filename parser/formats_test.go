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
		"c BC-S1.2\nI a\nT a":                                 "BC-S",
		"c a circuit\nI a\nT a":                               "BC-S",
		"p cnf 2 1\na 1 0\ne 2 0\n1 2 0":                      "QDIMACS",
		"* #variable= 1 #constraint= 1\n+1 x1 >= 1;":          "OPB",
		"+1 x1 +2 x2 >= 1;":                                   "OPB",
		"; note\n(set-logic QF_UF)":                           "SMT-LIB",
		"(declare-const a Bool)":                              "SMT-LIB",
		".i 2\n.o 1":                                          "PLA",
		"// note\nmodule top(a);\nendmodule":                  "Verilog",
		"c ids\nsdd 1\nT 0":                                   "SDD",
		"p edge 2 1\ne 1 2":                                   "graph",
		"p knf 2 1\nk 1 1 2 0":                                "KNF",
		"BAYES\n1\n2":                                         "UAI",
		"s SATISFIABLE\nv 1 0":                                "solver's output",
		"<!-- a > b -->\n<instance format=\"XCSP3\"/>":        "XCSP",
		"aig2 1 1 0 1 0\n\x00":                                "compact AIGER",
		"network unknown {\n}":                                "Bayesian",
		"<?xml version=\"1.0\"?><BIF/>":                       "Bayesian",
		"<configuration/>":                                    "FeatureIDE configuration",
		"#\nCONFIG_A=y\n# CONFIG_B is not set":                "Kconfig configuration",
		"source \"arch/Kconfig\"":                             "Kconfig",
		"abstract Car\n\tradio ?":                             "Clafer",
		"Car\n  radio?":                                       "Clafer",
		"# disks\nType: Primary, Logical\nSize: 10, 100":      "PICT",
		"%Relationships\nCar: Engine [Radio];":                "AFM",
		"Car : Engine [Radio] :: _Car ;":                      "GUIDSL",
		"* pumps\nTOP + G1 A\nG1 * B C\nENDTREE\nPROCESS TOP": "CAFTA",
		"PK\x03\x04\x00":                                      "zip",
	} {
		_, err := parser.Parse(input, parser.Options{})
		require.ErrorContains(t, err, name, "%q", input)
	}
}

func TestTextThatMayBeAnotherToolsIsWarnedOf(t *testing.T) {
	for _, c := range []struct{ name, text, warning string }{
		{"f", "Kiosk\n\txor Pay\n\t\tCard\n\t\tCash", "Clafer"},
		{"f.CFR.gz", "a | b", "Clafer"},
		{"f", "# mine\nKiosk\n\"Touch screen\"\n", "list of names"},
		{"f.config", "Kiosk", "saved configuration"},
		{"f", "CONFIG_A=1\n# CONFIG_B is not set", "Kconfig"},
		{"f.txt", "a", ""},
		{"f", "a\n-b", ""},
		{"f", "a\n  xor b\n  xor c\nd", ""},
		{"f", "# b is not set\n\"a: b, c\" | d // e: f, g", ""},
	} {
		doc, err := parser.Parse(c.text, parser.Options{Name: c.name})
		require.NoError(t, err)
		requireWarning(t, c.warning, doc)
		_, err = parser.Parse(c.text, parser.Options{Name: c.name, Format: parser.Text, Strict: true})
		require.NoError(t, err)
	}
}

// requireWarning wants a first warning with those words, or none for "".
func requireWarning(t *testing.T, want string, doc *parser.Document) {
	t.Helper()
	if want == "" {
		require.Empty(t, doc.Warnings)
		return
	}
	require.NotEmpty(t, doc.Warnings, want)
	require.ErrorContains(t, doc.Warnings[0], want)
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
