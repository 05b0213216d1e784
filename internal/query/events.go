package query

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// events is a request as cut sets and importance take it: each variable is an event
// with a probability, and an assumption says that one has occurred or has not.
type events struct {
	vars  *formula.Vars
	fixed map[formula.Var]bool
}

func newEvents(vars *formula.Vars, assumed []formula.Lit) (events, error) {
	e := events{vars, map[formula.Var]bool{}}
	for _, l := range assumed {
		if value, known := e.fixed[l.Var()]; known && value == l.Negated() {
			return e, &FieldError{"assume", fmt.Sprintf("%q cannot both occur and not occur", vars.Name(l.Var()))}
		}
		e.fixed[l.Var()] = !l.Negated()
	}
	return e, nil
}

// probabilities returns each variable's share of its two weights, which is 1/2 if it has none.
func (e events) probabilities() ([]*big.Rat, error) {
	all := make([]*big.Rat, e.vars.Len())
	for v := range formula.Var(len(all)) {
		yes, no := e.vars.Weight(v.Lit(true)), e.vars.Weight(v.Lit(false))
		switch sum := new(big.Rat).Add(yes, no); {
		case !e.isFree(v):
			all[v] = new(big.Rat)
		case yes.Sign() < 0 || no.Sign() < 0 || sum.Sign() == 0:
			return nil, fmt.Errorf("the weights of %q give it no probability: one is negative, or both are 0", e.vars.Name(v))
		default:
			all[v] = sum.Quo(yes, sum)
		}
	}
	return all, nil
}

func (e events) isFree(v formula.Var) bool {
	_, fixed := e.fixed[v]
	return !fixed && e.vars.IsShown(v)
}

// weighed checks that no event of a fault tree that matters still lacks its probability.
func (in *Input) weighed(vars *formula.Vars) (*formula.Vars, error) {
	if in.doc == nil {
		return vars, nil
	}
	return in.doc.Weighed(vars)
}

// rows gathers the rows of a long result, and writes whole ones only.
type rows struct {
	bytes.Buffer
	ctx context.Context
	to  io.Writer
	err error
}

// end closes a row, and reports whether to go on.
func (r *rows) end() bool {
	if r.Len() >= chunk {
		r.flush()
	}
	return r.err == nil
}

func (r *rows) flush() {
	if r.err == nil {
		r.err = context.Cause(r.ctx)
	}
	if r.err == nil {
		_, r.err = r.WriteTo(r.to)
	}
}

// close writes the rest, and returns the first error.
func (r *rows) close(tail string) error {
	r.WriteString(tail)
	r.flush()
	return r.err
}
