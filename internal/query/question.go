package query

import (
	"context"
	"errors"
	"io"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Question is a set of weighted models: those of a formula under assumptions, or of a stored grammar.
type Question struct {
	name     string           // of a circuit's output
	circuit  *formula.Formula // holds the gates of all its outputs
	formula  *formula.Formula
	options  compile.Options
	stored   *grammar.Grammar
	wider    *grammar.Grammar // the stored grammar that formula is a projection of, if any
	listener Listener
}

func (in *Input) question(f *formula.Formula, engine compile.Engine, assumed []formula.Lit) Question {
	q := Question{formula: f, options: in.options.Compiling(engine), listener: in.options.Listener}
	q.options.Assume = assumed
	return q
}

func (q Question) vars() *formula.Vars {
	if q.stored != nil {
		return q.stored.Vars()
	}
	return q.formula.Vars()
}

// Questions returns a question for each output of the input.
func (in *Input) Questions(r Request) ([]Question, error) {
	vars, assumed, err := r.adjust(in.resolver(), in.options.Listener)
	if err != nil {
		return nil, err
	}
	return in.questionsOver(vars, r.Engine, assumed)
}

func (in *Input) questionsOver(vars *formula.Vars, engine compile.Engine, assumed []formula.Lit) ([]Question, error) {
	vars, err := in.weighed(vars)
	if err != nil {
		return nil, err
	}
	switch vars = in.options.asPrinted(vars); {
	case in.stored != nil:
		q, err := in.questionOfStored(vars, engine, assumed)
		return []Question{q}, err
	case len(in.doc.Outputs) == 0:
		return []Question{in.question(in.doc.Formula.WithVars(vars), engine, assumed)}, nil
	}
	all := make([]Question, len(in.doc.Outputs))
	for i, output := range in.doc.Outputs {
		all[i] = in.question(output.Formula.WithVars(vars), engine, assumed)
		all[i].name, all[i].circuit = output.Name, in.doc.Formula
	}
	return all, nil
}

func (in *Input) questionOfStored(vars *formula.Vars, engine compile.Engine, assumed []formula.Lit) (q Question, err error) {
	g := in.stored
	for _, v := range vars.Shown() {
		if err := in.requireKept(v); err != nil {
			return q, err
		}
	}
	if len(assumed) > 0 {
		if g, err = g.Assume(assumed...); err != nil {
			return q, err
		}
	}
	if len(vars.Shown()) < len(g.Vars().Shown()) {
		q = in.question(g.Formula().WithVars(vars), engine, nil)
		q.wider = g
		return q, nil
	}
	q = in.question(nil, engine, nil)
	q.stored = (*grammar.Grammar)((*rules.Set)(g).WithVars(in.asStored(vars)))
	return q, nil
}

// asStored takes a projection onto all variables of a stored grammar for none, so that its answers keep their type.
func (in *Input) asStored(vars *formula.Vars) *formula.Vars {
	if in.stored != nil && vars.Projected() && !in.vars().Projected() && len(vars.Shown()) == vars.Len() {
		return unprojected(vars)
	}
	return vars
}

// Question returns the question of an input that must have one output.
func (in *Input) Question(r Request) (Question, error) {
	if err := in.requireOneOutput(); err != nil {
		return Question{}, err
	}
	all, err := in.Questions(r)
	if err != nil {
		return Question{}, err
	}
	return all[0], nil
}

// Grammar returns the grammar of the question's models.
func (q Question) Grammar(ctx context.Context) (g *grammar.Grammar, err error) {
	if g = q.stored; g == nil {
		if g, err = compile.Grammar(ctx, q.formula, q.options); err != nil {
			return nil, q.explain(err)
		}
	}
	if q.listener.Compiled != nil {
		q.listener.Compiled(g)
	}
	return g, nil
}

// WriteGrammar prints the grammar as cfg, json, dot or nnf.
func (q Question) WriteGrammar(ctx context.Context, w io.Writer, form Form) error {
	g, err := q.Grammar(ctx)
	if err != nil {
		return err
	}
	if form != "nnf" {
		return Draw(w, g, form, g.WriteCFG)
	}
	if g.Vars().Multiplied() {
		q.listener.warnf("nnf has no place for the input's multiplier: it is written as a comment, which other tools skip")
	}
	return g.WriteNNF(w)
}

// Split cuts the question's count into at most n, as compile.Split does. The formula keeps the multiplier.
func (q Question) Split(ctx context.Context, n int) (*formula.Formula, [][]formula.Lit, error) {
	if q.stored != nil {
		q.formula = q.stored.Formula()
	}
	f, cubes, err := compile.Split(ctx, q.formula, n, q.options)
	if err != nil {
		return nil, nil, q.explain(err)
	}
	return f.WithVars(f.Vars().WithMultiplier(q.vars().Multiplier())), cubes, nil
}

// EngineError reports a formula that is too large for the engine that a request forced.
type EngineError struct{ error }

func (e EngineError) Unwrap() error { return e.error }

func (q Question) explain(err error) error {
	if engine := q.options.Engine; (engine == compile.Pushdown || engine == compile.Tables) && errors.Is(err, formula.ErrTooLarge) {
		return EngineError{err}
	}
	return err
}
