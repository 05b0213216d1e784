package query

import (
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

// Each returns a question for each formula of some texts. A variable that the request
// names must be in some formula, and the request applies wherever it is.
func Each(files []*source.File, options Options, r Request) ([]Question, error) {
	if options.Signal != "" {
		return nil, &FieldError{"signal", "only circuits and fault trees have signals, and --each reads text"}
	}
	if len(options.Set) > 0 {
		return nil, errNoHouseEvents
	}
	var docs []*parser.Document
	for _, file := range files {
		more, err := parser.ParseEach(file.Text, options.parsing(file))
		if err != nil {
			return nil, err
		}
		docs = append(docs, more...)
	}
	questions := make([]Question, len(docs))
	for i, doc := range docs {
		questions[i] = (&Input{Doc: doc, Options: options}).whole(r.Engine)
	}
	if r.IsPlain() {
		return questions, nil
	}
	var names []string
	for _, doc := range docs {
		names = slices.AppendSeq(names, doc.Formula.Vars().Names())
	}
	slices.Sort(names)
	all, assumed, err := r.adjust(resolver{vars: formula.Named(slices.Compact(names)...)}, &Input{Name: files[0].Name, Options: options})
	if err != nil {
		return nil, err
	}
	if r.Complete {
		assumed = append(assumed, completion(all, assumed)...)
	}
	for i := range questions {
		questions[i].adopt(all, assumed)
	}
	return questions, nil
}

// adopt gives the question's variables what those of the same name have in all.
func (q *Question) adopt(all *formula.Vars, assumed []formula.Lit) {
	vars := q.asked
	weights := map[formula.Lit]*big.Rat{}
	var shown []formula.Var
	for v := range formula.Var(vars.Len()) {
		twin, _ := all.Lookup(vars.Name(v))
		if all.IsShown(twin) {
			shown = append(shown, v)
		}
		for _, value := range []bool{true, false} {
			if weights[v.Lit(value)] = all.Weight(twin.Lit(value)); slices.Contains(assumed, twin.Lit(value)) {
				q.Compiling.Assume = append(q.Compiling.Assume, v.Lit(value))
			}
		}
	}
	if all.Projected() {
		vars = vars.Project(shown...)
	}
	if all.Weighted() {
		vars = vars.WithWeights(weights)
	}
	*q = q.over(vars)
}
