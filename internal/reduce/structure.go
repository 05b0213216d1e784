package reduce

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/normal"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// Structure is a problem as a list of constraints, each on few variables or of a simple shape.
type Structure struct {
	// Problem has the problem's variables, and then a helper for each gate that it knew.
	// Its formula holds the constraints, and its root means nothing.
	Problem
	Constraints []Ref
	Scopes      lists.Lists[Var] // the variables of each constraint
	Gates       []Gate           // each after its inputs; their constraints come last, in this order

	recovered int // how many of the gates, from the first, were clauses
	inputs    int // the variables that are not helpers
}

// Gate is a variable that a constraint makes a function of others.
type Gate struct {
	Output   Var
	function Ref
}

// Inputs returns the variables that the i-th gate reads.
func (p *Structure) Inputs(i int) []Var {
	return p.Scopes.Of(int32(len(p.Constraints) - len(p.Gates) + i))[1:]
}

// recovery builds a problem.
type recovery struct {
	*Structure
	formula.Builder
	operands []Ref
}

// A shorter parity is more often a gate, and is left to be found as one.
const shortestParity = 5

// Structure returns what the problem is made of: gates, groups of which at most one is true,
// and parities. It keeps those that a reader knew, and recovers them from clauses in any order.
func (p *Problem) Structure() *Structure {
	p.recovering.Do(func() { p.structure = recoverStructure(p) })
	return p.structure
}

func recoverStructure(in *Problem) *Structure {
	r := recovery{Structure: &Structure{Problem: Problem{Formula: in.Formula, Variables: in.Variables}, inputs: len(in.Variables)}}
	conjuncts := rewrite.Conjuncts(in.Formula, in.Root())
	taken := make([]bool, len(conjuncts))
	for _, row := range findParities(in.Formula, conjuncts, shortestParity) {
		r.Constraints = append(r.Constraints, row.build(&r.Builder))
		for _, i := range row.conjuncts {
			taken[i] = true
		}
	}
	var all lists.Lists[Lit]
	all.Grow(len(conjuncts), in.NumOperands())
	var clause []Lit
	var known []Ref
	for i, conjunct := range conjuncts {
		var isClause bool
		if clause, isClause = asClause(in.Formula, conjunct, clause[:0]); taken[i] {
			continue
		} else if !isClause {
			known = append(known, conjunct)
		} else if sorted, ok := normal.Clause(clause); ok {
			all.Append(sorted...)
		}
	}
	r.addClauses(r.addGroups(all))
	r.addKnown(known)
	for _, g := range r.Gates {
		r.Constraints = append(r.Constraints, r.Iff(g.Output.Ref(), g.function))
	}
	r.Formula = r.Build(formula.Numbered(len(r.Variables)), formula.True)
	r.findScopes()
	return r.Structure
}

// asClause appends the literals of r, if that is a clause.
func asClause(f *formula.Formula, r Ref, clause []Lit) ([]Lit, bool) {
	if r.IsLit() {
		return append(clause, r.Lit()), true
	}
	if op := f.Op(r); op > formula.Or || (op == formula.And) != r.Negated() {
		return clause, false
	}
	for _, operand := range f.Operands(r) {
		if !operand.IsLit() {
			return clause, false
		}
		clause = append(clause, operand.NotIf(r.Negated()).Lit())
	}
	return clause, true
}

// refs returns the literals as subformulas, in a slice that the next call overwrites.
func (r *recovery) refs(literals []Lit) []Ref {
	r.operands = r.operands[:0]
	for _, l := range literals {
		r.operands = append(r.operands, l.Ref())
	}
	return r.operands
}

// addGroups adds the groups of at most or exactly one, and returns the other clauses.
func (r *recovery) addGroups(clauses lists.Lists[Lit]) (rest [][]Lit) {
	pairs := make([][]Lit, 0, clauses.Len())
	for i := range int32(clauses.Len()) {
		if clause := clauses.Of(i); len(clause) == 2 {
			pairs = append(pairs, clause)
		}
	}
	found, rest := Exclusions(2*len(r.Variables), pairs)
	var groups lists.Table[Lit]
	for _, group := range found {
		groups.Intern(group...)
	}
	least := make([]int, groups.Len())
	for i := range int32(clauses.Len()) {
		if clause := clauses.Of(i); len(clause) == 2 {
			continue
		} else if group, same := groups.Lookup(clause...); same {
			least[group] = 1
		} else {
			rest = append(rest, clause)
		}
	}
	for group, least := range least {
		r.Constraints = append(r.Constraints, r.Between(least, 1, r.refs(groups.Of(int32(group)))...))
	}
	return rest
}

func (r *recovery) addClauses(clauses [][]Lit) {
	owned := make([]bool, len(clauses))
	for _, d := range findDefinitions(r.Variables, clauses) {
		r.Gates = append(r.Gates, Gate{d.output, r.function(d, clauses)})
		for _, i := range d.clauses {
			owned[i] = true
		}
	}
	r.recovered = len(r.Gates)
	for i, clause := range clauses {
		if !owned[i] {
			r.Constraints = append(r.Constraints, r.Or(r.refs(clause)...))
		}
	}
}

func (p *Structure) findScopes() {
	p.Scopes.Grow(len(p.Constraints), p.NumOperands()+len(p.Constraints))
	seenBy := make([]int32, len(p.Variables))
	var scope []Var
	var visit func(r Ref)
	visit = func(r Ref) {
		if !r.IsLit() {
			for _, operand := range p.Operands(r) {
				visit(operand)
			}
		} else if v, mark := r.Lit().Var(), int32(p.Scopes.Len()+1); seenBy[v] != mark {
			seenBy[v], scope = mark, append(scope, v)
		}
	}
	for _, constraint := range p.Constraints {
		scope = scope[:0]
		visit(constraint)
		p.Scopes.Append(scope...)
	}
}
