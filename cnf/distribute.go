package cnf

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/base/lists"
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
	simplify bool     // drops repeated literals, tautologies and repeated clauses
	attempt  *attempt // nil if the result is sure to be within the limit
	clauses  lists.Table[formula.Lit]
	clause   []formula.Lit
	holds    []bool // of each literal, when simplifying: whether the clause has it
	pending  []disjunction
	sorted   []formula.Lit
}

// disjunction is the part of a term that is still to go into the clause,
// linked to the parts of the terms around it.
type disjunction struct {
	operands []formula.Ref
	outer    int // an index into pending, or -1
	term     int32
	id       int32 // of a pending one, in an attempt
}

func (r *renaming) distribute(ctx context.Context, simplify bool, try *attempt) (*CNF, error) {
	needed := r.needed()
	d, result := &distributor{renaming: r, ctx: ctx, simplify: simplify, attempt: try}, &CNF{vars: r.vars}
	d.helper, result.helpers = r.helpers(needed)
	d.holds = make([]bool, 2*result.NumVars())
	d.complete(disjunction{operands: []formula.Ref{r.root}, outer: -1}, 0)
	for n := range r.numNodes() {
		if needed[n] && r.named[n] {
			d.cutTo(0)
			d.add(d.helper[n/2].Lit(n&1 == 1))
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
			case d.isAtom(operand):
				if !d.add(d.literalOf(operand)) {
					return
				}
			case i == len(rest.operands)-1:
				d.eachTerm(nodeOf(operand), rest.outer, depth+1)
				return
			default:
				rest.operands = rest.operands[i+1:]
				if d.attempt != nil {
					rest.id = d.attempt.restID(rest.term, len(rest.operands), d.idOf(rest.outer))
				}
				d.pending = append(d.pending, rest)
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
	if d.attempt != nil && !d.attempt.isNew(d.clause, n, d.idOf(outer)) {
		return
	}
	length := len(d.clause)
	for t, end := d.terms(n); t < end && d.ctx.Err() == nil && !d.attempt.failed(); t++ {
		d.complete(disjunction{operands: d.term(t), outer: outer, term: t}, depth)
		d.cutTo(length)
	}
}

func (d *distributor) idOf(pending int) int32 {
	if pending < 0 {
		return -1
	}
	return d.pending[pending].id
}

func (d *distributor) literalOf(atom formula.Ref) formula.Lit {
	if atom.IsLit() {
		return atom.Lit()
	}
	return d.helper[atom.Gate()].Lit(!atom.Negated())
}

// add extends the clause, unless that would make a tautology which is to be dropped.
func (d *distributor) add(l formula.Lit) bool {
	if d.attempt != nil {
		d.attempt.spend(0, false)
	}
	if d.holds[l.Not()] {
		return false
	}
	if !d.holds[l] {
		d.clause, d.holds[l] = append(d.clause, l), d.simplify
	}
	return true
}

func (d *distributor) cutTo(length int) {
	for _, l := range d.clause[length:] {
		d.holds[l] = false
	}
	d.clause = d.clause[:length]
}

func (d *distributor) emit() {
	if !d.simplify {
		d.clauses.Append(d.clause...)
		return
	}
	d.sorted = append(d.sorted[:0], d.clause...)
	slices.Sort(d.sorted)
	if _, added := d.clauses.Intern(d.sorted...); d.attempt != nil {
		d.attempt.spend(len(d.sorted), added)
	}
}
