package main

import (
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/parser"
)

// eachQuestion returns a question for each formula of a text. A variable that a
// flag names must be in some formula, and the flag applies wherever it is.
func (f *questionFlags) eachQuestion(e *env) ([]question, error) {
	file, parsing, err := f.open()
	if err != nil {
		return nil, err
	}
	docs, err := parser.ParseEach(file.Text, parsing)
	if err != nil {
		return nil, err
	}
	e.stats.addTime("read_seconds")
	questions := make([]question, len(docs))
	for i, doc := range docs {
		questions[i] = question{formula: doc.Formula, options: e.compileOptions(compile.Engine(f.Engine))}
	}
	if len(f.Assume)+len(f.Project)+len(f.Weights) == 0 {
		return questions, nil
	}
	var names []string
	for _, doc := range docs {
		names = slices.AppendSeq(names, doc.Formula.Vars().Names())
	}
	slices.Sort(names)
	all, assumed, err := f.adjust(resolver{vars: formula.Named(slices.Compact(names)...)})
	if err != nil {
		return nil, err
	}
	for i := range questions {
		questions[i].adopt(all, assumed)
	}
	return questions, nil
}

// adopt gives the question's variables what those of the same name have in all.
func (q *question) adopt(all *formula.Vars, assumed []formula.Lit) {
	vars := q.formula.Vars()
	weights := map[formula.Lit]*big.Rat{}
	var shown []formula.Var
	for v := range formula.Var(vars.Len()) {
		twin, _ := all.Lookup(vars.Name(v))
		if all.IsShown(twin) {
			shown = append(shown, v)
		}
		for _, value := range []bool{true, false} {
			if weights[v.Lit(value)] = all.Weight(twin.Lit(value)); slices.Contains(assumed, twin.Lit(value)) {
				q.options.Assume = append(q.options.Assume, v.Lit(value))
			}
		}
	}
	if all.Projected() {
		vars = vars.Project(shown...)
	}
	if all.Weighted() {
		vars = vars.WithWeights(weights)
	}
	q.formula = q.formula.WithVars(vars)
}
