package combined

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/parser"
)

// byLibrary counts and lists models with the exported Go packages, and replies as the commands do.
var byLibrary = door{"library", func(c *trial, command string, _ []option) outcome {
	c.steps, c.asked = append(c.steps, "# in Go: "+strings.Join(c.arguments(command, c.paths(), c.options), " ")), true
	f, options := c.libraryQuestion()
	reply := map[string]any{}
	// The library leaves a multiplier to its caller.
	multiplied := func(total *big.Rat) string { return total.Mul(total, f.Vars().Multiplier()).RatString() }
	check := func(err error) {
		c.excuseWidth(errors.Is(err, formula.ErrTooLarge))
		require.NoError(c, err)
	}
	if command == "count" && c.roll(2) == 0 {
		weight, err := compile.ExactWeight(context.Background(), f, options)
		check(err)
		reply["count"] = multiplied(weight)
	} else {
		g, err := compile.Grammar(context.Background(), f, options)
		check(err)
		var models []model
		for literals := range count.All(g) {
			m := model{}
			for _, l := range literals {
				m[c.name(c.byName(f, l.Var()))] = !l.Negated()
			}
			models = append(models, m)
		}
		reply["count"], reply["models"] = multiplied(count.ExactWeight(g)), models
	}
	output, err := json.Marshal(reply)
	require.NoError(c, err)
	return outcome{output: output}
}}

// byName returns the case's variable for one of the reader's.
func (c *trial) byName(f *formula.Formula, v formula.Var) formula.Var {
	return formula.Var(slices.Index(c.names, f.Vars().Name(v)))
}

func (c *trial) libraryQuestion() (*formula.Formula, compile.Options) {
	inputs := each(c.files, func(f file) parser.Input { return parser.Input{Name: f.name, Reader: strings.NewReader(f.text)} })
	doc, err := parser.ReadAll(inputs, parser.Options{Signal: c.signal})
	require.NoError(c, err)
	vars := doc.Formula.Vars()
	theirs := func(v formula.Var) formula.Var {
		found, ok := vars.Lookup(c.names[v])
		require.True(c, ok, c.names[v])
		return found
	}
	literal := func(l formula.Lit) formula.Lit { return theirs(l.Var()).Lit(!l.Negated()) }
	weights := map[formula.Lit]*big.Rat{}
	for l, w := range c.weighing {
		weights[literal(l)] = w
	}
	asked := vars.Project(each(members(c.shown), theirs)...).WithWeights(weights).WithMultiplier(big.NewRat(c.factor, 1))
	return doc.Formula.WithVars(asked), compile.Options{Engine: compile.Engine(c.engine), Assume: each(c.assumed, literal), Threads: c.threads}
}
