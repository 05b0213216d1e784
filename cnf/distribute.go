package cnf

import (
	"context"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// helpers numbers the gates that have a name. Both signs share the variable.
func (r *renaming) helpers(needed []bool) (ofGate []formula.Var, count int) {
	ofGate = make([]formula.Var, r.numNodes()/2)
	for n := node(0); n < r.numNodes(); n += 2 {
		if needed[n] && r.named[n] || needed[n.not()] && r.named[n.not()] {
			ofGate[n/2] = formula.Var(r.vars.Len() + count)
			count++
		}
	}
	return ofGate, count
}

// distributor writes clauses one at a time, so it never holds those of a subformula.
type distributor struct {
	*renaming
	ctx      context.Context
	helper   []formula.Var
	simplify bool
	clauses  lists.Table[formula.Lit]
	clause   []formula.Lit
	pending  []disjunction
	sorted   []formula.Lit
}

// disjunction is the part of a term that is still to go into the clause,
// linked to the parts of the terms around it.
type disjunction struct {
	operands []formula.Ref
	outer    int // an index into pending, or -1
}

func (r *renaming) distribute(ctx context.Context, simplify bool) (*CNF, error) {
	needed := r.needed()
	d, result := &distributor{renaming: r, ctx: ctx, simplify: simplify}, &CNF{vars: r.vars}
	d.helper, result.helpers = r.helpers(needed)
	d.complete(disjunction{[]formula.Ref{r.root}, -1}, 0)
	for n := range r.numNodes() {
		if needed[n] && r.named[n] {
			d.clause = append(d.clause[:0], d.helper[n/2].Lit(n&1 == 1))
			d.eachTerm(n, -1, 0)
		}
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	result.clauses = d.clauses.Lists
	return result, nil
}

// complete emits every clause that extends the current one by what is pending.
func (d *distributor) complete(rest disjunction, depth int) {
	for {
		for i, operand := range rest.operands {
			switch {
			case operand.IsLit():
				d.clause = append(d.clause, operand.Lit())
			case d.named[nodeOf(operand)]:
				d.clause = append(d.clause, d.helper[operand.Gate()].Lit(!operand.Negated()))
			case i == len(rest.operands)-1:
				d.eachTerm(nodeOf(operand), rest.outer, depth+1)
				return
			default:
				d.pending = append(d.pending, disjunction{rest.operands[i+1:], rest.outer})
				d.eachTerm(nodeOf(operand), len(d.pending)-1, depth+1)
				d.pending = d.pending[:len(d.pending)-1]
				return
			}
		}
		if rest.outer < 0 {
			d.emit()
			return
		}
		rest = d.pending[rest.outer]
	}
}

func (d *distributor) eachTerm(n node, outer, depth int) {
	if depth > deep.Limit {
		deep.Do(func() { d.eachTerm(n, outer, 0) })
		return
	}
	length := len(d.clause)
	for t, end := d.terms(n); t < end && d.ctx.Err() == nil; t++ {
		d.complete(disjunction{d.term(t), outer}, depth)
		d.clause = d.clause[:length]
	}
}

// emit adds the current clause. Simplifying drops repeated literals, tautologies and repeated clauses.
func (d *distributor) emit() {
	if !d.simplify {
		d.clauses.Append(d.clause...)
		return
	}
	d.sorted = append(d.sorted[:0], d.clause...)
	if sorted, ok := normal.Clause(d.sorted); ok {
		d.clauses.Intern(sorted...)
	}
}
