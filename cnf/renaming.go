package cnf

import (
	"context"
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// node is a gate with a sign, as 2g + sign: one subformula of the negation
// normal form. Operands have lower numbers than the nodes that use them.
type node int32

func nodeOf(r formula.Ref) node { return node(2*r.Gate()) | node(r&1) }

func (n node) not() node { return n ^ 1 }

// renaming is a formula in negation normal form, and the nodes chosen for a name.
//
// Every node is a conjunction of terms, and a term a disjunction of operands:
// an And has a term for each operand, an Or is one term, and a Xor is two.
// So a node's clauses number the sum over its terms of the product over their operands.
type renaming struct {
	vars      *formula.Vars
	root      formula.Ref
	firstTerm []int32 // of each node, and one past the end
	firstRef  []int32 // of each term, and one past the end
	refs      []formula.Ref

	named    []bool // of each node
	bothWays bool   // a name then stands for both signs of a gate, and both are defined
}

func rename(ctx context.Context, f *formula.Formula, options Options) (*renaming, error) {
	method := options.method()
	normal, err := normalize(f, options)
	if err != nil {
		return nil, err
	}
	r := newRenaming(normal)
	r.bothWays = options.PreserveCount || method == Tseitin
	switch method {
	case None:
	case Tseitin, Polarity:
		r.nameAllButTop()
	case Auto:
		r.nameSparingly()
	case Greedy:
		r.nameGreedily()
	case DP:
		err = r.nameByProgramme(ctx, options.MaxNames)
	default:
		err = fmt.Errorf("unknown renaming method %q", method)
	}
	return r, err
}

// studyCopies bounds what flattening through shared gates may add.
const studyCopies = 1 << 22

// normalize folds constants, flattens and shares. Greedy and DP get the form
// that they were published for: no equivalences, and flat even where that
// copies a shared gate.
func normalize(f *formula.Formula, options Options) (*formula.Formula, error) {
	f, err := rewrite.Lower(rewrite.Fold(f, nil))
	if err != nil {
		return nil, err
	}
	copies := 0
	if method := options.method(); method == Greedy || method == DP {
		f, copies = rewrite.WithoutXor(f), studyCopies
	}
	if options.Tree {
		if f, err = rewrite.Unfold(f); err != nil {
			return nil, err
		}
		return rewrite.Flatten(f, rewrite.Merging{}), nil
	}
	simplify := !options.NoSimplify
	return rewrite.Share(rewrite.Flatten(rewrite.Share(f, simplify), rewrite.Merging{Copies: copies}), simplify), nil
}

func newRenaming(f *formula.Formula) *renaming {
	r := &renaming{vars: f.Vars(), root: f.Root(), named: make([]bool, 2*f.NumGates())}
	term := func(operands ...formula.Ref) {
		r.firstRef = append(r.firstRef, int32(len(r.refs)))
		r.refs = append(r.refs, operands...)
	}
	for n := range 2 * f.NumGates() {
		gate, negated := formula.GateRef(n/2), n%2 == 1
		operands := f.Operands(gate)
		r.firstTerm = append(r.firstTerm, int32(len(r.firstRef)))
		switch {
		case f.Op(gate) == formula.Xor:
			x, y := operands[0], operands[1].NotIf(negated)
			term(x, y)
			term(x.Not(), y.Not())
		case negated:
			term()
			for _, operand := range operands {
				r.refs = append(r.refs, operand.Not())
			}
		default:
			for _, operand := range operands {
				term(operand)
			}
		}
	}
	r.firstTerm = append(r.firstTerm, int32(len(r.firstRef)))
	term()
	return r
}

func (r *renaming) numNodes() node { return node(len(r.named)) }

// terms returns the range of n's terms.
func (r *renaming) terms(n node) (first, end int32) { return r.firstTerm[n], r.firstTerm[n+1] }

func (r *renaming) term(t int32) []formula.Ref { return r.refs[r.firstRef[t]:r.firstRef[t+1]] }

// operands returns those of all of n's terms.
func (r *renaming) operands(n node) []formula.Ref {
	return r.refs[r.firstRef[r.firstTerm[n]]:r.firstRef[r.firstTerm[n+1]]]
}

// isAtom reports whether a subformula appears in clauses as one literal.
func (r *renaming) isAtom(ref formula.Ref) bool { return ref.IsLit() || r.named[nodeOf(ref)] }

func (r *renaming) setNamed(n node, named bool) {
	r.named[n] = named
	if r.bothWays {
		r.named[n.not()] = named
	}
}

// needed returns which nodes the clauses are made of.
func (r *renaming) needed() []bool {
	needed := make([]bool, r.numNodes())
	need := func(ref formula.Ref) {
		if !ref.IsLit() {
			n := nodeOf(ref)
			needed[n] = true
			needed[n.not()] = needed[n.not()] || r.bothWays && r.named[n]
		}
	}
	need(r.root)
	for n := r.numNodes() - 1; n >= 0; n-- {
		if needed[n] {
			for _, operand := range r.operands(n) {
				need(operand)
			}
		}
	}
	return needed
}

// nameAllButTop spares the root and its conjuncts, which are simply asserted.
func (r *renaming) nameAllButTop() {
	if r.root.IsLit() {
		return
	}
	root := nodeOf(r.root)
	for n, needed := range r.needed() {
		if !needed {
			continue
		}
		for t, end := r.terms(node(n)); t < end; t++ {
			if node(n) == root && len(r.term(t)) == 1 {
				continue
			}
			for _, operand := range r.term(t) {
				if !operand.IsLit() {
					r.setNamed(nodeOf(operand), true)
				}
			}
		}
	}
}
