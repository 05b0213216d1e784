package query

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plan"
)

// Question is an input under a request whose names, numbers, assumptions, projection
// and weights are all resolved. It stands for a set of weighted models.
type Question struct {
	Input     *Input
	Request   Request      // the last that was applied
	Compiling plan.Options // with the engine, and all the assumptions
	// Lacking is set if an event that matters has no probability, or if the weights are
	// complex. Formula and Grammar then fail with it.
	Lacking error

	asked         *formula.Vars // as the requests weigh and project them
	vars          *formula.Vars // as results show them
	output        int           // of a circuit, from 1; 0 for the whole input
	stated        []formula.Lit // by the requests
	complete      bool
	imaginary     map[formula.Lit]*big.Rat
	allowsComplex bool
	keeping
}

// Ask resolves a request about the input.
func (in *Input) Ask(r Request) (Question, error) { return in.whole(plan.Auto).With(r) }

func (in *Input) whole(engine plan.Engine) Question {
	return Question{Input: in, Compiling: in.Options.Compiling(engine), imaginary: in.Imaginary()}.over(in.vars())
}

// With resolves a further request, which can assume more, and weigh or project otherwise.
func (q Question) With(r Request) (Question, error) {
	r.Concrete = r.Concrete || q.Request.Concrete
	vars, assumed, err := r.adjust(q.resolver(), q.Input)
	if err != nil {
		return q, err
	}
	q.Request, q.Compiling.Engine = r, cmp.Or(r.Engine, q.Compiling.Engine)
	q.imaginary = q.imaginaryAfter(r, vars)
	q.stated, q.complete = slices.Concat(q.stated, assumed), q.complete || r.Complete
	if q.Compiling.Assume = q.stated; q.complete {
		others := slices.DeleteFunc(completion(vars, q.Stated()), func(l formula.Lit) bool { return q.Input.IsFactor(l.Var()) })
		q.Compiling.Assume = slices.Concat(q.stated, others)
	}
	return q.over(vars), q.Input.requireKept(vars, assumed)
}

func (q Question) over(asked *formula.Vars) Question {
	in := q.Input
	q.asked = asked
	if q.vars, q.Lacking = in.weighed(asked); q.imaginary != nil && !q.allowsComplex {
		q.Lacking = ErrComplex
	}
	if in.Stored != nil && asked.Projected() && !in.vars().Projected() && len(asked.Shown()) == asked.Len() {
		q.vars = unprojected(q.vars) // so that a stored grammar's answers keep their type
	}
	q.vars = in.Options.asPrinted(q.vars)
	return q
}

func (q Question) resolver() resolver {
	r := resolver{q.asked, q.Input.Options.Numbers, q.Input.vars().Weighted()}
	if r.numbersFirst {
		r.vars = r.vars.WithNumbers()
	}
	return r
}

// Numbered returns the question with another Options.Numbers. What is resolved stays as it is.
func (q Question) Numbered(numbers bool) Question {
	if in := *q.Input; in.Options.Numbers != numbers {
		in.Options.Numbers, q.Input = numbers, &in
		return q.over(q.asked)
	}
	return q
}

// Weightless returns the question without weights, so that none can be lacking.
func (q Question) Weightless() Question {
	q.imaginary = nil
	return q.over(q.asked.WithWeights(nil))
}

// Vars returns the variables as results show them, with their weights and projection.
func (q Question) Vars() *formula.Vars { return q.vars }

// Assumed returns the literals that every model must have, with those that a stored grammar was compiled under.
func (q Question) Assumed() []formula.Lit {
	return slices.Concat(q.Input.notes().Assumed, q.Compiling.Assume)
}

// Stated returns those of Assumed that were given, which come first. Request.Complete has added the others.
func (q Question) Stated() []formula.Lit { return slices.Concat(q.Input.notes().Assumed, q.stated) }

// Warnf passes a warning on to the input's listener.
func (q Question) Warnf(format string, args ...any) { q.Input.Options.Warnf(format, args...) }

// WarnOfMultiplier is for an answer that is a list of models.
func (q Question) WarnOfMultiplier() {
	if q.vars.Multiplied() {
		q.Warnf("the input has a multiplier, which lists cannot show: these are the models of what a preprocessor left, not of the original formula")
	}
}

// Outputs returns a question for each output of a circuit, or else the question itself.
func (q Question) Outputs() []Question {
	if q.output > 0 || q.Input.Doc == nil || len(q.Input.Doc.Outputs) == 0 {
		return []Question{q}
	}
	all := slices.Repeat([]Question{q}, len(q.Input.Doc.Outputs))
	for i := range all {
		all[i].output = i + 1
	}
	return all
}

// Name returns that of the output, if the question is one of a circuit's Outputs.
func (q Question) Name() string {
	if q.output == 0 {
		return ""
	}
	return q.Input.Doc.Outputs[q.output-1].Name
}

// Formula returns that of a question with one output, over Vars. The assumptions are not part of it.
func (q Question) Formula() (*formula.Formula, error) {
	if q.output > 0 {
		return q.Input.Doc.Outputs[q.output-1].Formula.WithVars(q.vars), q.Lacking
	}
	return q.Input.formulaOver(q.vars), cmp.Or(q.Input.requireOneOutput(), q.Lacking)
}

// EngineError reports a formula that is too large for the engine that a request forced.
type EngineError struct{ error }

func (e EngineError) Unwrap() error { return e.error }

// Explain makes an EngineError of an error of package plan that is one.
func (q Question) Explain(err error) error {
	if engine := q.Compiling.Engine; (engine == plan.Pushdown || engine == plan.Tables) && errors.Is(err, formula.ErrTooLarge) {
		return EngineError{err}
	}
	return err
}
