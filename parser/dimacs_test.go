package parser_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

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
	} {
		f := oracle.Parse(t, input)
		require.Equal(t, want, oracle.Weight(f.Vars(), oracle.Models(f)...).RatString(), "%q", input)
	}
}

func TestDIMACSNames(t *testing.T) {
	for comments, want := range map[string][]string{
		"c 1 Root\nc 3 Leaf":              {"Root", "2", "Leaf"},
		"c 3 variables in all":            {"1", "2", "3"},
		"c 1 a b\nc 2 c\nc 3 d":           {"a b", "c", "d"},
		"c 1 \"a b\"":                     {"a b", "2", "3"},
		"c 1 twin\nc 2 twin\nc 3 1":       {"1", "2", "3"},
		"c 1 2\nc 2 1\nc 9 beyond\nc 3\n": {"2", "1", "3"},
	} {
		require.Equal(t, want, slices.Collect(oracle.Parse(t, comments+"\np cnf 3 0").Vars().Names()), comments)
	}
}

func TestDIMACSFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"1 2 0":                          `1:1: the header "p cnf VARIABLES CLAUSES" must come before`,
		"p cnf 2 1\n1 -3 0":              "2:3: variable 3 is above the header's 2",
		"p cnf 2 1\n1 b 0":               `2:3: expected a literal, found "b"`,
		"p cnf 2":                        "1:8: expected the number of clauses",
		"p cnf -2 1":                     "1:7: expected the number of variables",
		"p cnf 99999999999 1":            "1:7: the header promises 99999999999 variables, more than the limit",
		"p cnf 1 99999999999999999999":   "1:9: the header promises",
		"p cnf 1 1\np cnf 1 1":           "2:1: a second header",
		"p cnf 2 2\n1\nx 2 0":            "3:1: the clause before this x line",
		"p wcnf 2 1 10\n10 1 2 0":        "1:1: this is a MaxSAT",
		"p wcnf 2 1\n7 1 2 0":            "1:1: this is a MaxSAT",
		"p wcnf 2 1\n1 1 2 0":            "1:1: this is a MaxSAT",
		"h 1 2 0\n3 -1 0":                "1:1: this is a MaxSAT",
		"p cnf 2 0\nc p show 3 0":        "2:10: variable 3 is above",
		"p cnf 2 0\nc p weight 1 half":   "2:14: expected a weight",
		"p cnf 2 0\nc p weight 1 1/0":    "2:14: expected a weight",
		"p cnf 2 0\nw 1 1e999999999":     "2:5: expected a weight",
		"p cnf 2 0\nw 1 .5\nw 1 .6":      "3:3: literal 1 has two different weights",
		"p cnf 2 0\nw 1 1\nc p weight 2": "3:12: the file mixes",
	})
}

func TestDIMACSWarnings(t *testing.T) {
	for input, want := range map[string]string{
		"p cnf 2 3\n1 0\n":              "promises 3 clauses, and the file has 1",
		"p cnf 2 1\n1 2":                "no closing 0",
		"p cnf 1 0\nc p weight 1 0.3 0": "1 - w",
	} {
		doc, err := parser.Parse(input, parser.Options{})
		require.NoError(t, err)
		require.Len(t, doc.Warnings, 1)
		require.ErrorContains(t, doc.Warnings[0], want)
		_, err = parser.Parse(input, parser.Options{Strict: true})
		require.ErrorContains(t, err, want)
	}
}
