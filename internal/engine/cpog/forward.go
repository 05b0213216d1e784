package cpog

import (
	"sync"

	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// The clauses imply the root. The prover walks down the graph, takes its decisions and
// propagates them through the input's clauses. On the way back it writes a lemma for each
// branch: the node holds, given some literals that were true on entering it.
//
// A node that several branches use is a scope. Its lemma must serve them all, so it does
// not name the literals that led there, but what they left of the clauses: its guards.

// prover derives lemmas. Its solver only propagates, and has only the input's clauses.
type prover struct {
	*input
	*declared
	w           *writer
	solver      *cdcl.Solver
	occurrences lists.Lists[int32] // of each literal
	shapeless   func() bool

	scope    *scope
	premises []Lit      // the literals on the trail that no clause has forced
	because  []*claim   // for the variable of each; nil if it is only supposed
	lemmas   [][]*claim // of each shared decision; nearly always one
	settled  int        // the literals of level 0 that have a lemma

	citations
	argument
	surroundings
}

// scope is the innermost shared node that the prover is in, or the whole graph.
type scope struct {
	level    int // on entry
	premises int // how many there were
	refuter  *refuter
}

// claim is steps that imply a literal, with what they need.
type claim struct {
	steps  []step
	facts  []Lit // true on the trail
	guards []*guard
	before []*claim
}

// newProver also returns a claim that ends in a conflict, if propagation finds one.
func newProver(w *writer, in *input) (*prover, *claim) {
	p := &prover{input: in, w: w, solver: cdcl.New(in.numVars), scope: new(scope), because: make([]*claim, in.numVars),
		citations: newCitations(in), argument: argument{neededIn: make([]int32, in.numVars)}, surroundings: newSurroundings(in)}
	p.shapeless = sync.OnceValue(in.isShapeless)
	p.occurrences = lists.Build(2*in.numVars, func(add func(l, clause int32)) {
		for i := range int32(in.clauses.Len()) {
			for _, l := range in.clauses.Of(i) {
				add(int32(l), i)
			}
		}
	})
	var units []Lit // come last, or the solver would shorten clauses unseen
	for i := range int32(in.clauses.Len()) {
		switch clause := in.clauses.Of(i); len(clause) {
		case 0:
			return p, &claim{steps: []step{{in.ids[i], w.root}}}
		case 1:
			units = append(units, clause[0])
		default:
			p.solver.Add(clause...)
		}
	}
	consistent := true
	for _, l := range units {
		consistent = consistent && p.solver.Imply(l)
	}
	consistent = consistent && p.solver.Propagate()
	if p.settle(); !consistent {
		return p, p.conflict()
	}
	return p, nil
}

// deriveContradiction returns the root's lemma for clauses without a model.
func deriveContradiction(w *writer, in *input) clauseID {
	p, conflict := newProver(w, in)
	if conflict == nil {
		all := make([]Lit, in.numVars)
		for v := range all {
			all[v] = Var(v).Lit(true)
		}
		conflict = required(p.refute(all, nil))
	}
	return p.conclude(conflict, 0, w.root).steps[0].clause
}

// deriveRoot returns the root's lemma. It adds to the input a clause for each cube of
// the graph, which says that the cube is false if its node is.
func deriveRoot(w *writer, in *input, g *declared) clauseID {
	for cube, test := range g.tests {
		clause := []Lit{test.Lit}
		for _, terminal := range g.cubes.Of(int32(cube)) {
			clause = append(clause, terminal.Lit().Not())
		}
		in.add(test.definition, clause)
		in.numVars++
	}
	p, conflict := newProver(w, in)
	if conflict != nil {
		stopIf(ErrDisagree)
	}
	p.declared, p.lemmas = g, make([][]*claim, len(g.decisions))
	return p.conclude(p.proveTerm(g.root, 0), 0, w.root).steps[0].clause
}

func required(c *claim) *claim {
	if c == nil {
		stopIf(ErrDisagree)
	}
	return c
}

// proveTerm leaves the term's literals on the trail.
func (p *prover) proveTerm(t term, depth int) *claim {
	literals, decisions := p.parts(t)
	c := &claim{facts: make([]Lit, len(literals))}
	for i, f := range literals {
		c.facts[i] = f.Lit()
	}
	p.establish(c.facts)
	for _, d := range decisions {
		c.before = append(c.before, p.proveDecision(d, depth))
	}
	if product := p.products[t]; product.definition != 0 {
		c.steps = append(c.steps, step{product.definition, product.Lit})
	}
	return c
}

func (p *prover) proveDecision(d factor, depth int) *claim {
	if depth > deep.Limit {
		return deep.Call(func() *claim { return p.proveDecision(d, 0) })
	}
	if p.uses[d] == 1 {
		return p.proveBranches(d, depth)
	}
	for _, lemma := range p.lemmas[d] {
		if c := p.apply(lemma); c != nil {
			return c
		}
	}
	outer := p.scope
	p.scope = &scope{level: p.solver.Level(), premises: len(p.premises)}
	lemma := p.proveBranches(d, depth)
	p.scope, p.lemmas[d] = outer, append(p.lemmas[d], lemma)
	return required(p.apply(lemma))
}

// proveBranches shows that the sum holds if its cube does, and then that it holds.
func (p *prover) proveBranches(d factor, depth int) (lemma *claim) {
	sum, level, premises := p.sums[d], p.solver.Level(), len(p.premises)
	for sign, t := range p.decisions[d].branches {
		l := p.enter(p.decisions[d], sign == 0, lemma)
		c := p.proveTerm(t, depth+1)
		if c.steps = append(c.steps, step{sum.implies(sign ^ int(p.decisions[d].lead)), sum.Lit}); sign == 0 {
			lemma = p.conclude(c, level, l.Not(), sum.Lit)
		} else {
			lemma = p.conclude(c, level, sum.Lit)
		}
		p.backtrack(level, premises)
	}
	return lemma
}

// enter opens a level for a branch, and returns the literal that stands for it.
func (p *prover) enter(d decision, first bool, why *claim) Lit {
	l := d.variable.Lit(first)
	if d.cube != noCube {
		l = p.tests[d.cube].Var().Lit(first)
	}
	if p.solver.Value(l) != cdcl.Unassigned {
		stopIf(ErrDisagree)
	}
	p.solver.Decide(l)
	if p.note(l, why); d.cube != noCube {
		for i, terminal := range p.cubeOf(d) {
			if p.solver.Value(terminal.Lit()) != cdcl.Unassigned {
				stopIf(ErrDisagree)
			}
			if first {
				p.solver.Imply(terminal.Lit())
				p.note(terminal.Lit(), &claim{steps: []step{{p.tests[d.cube].implies(i), terminal.Lit()}}, facts: []Lit{l}})
			}
		}
	}
	p.propagate()
	return l
}

// isTest reports whether l is the node of a cube, or its negation.
func (p *prover) isTest(l Lit) bool { return int(l.Var()) >= p.w.inputVars }

// note records why a literal that no clause has forced is on the trail.
func (p *prover) note(l Lit, why *claim) { p.premises, p.because[l.Var()] = append(p.premises, l), why }

func (p *prover) backtrack(level, premises int) {
	p.solver.Backtrack(level)
	p.premises = p.premises[:premises]
}

// propagate follows a path of the graph, which has a model.
func (p *prover) propagate() {
	if !p.solver.Propagate() {
		stopIf(ErrDisagree)
	}
	if p.solver.Level() == 0 {
		p.settle()
	}
}
