package parser_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/parser"
)

var pumps = formula.Named("pump", "=valve, left", "spare")

func TestWeightsAsSpreadsheetsSaveThem(t *testing.T) {
	for _, sheet := range []string{
		"pump,0.25\n\"=valve, left\",1/10",
		"\ufeffvariable,probability\r\npump , 2.5E-01,\r\n\r\n,,\r\n\"'=valve, left\",0.1,a note\r\n",
		"Failure rates\nname;p\npump;0,25\n=valve, left;0,1\n",
		"sep=;\n;pump;25%\n;=valve, left;10 %\n",
		"p;;name\n0.25;;pump\n0.1;;=valve, left\n",
		",event,probability\n0,pump,0.25\n1,\"=valve, left\",0.1\n",
		"Probabilities\nID;Event;Failure rate;Probability;stddev\n1;pump;1e-5;0.25;0.01\n2;=valve, left;;0.1;\n",
		"event\tprob\n1\tpump\t0.25\n2\t=valve, left\t0.1\n",
		"event;p (%)\npump;25\n=valve, left;10%\n",
		"id;weight;note\npump;0.25;spare\n=valve, left;0.1;\n",
		"probability;event\npump;0.25\n=valve, left;0.1\n",
		"event;q;probability of detection;weight (kg)\npump;0.25;0.9;1\n=valve, left;0.1;0.9;1\n",
		"pump\t0.25\n=valve, left\t0.1\n",
		"pump,\"0,25\"\n# a comment\n\"=valve, left\",\"0,1\"\n",
	} {
		vars, err := parser.ReadWeights(strings.NewReader(sheet), "w.csv", pumps)
		require.NoError(t, err, sheet)
		var weights []string
		for l := range formula.Lit(2 * vars.Len()) {
			weights = append(weights, vars.Weight(l).RatString())
		}
		require.Equal(t, []string{"1/4", "3/4", "1/10", "9/10", "1", "1"}, weights, sheet)
	}
}

func TestWeightFaults(t *testing.T) {
	for sheet, want := range map[string]string{
		"pomp,0.5":                  `w.csv:1:1: unknown variable "pomp"; did you mean "pump"?`,
		"spare,0.5\n\npump,1.5":     `w.csv:3:1: the probability of "pump" must be a number from 0 to 1`,
		"pump,high":                 `must be a number from 0 to 1, not "high"`,
		"pump,1,5E-03":              "1 or 1.5E-03?",
		"name,p\npump,0,25":         "0 or 0.25?",
		"0\tpump\t0.25":             "0 or 0.25? Head its column",
		"name,p,stddev\npump,,0.02": `must be a number from 0 to 1, not ""`,
		"id,name,p\n1,pomp,0.5":     `unknown variable "pomp"`,
		"pump,0,25":                 "0 or 0.25?",
		"pump,0.1\npump,0.2":        "two different probabilities",
		"variable,probability":      "no row holds a variable",
	} {
		_, err := parser.ReadWeights(strings.NewReader(sheet), "w.csv", pumps)
		require.ErrorContains(t, err, want)
	}
}
