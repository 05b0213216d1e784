package parser_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

func TestDIMACSTotals(t *testing.T) {
	for input, want := range map[string]string{
		"p cnf 0 0":                             "1",
		"p cnf 2 2\n1 2 0\n0":                   "0",
		"c p cnf 9 9\np cnf 3 2\n1\n\n2 0\t3 0": "3",
		"p cnf 3 2\n1 1 -2 0 3 -3 0\n%\n0\n":    "6",
		"p cnf 3 2\nx1 2 -3 0\nx 1 2 0":         "2",
		"p cnf 2 2\n1 0\n% a note\n%\n2 0\n%":   "1",
		"p cnf 2 1\n1 2":                        "3",

		"c p show 1 0\np cnf 4 1\n1 2 3 0\nc ind 2":   "4",
		"p cnf 4 1\nc p show 0\n1 2 3 0":              "1",
		"p pcnf 3 1 1\nvp 1 0\n1 2 0":                 "2",
		"c ind is short for independent\np cnf 1 0\n": "2",

		"p cnf 2 1\nc p weight 1 0.3 0\n1 2 0":                     "13/10",
		"p wcnf 2 1\nw 1 0.3 0\n1 2 0":                             "8/5",
		"p cnf 2 1\nw 1 0.3\n1 2 0":                                "13/20",
		"p cnf 2 1\nw 1 0.3\nw 2 -1\n1 2 0":                        "13/10",
		"p cnf 1 0\nc p weight 1 -1/4 0\nc p weight -1 25e-2":      "0",
		"p cnf 1 0\nc p weight 1 010/4 0\nc p weight -1 +.5E1 0\n": "15/2",

		"p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 8 0":    "24",
		"c MUST MULTIPLY BY 2**10\np cnf 0 0":         "1024",
		"p cnf 0 0\nc MUST MUTIPLY BY 2**3":           "8",
		"p cnf 0 0\nc must multiply by 2 ^ 0":         "1",
		"p cnf 0 0\nc MUST MULTIPLY BY 2^-2 0":        "1/4",
		"p cnf 0 0\nc MUST MULTIPLY BY 0 0":           "0",
		"p cnf 1 0\nc MUST MULTIPLY BY 3/4 0":         "3/2",
		"p cnf 1 1\n1 0\n%\n0\nc MUST MULTIPLY BY 5":  "5",
		"c weights 0.3 0.7 0.2 0.8\np cnf 2 1\n1 2 0": "11/25",
		"c weights are uniform\np cnf 1 0":            "2",
		"p cnf 3 0\ncr 1 2 0":                         "4",
		"p cnf 2 1 1\nc p show 1 0\n1 2 0":            "2",
		"1 2 0":                                       "3",
		"c ind 1 3 0\n1 2 0":                          "4",
		"p wcnf 2 1\n1 2 0":                           "3",
		"p dnf 3 2\n1 2 0\n3 0":                       "5",
		"p dnf 3 0":                                   "0",
		"p cnf+ 3 2\n1 2 3 <= 1\n1 2 0":               "2",
		"p cnf+ 3 1\n1 -2 3 >= 2":                     "4",
		"p cnf+ 3 1\nw 2*1 3*-2 -1*3 >= 2":            "5",
		"p cnf+ 3 1\nw 200*1 300*-2 -100*3 >= 200":    "5",
	} {
		f := oracle.Parse(t, input)
		require.Equal(t, want, total(f), "%q", input)
	}
}

func TestDIMACSNames(t *testing.T) {
	for comments, want := range map[string][]string{
		"c 1 Root\nc 3 Leaf":              {"Root", "2", "Leaf"},
		"c 3 variables in all":            {"1", "2", "3"},
		"c 1 a b\nc 2 c\nc 3 d":           {"a b", "c", "d"},
		"c 1 \"a b\"":                     {"a b", "2", "3"},
		"c 1 twin\nc 2 twin\nc 3 1":       {"1", "2", "3"},
		"c 1 2\nc 2 1\nc 9 beyond\nc 3\n": {"1", "2", "3"},
		"c 1 -2\nc 2 b\nc 3 70":           {"1", "b", "3"},
		"c 1 70":                          {"70", "2", "3"},
		"c 3 variables":                   {"1", "2", "3"},
		"c 2 queens\nc 1 solution":        {"1", "2", "3"},
		"c 1 gps\nc 2 brakes":             {"gps", "brakes", "3"},
		"c 1 x\nc 2 y\nc 3 var":           {"x", "y", "var"},
		"c 3 z\nc 3 Variables.":           {"1", "2", "z"},
		"c 1 2 0\nc 2 -3 0\nc 3 0":        {"1", "2", "3"},
	} {
		require.Equal(t, want, slices.Collect(oracle.Parse(t, comments+"\np cnf 3 0").Vars().Names()), comments)
	}
}

func TestDIMACSKeepsTheNamesThatCNFWrites(t *testing.T) {
	for _, names := range [][]string{{"input", "sensors", "lights"}, {"clause", "x"}, {"variable"}, {"1", "3", "7"}, {"2", "1"}, {"0", "a b"}} {
		var b formula.Builder
		clauses, err := cnf.Convert(t.Context(), b.Build(formula.Numbered(len(names), names...), formula.Var(0).Ref()), cnf.Options{})
		require.NoError(t, err)
		var written strings.Builder
		require.NoError(t, clauses.WriteDIMACS(&written))
		doc, err := parser.Parse(written.String(), parser.Options{Strict: true})
		require.NoError(t, err)
		require.Equal(t, names, slices.Collect(doc.Formula.Vars().Names()))
	}
	for _, prose := range []string{"c 2 variables", "c 2 queens", "c 2 0"} {
		require.Equal(t, "2", oracle.Parse(t, "p cnf 2 0\n"+prose+"\nc p show 1 2 0").Vars().Name(1), prose)
	}
}

func TestDIMACSFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"1 2 0\np cnf 2 1":                                      "2:1: the header must come before",
		"1 50000001 0":                                          "1:3: variable 50000001 is above the limit",
		"p cnf 2 1\ne 1 0\n1 2 0":                               "2:1: this is QDIMACS",
		"p cnf 2 1\n1 2 <= 1":                                   "2:5: expected a literal",
		"p cnf+ 2 1\n1 2 <= x":                                  "2:5: expected the line to end in a bound",
		"p cnf 2 0\nc weights 1 2 3":                            `2:10: "c weights" needs two`,
		"p cnf 0 0\nc MUST MULTIPLY BY 2**99999999":             "2:20: expected a multiplier",
		"p cnf 0 0\nc MUST MULTIPLY BY 1 + 2i":                  "2:20: expected a multiplier",
		"c MUST MULTIPLY BY 2\nc MUST MULTIPLY BY 3\np cnf 0 0": "2:20: a second, different",
		"p cnf 2 1\n1 -3 0":                                     "2:3: variable 3 is above the header's 2",
		"p cnf 2 1\n1 b 0":                                      `2:3: expected a literal, found "b"`,
		"p cnf 2":                                               "1:8: expected the number of clauses",
		"p cnf -2 1":                                            "1:7: expected the number of variables",
		"p cnf 99999999999 1":                                   "1:7: the header promises 99999999999 variables, more than the limit",
		"p cnf 1 99999999999999999999":                          "1:9: the header promises",
		"p cnf 1 1\np cnf 1 1":                                  "2:1: a second header",
		"p cnf 2 2\n1\nx 2 0":                                   "2:1: the clause before the next x line",
		"p wcnf 2 1 10\n10 1 2 0":                               "1:1: this is a MaxSAT",
		"p wcnf 2 1\n7 1 2 0":                                   "1:1: this is a MaxSAT",
		"p wcnf 2 1\n1 1 2 0":                                   "1:1: this is a MaxSAT",
		"h 1 2 0\n3 -1 0":                                       "1:1: this is a MaxSAT",
		"p cnf 2 0\nc p show 3 0":                               "2:10: variable 3 is above",
		"p cnf 2 0\nc p weight 1 half":                          "2:14: expected a weight",
		"p cnf 2 0\nc p weight 1 1/0":                           "2:14: expected a weight",
		"p cnf 2 0\nw 1 1e999999999":                            "2:5: expected a weight",
		"p cnf 2 0\nw 1 .5\nw 1 .6":                             "3:3: literal 1 has two different weights",
		"p cnf 2 0\nw 1 1\nc p weight 2":                        "3:12: the file mixes",
	})
}

func TestDIMACSWarnings(t *testing.T) {
	for input, want := range map[string]string{
		"p cnf 2 3\n1 0\n":                             "promises 3 clauses, and the file has 1",
		"p cnf 2 1\n1 2":                               "no closing 0",
		"p cnf 1 0\nc p weight 1 0.3 0":                "1 - w",
		"p cnf 2 2\n1 2\n-1 2":                         "2:3: this line has no closing 0",
		"p cnf 2 1\n1 2 0\n0":                          "3:1: this 0 makes an empty clause",
		"1 2 0":                                        "taken to be 1 to 2",
		"p cnf 1 1\n1 0\n%\n0\n-1 0":                   "5:1: the \"%\" and",
		"p cnf 3 0\ncr 1 2 0":                          "projection",
		"p cnf 2 0\nc p show 0":                        "shows no variable",
		"p cnf 2 0\nc p optshow 1 0":                   "no projection without",
		"p cnf 2 0 1":                                  "announces 1 shown",
		"c t mc\np cnf 2 0\nc ind 1 0":                 "has no projection",
		"c t pmc\np cnf 2 0":                           "c p show",
		"c t wmc\np cnf 2 0":                           "no line gives a weight",
		"c t mc\np cnf 1 0\nw 1 0.5":                   "has no weights",
		"c t amc-complex\np cnf 1 0":                   "amc-complex",
		"p wcnf 2 1\n1 2 0":                            "MaxSAT",
		"p cnf 2 0\nc max 1 0\nc max 2 0":              "skipped",
		"p cnf 2 0\nc p exist 1 0":                     "skipped",
		"p cnf 2 0\nc count is to be multiplied by 4":  "skipped",
		"p cnf 2 0\nc weights 1 to 5 were dropped":     "skipped",
		"p cnf 2 0\nc must multiply by 2 for symmetry": "skipped",
		"p cnf 2 0\nc 1 2":                             "another variable's number",
		"p cnf 1 0\nw 1 0.3\nc weights 1 1":            "differ from the file's others",
	} {
		doc, err := parser.Parse(input, parser.Options{})
		require.NoError(t, err)
		require.Len(t, doc.Warnings, 1, input)
		require.ErrorContains(t, doc.Warnings[0], want)
		_, err = parser.Parse(input, parser.Options{Strict: true})
		require.ErrorContains(t, err, want)
	}
}

func TestHarmlessCommentsPassInSilence(t *testing.T) {
	_, err := parser.Parse(`c t pmc
c t is for time
c p cnf 9 9
c p = 0
c p edge 50 115
c max 3
p cnf 2 2
c red 1 2 0
c p show 1 0
c p optshow 1 2 0
1
2 0
0`, parser.Options{Strict: true})
	require.NoError(t, err)
}

func TestWeightsWhoseProductNoNumberCouldHold(t *testing.T) {
	_, err := parser.Parse("p cnf 1 0\n"+strings.Repeat("c p weight 1 1e100000 0\n", 3300), parser.Options{})
	require.ErrorContains(t, err, "the exponents of the weights add up to more than the limit")
}
