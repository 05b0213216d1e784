package costs_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/costs"
	"github.com/cfsat/cfsat/internal/source"
)

func read(text string) (costs.Costs, error) {
	return costs.Read(&source.File{Name: "f", Text: text, Raw: text}, "cost", formula.Named("a", "b", "cost").WithNumbers())
}

var readings = map[string]string{
	"name,mass,cost\na,1,2.5\nb,2,-3\ncost,3,":         "map[0:5/2 1:-3/1]",
	"Cost\n\n;Cost (EUR);Part\n1;2,5 €;b\n2;1.200,5;a": "map[0:2401/2 1:5/2]",
	"row\tvariable\tcost\n1\t2\t$1,000,000\n# a\t\t1":  "map[1:1000000/1]",
	"cost,1.250\nb,50%":                                "map[1:1/2 2:5/4]",
	"features\n R\n  or\n   b {cost 4}\n   a":          "map[1:4/1]",
}

func TestReadings(t *testing.T) {
	for text, want := range readings {
		got, err := read(text)
		require.NoError(t, err, text)
		require.Equal(t, want, fmt.Sprint(got), text)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"name,costs\na,1":             `f:1:1: unknown column "cost"; did you mean "costs"?`,
		"name,cost\na,1\nc,2":         `f:3:1: unknown variable "c"`,
		"name,cost\na,1\n,2":          "f:3:1: this row has a number, but no variable",
		"name,cost\na,2,5":            "f:2:1: this row has more cells",
		"name;cost\na;1,250":          "could mark thousands or decimals",
		"name;cost\na;1,250,5":        "must be a number",
		"name,cost\na,cheap":          `the cost of "a" must be a number, not "cheap"`,
		"name,cost\na,1\na,2":         "two different values",
		"name,cost":                   "no row holds",
		"features\n a {cost 'a lot'}": `the attribute "cost" of "a" is no number`,
		"features\n a {costs 1}":      `unknown attribute "cost"; did you mean "costs"?`,
		"features\n c {cost 1}":       `unknown variable "c"`,
	} {
		_, err := read(text)
		require.ErrorContains(t, err, want, text)
	}
}

func FuzzRead(f *testing.F) {
	for text := range readings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := read(text); err != nil {
			require.ErrorAs(t, err, new(*source.Error))
		}
	})
}
