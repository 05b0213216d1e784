package rules

import (
	"iter"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// WhenTrue yields, for each shown variable in order, the value of the words in
// which it is true, times a factor. It works out a batch of variables at a time
// and holds only their values, since all together can dwarf the grammar.
func (e *Evaluation[V]) WhenTrue(factor V, batch int) iter.Seq[V] {
	return func(yield func(V) bool) {
		zero := e.Algebra.Zero()
		d := descent[V]{
			Evaluation: e,
			outside:    slices.Repeat([]V{zero}, len(e.Values)),
			whenTrue:   slices.Repeat([]V{zero}, e.vars.Len()),
			leads:      make([]bool, len(e.Values)),
		}
		for vars := range slices.Chunk(e.vars.Shown(), max(batch, 1)) {
			d.first, d.last = vars[0], vars[len(vars)-1]
			d.run(factor)
			for _, v := range vars {
				if !yield(d.whenTrue[v]) {
					return
				}
				d.whenTrue[v] = zero
			}
		}
	}
}

// descent goes down the grammar with the value of everything around each
// nonterminal. That times a rule's own value is the words that use the rule.
type descent[V any] struct {
	*Evaluation[V]
	first, last formula.Var // of the batch
	outside     []V         // of each nonterminal
	whenTrue    []V         // of each variable
	leads       []bool      // of each nonterminal: whether a variable of the batch is true in some word

	children []Symbol
	tree     []branch[V]
}

// branch is a product of some of a rule's nonterminals.
type branch[V any] struct {
	inside, outside V
	leads           bool
}

func (d *descent[V]) wanted(s Symbol) bool {
	if !s.IsTerminal() {
		return d.leads[s]
	}
	l := s.Lit()
	return !l.Negated() && d.first <= l.Var() && l.Var() <= d.last
}

func (d *descent[V]) run(factor V) {
	for head := range d.leads {
		d.leads[head] = false
		for rule, end := d.Rules(Symbol(head)); rule < end && !d.leads[head]; rule++ {
			d.leads[head] = slices.ContainsFunc(d.Body(rule), d.wanted)
		}
	}
	d.outside[d.Start()] = factor
	for head := d.Start(); head >= 0; head-- {
		if !d.leads[head] {
			continue
		}
		for rule, end := d.Rules(head); rule < end; rule++ {
			if slices.ContainsFunc(d.Body(rule), d.wanted) {
				d.enter(rule, d.outside[head])
			}
		}
		d.outside[head] = d.Algebra.Zero()
	}
}

// enter hands a rule's surroundings on to its symbols. Those of a nonterminal
// include all its siblings, so a long rule is halved, and halved again: node i of
// the tree is the product of nodes 2i and 2i+1, and the nonterminals are its leaves.
func (d *descent[V]) enter(rule int32, around V) {
	a, factors := d.Algebra, d.Factors(rule)
	n := len(factors) - 1
	d.children = slices.DeleteFunc(append(d.children[:0], d.Body(rule)...), Symbol.IsTerminal)
	d.tree = slices.Grow(d.tree[:0], 2*n+2)[:2*n+2]
	tree := d.tree
	defer clear(tree)
	for i, child := range d.children {
		tree[n+i] = branch[V]{inside: factors[1+i], leads: d.leads[child]}
	}
	for i := n - 1; i > 1; i-- {
		tree[i] = branch[V]{inside: a.Mul(tree[2*i].inside, tree[2*i+1].inside), leads: tree[2*i].leads || tree[2*i+1].leads}
	}
	tree[1].outside = a.Mul(around, factors[0])
	for i := 2; i < 2*n; i++ {
		if tree[i].leads {
			tree[i].outside = a.Mul(tree[i/2].outside, tree[i^1].inside)
		}
	}
	for i, child := range d.children {
		if d.leads[child] {
			d.outside[child] = a.Add(d.outside[child], tree[n+i].outside)
		}
	}
	d.credit(rule, n)
}

// credit adds the words that use a rule of n nonterminals to its true variables.
func (d *descent[V]) credit(rule int32, n int) {
	a, tree := d.Algebra, d.tree
	using, known := tree[1].outside, n == 0
	for _, symbol := range d.Body(rule) {
		if !symbol.IsTerminal() || !d.wanted(symbol) {
			continue
		}
		if !known && n > 1 {
			tree[1].inside = a.Mul(tree[2].inside, tree[3].inside)
		}
		if !known {
			using, known = a.Mul(using, tree[1].inside), true
		}
		v := symbol.Lit().Var()
		d.whenTrue[v] = a.Add(d.whenTrue[v], using)
	}
}

// Occurs reports for each literal whether some rule has it, and so in a clean grammar some word.
func (s *Set) Occurs() []bool {
	occurs := make([]bool, 2*s.vars.Len())
	for _, symbol := range s.bodies.Items() {
		if symbol.IsTerminal() {
			occurs[symbol.Lit()] = true
		}
	}
	return occurs
}
