package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/parser"
)

// questionFlags are shared by the commands that count or list.
type questionFlags struct {
	inputFlags
	Assume     nameLists `placeholder:"'a,-b'" help:"Keep only the models that have these literals."`
	Project    nameLists `placeholder:"'a,b'" help:"Show only these variables: models that agree on them are one."`
	Weights    string    `xor:"weights" placeholder:"FILE" help:"Weigh variables by a CSV of variable and probability."`
	Unweighted bool      `xor:"weights" help:"Ignore the input's weights."`
	Engine     string    `enum:"auto,pushdown,search" default:"auto" help:"How to compile: ${enum}."`
}

// question is what the flags ask about: a formula under assumptions, or a stored grammar.
type question struct {
	name    string // of a circuit's output
	formula *formula.Formula
	options compile.Options
	stored  *grammar.Grammar
}

func (q question) vars() *formula.Vars {
	if q.stored != nil {
		return q.stored.Vars()
	}
	return q.formula.Vars()
}

// adjust returns the variables as the flags weigh and project them, and the assumptions.
func (f *questionFlags) adjust(r resolver) (*formula.Vars, []formula.Lit, error) {
	vars := r.vars
	if f.Unweighted {
		vars = vars.WithWeights(nil)
	}
	if f.Weights != "" {
		sheet, err := os.Open(f.Weights)
		if err != nil {
			return nil, nil, err
		}
		defer sheet.Close()
		if vars, err = parser.ReadWeights(sheet, f.Weights, vars); err != nil {
			return nil, nil, err
		}
	}
	if len(f.Project) > 0 {
		literals, err := r.literals("--project", f.Project)
		if err != nil {
			return nil, nil, err
		}
		shown := make([]formula.Var, len(literals))
		for i, l := range literals {
			if shown[i] = l.Var(); l.Negated() {
				return nil, nil, fmt.Errorf("--project takes variables, and %q is negated", vars.Name(l.Var()))
			}
		}
		vars = vars.Project(shown...)
	}
	if f.Weights != "" {
		warnOfUnweighed(vars, f.Weights)
	}
	assumed, err := r.literals("--assume", f.Assume)
	return vars, assumed, err
}

func warnOfUnweighed(vars *formula.Vars, sheet string) {
	weights := vars.Weights()
	if left := slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return weights[v.Lit(true)] != nil }); len(left) > 0 {
		warn(fmt.Sprintf("%s has no row for %d variables, such as %q; both values of each weigh 1", sheet, len(left), vars.Name(left[0])))
	}
}

// questions returns a question for each output of the input.
func (f *questionFlags) questions(e *env, in input) ([]question, error) {
	vars, assumed, err := f.adjust(resolver{in.vars(), in.isDIMACS()})
	if err != nil {
		return nil, err
	}
	options := e.compileOptions(compile.Engine(f.Engine))
	if in.grammar != nil {
		q, err := ofStored(in.grammar, vars, assumed)
		q.options = options
		return []question{q}, err
	}
	options.Assume = assumed
	if len(in.doc.Outputs) == 0 {
		return []question{{formula: in.doc.Formula.WithVars(vars), options: options}}, nil
	}
	var all []question
	for _, output := range in.doc.Outputs {
		all = append(all, question{name: output.Name, formula: output.Formula.WithVars(vars), options: options})
	}
	return all, nil
}

func ofStored(g *grammar.Grammar, vars *formula.Vars, assumed []formula.Lit) (q question, err error) {
	for _, v := range vars.Shown() {
		if !g.Vars().IsShown(v) {
			return q, fmt.Errorf("%q was projected away when the grammar was compiled", vars.Name(v))
		}
	}
	if len(assumed) > 0 {
		if g, err = g.Assume(assumed...); err != nil {
			return q, err
		}
	}
	if len(vars.Shown()) < len(g.Vars().Shown()) {
		return question{formula: g.Formula().WithVars(vars)}, nil
	}
	return question{stored: g.WithWeights(vars.Weights())}, nil
}

// ask reads an input that must hold one question.
func (f *questionFlags) ask(e *env) (question, error) {
	in, err := f.read(e)
	if err == nil {
		err = in.requireOneOutput()
	}
	if err != nil {
		return question{}, err
	}
	all, err := f.questions(e, in)
	if err != nil {
		return question{}, err
	}
	return all[0], nil
}

// compile reads the input and returns its grammar.
func (f *questionFlags) compile(e *env) (*grammar.Grammar, error) {
	q, err := f.ask(e)
	if err != nil {
		return nil, err
	}
	g := q.stored
	if g == nil {
		if g, err = compile.Grammar(e.ctx, q.formula, q.options); err != nil {
			return nil, q.explain(err)
		}
	}
	e.stats.add("grammar_nonterminals", int64(g.NumNonterminals()))
	e.stats.add("grammar_rules", int64(g.NumRules()))
	e.stats.addTime("compiled_seconds")
	return g, nil
}

func (q question) explain(err error) error {
	if q.options.Engine == compile.Pushdown && errors.Is(err, formula.ErrTooLarge) {
		return fmt.Errorf("%w; use --engine auto or search", err)
	}
	return err
}
