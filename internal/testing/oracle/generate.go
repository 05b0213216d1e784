package oracle

import (
	"flag"
	"iter"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cfsat/cfsat/formula"
)

// Dice returns a number below n.
type Dice func(n int) int

// Seeded returns dice that repeat.
func Seeded(seed int) Dice { return rand.New(rand.NewPCG(uint64(seed), 0)).IntN }

// Check tries a property on the given number of evenly random cases, and then on
// rapid's, which favour the extremes and shrink. Both repeat from run to run,
// unless -rapid.seed says otherwise.
func Check(t *testing.T, cases int, property func(t require.TestingT, roll Dice)) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		require.NoError(t, seed.Value.Set("1"))
	}
	rapid.Check(t, func(t *rapid.T) {
		property(t, func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "roll") })
	})
	seed := 0
	defer func() {
		if t.Failed() {
			t.Logf("on the case of seed %d", seed)
		}
	}()
	for ; seed < cases; seed++ {
		property(t, Seeded(seed))
	}
}

// Literal returns a literal of the first n variables.
func (roll Dice) Literal(n int) formula.Lit { return formula.Lit(roll(2 * n)) }

// Formula returns a formula of every operator, with constants and shared gates.
func (roll Dice) Formula(maxVars, maxLength int) *formula.Formula {
	n := 1 + roll(maxVars)
	var b formula.Builder
	var made []formula.Ref
	var build func(length int) formula.Ref
	build = func(length int) formula.Ref {
		if length == 1 {
			return roll.leaf(n, made)
		}
		var operands []formula.Ref
		for left := length; left > 0; {
			size := 1 + roll(min(left, length-1))
			operands, left = append(operands, build(size)), left-size
		}
		op := [...]formula.Op{formula.And, formula.Or, formula.And, formula.Or, formula.Or, formula.Xor, formula.Between}[roll(7)]
		var gate formula.Ref
		if least := roll(len(operands)); op == formula.Between {
			gate = b.Between(least, least+roll(3), operands...)
		} else {
			gate = b.Gate(op, operands...)
		}
		if length <= 3 {
			made = append(made, gate)
		}
		return gate.NotIf(roll(4) == 3)
	}
	return b.Build(Names(n), build(1+roll(maxLength)))
}

func (roll Dice) leaf(n int, shared []formula.Ref) formula.Ref {
	switch kind := roll(30); {
	case kind == 29:
		return formula.True.NotIf(roll(2) == 1)
	case kind > 26 && len(shared) > 0:
		return shared[roll(len(shared))].NotIf(roll(2) == 1)
	}
	return roll.Literal(n).Ref()
}

// CNF returns random clauses whose lengths lie between the bounds.
func (roll Dice) CNF(vars, clauses, shortest, longest int) *formula.Formula {
	var b formula.Builder
	refs := make([]formula.Ref, clauses)
	for i := range refs {
		literals := make([]formula.Ref, shortest+roll(longest-shortest+1))
		for j := range literals {
			literals[j] = roll.Literal(vars).Ref()
		}
		refs[i] = b.Or(literals...)
	}
	return b.Build(Names(vars), b.And(refs...))
}

// Circuit returns a conjunction of some signals of a circuit with wide gates, and
// of groups of which at most one is true.
func (roll Dice) Circuit(inputs, gates int) *formula.Formula {
	var b formula.Builder
	var signals, conjuncts []formula.Ref
	for v := range formula.Var(inputs) {
		signals = append(signals, v.Ref())
	}
	pick := func(n int) (picked []formula.Ref) {
		for range n {
			picked = append(picked, signals[roll(len(signals))].NotIf(roll(5) == 4))
		}
		return picked
	}
	for range gates {
		if op := formula.Op(roll(3)); op == formula.Xor {
			signals = append(signals, b.Xor(pick(2)...))
		} else {
			signals = append(signals, b.Gate(op, pick(2+roll(2)*roll(6))...))
		}
	}
	conjuncts = append(conjuncts, b.Or(append(pick(2), signals[len(signals)-1])...), b.Or(pick(2+roll(6))...))
	for range roll(3) {
		first, size := roll(inputs), roll(7)
		for i := range size {
			for j := range i {
				conjuncts = append(conjuncts, b.Or(signals[(first+i)%inputs].Not(), signals[(first+j)%inputs].Not()))
			}
		}
	}
	return b.Build(Names(inputs), b.And(conjuncts...))
}

// Rules returns clauses as configuration models have them: dense exclusions with
// holes, implications, definitions, and near-copies that simplify each other.
func (roll Dice) Rules(vars int) *formula.Formula {
	var b formula.Builder
	var clauses []formula.Ref
	literal := func() formula.Ref { return formula.Var(roll(vars)).Ref().NotIf(roll(4) == 3) }
	some := func(n int) (literals []formula.Ref) {
		for range n {
			literals = append(literals, literal())
		}
		return literals
	}
	for range 2 + roll(8) {
		switch group := some(2 + roll(6)); roll(5) {
		case 0, 1:
			for i, x := range group {
				for _, y := range group[:i] {
					if extra := literal(); roll(6) == 5 {
						clauses = append(clauses, b.Or(x.Not(), y.Not(), extra), b.Or(x.Not(), y.Not(), extra.Not()))
					} else if x != y && roll(8) < 7 {
						clauses = append(clauses, b.Or(x.Not(), y.Not()))
					}
				}
			}
		case 2:
			for _, child := range group[1:] {
				clauses = append(clauses, b.Or(child.Not(), group[0]))
			}
			clauses = append(clauses, b.Or(append(group[1:], group[0].Not())...))
		case 3:
			clauses = append(clauses, b.Or(literal().Not(), b.Xor(group[:2]...)))
		default:
			clauses = append(clauses, b.Or(group...))
		}
	}
	return b.Build(Names(vars), b.And(clauses...))
}

// Question gives a formula random weights, a projection and assumptions, each half the time.
func (roll Dice) Question(f *formula.Formula) (*formula.Formula, []formula.Lit) {
	vars := f.Vars()
	if roll(2) == 1 {
		weights, lowest := map[formula.Lit]*big.Rat{}, -2*(roll(4)/3)
		for v := range formula.Var(vars.Len()) {
			weight := func() *big.Rat { return big.NewRat(int64(lowest+roll(8)), int64(1+roll(7))) }
			if weights[v.Lit(true)] = weight(); roll(3) == 0 {
				weights[v.Lit(false)] = weights[v.Lit(true)]
			} else {
				weights[v.Lit(false)] = weight()
			}
		}
		vars = vars.WithWeights(weights)
	}
	if roll(2) == 1 {
		var shown []formula.Var
		for v := range formula.Var(vars.Len()) {
			if roll(3) > 0 {
				shown = append(shown, v)
			}
		}
		vars = vars.Project(shown...)
	}
	var assumed []formula.Lit
	for range roll(2) * roll(3) {
		assumed = append(assumed, roll.Literal(vars.Len()))
	}
	return f.WithVars(vars), assumed
}

// Tiny yields every formula of And, Or and Xor with up to that many occurrences,
// but for the names of its variables and negations that other formulas repeat.
func Tiny(maxLength int) iter.Seq[*formula.Formula] {
	return func(yield func(*formula.Formula) bool) {
		var b formula.Builder
		// each calls next with every formula of a length, and the variables used so far.
		var each func(length, used int, next func(formula.Ref, int) bool) bool
		each = func(length, used int, next func(formula.Ref, int) bool) bool {
			more := true
			for v := 0; length == 1 && v <= used && more; v++ {
				more = next(formula.Var(v).Ref(), max(used, v+1)) && (v == used || next(formula.Var(v).Ref().Not(), used))
			}
			for cut := 1; cut < length && more; cut++ {
				more = each(cut, used, func(left formula.Ref, used int) bool {
					return each(length-cut, used, func(right formula.Ref, used int) bool {
						return next(b.And(left, right), used) && next(b.Or(left, right), used) && next(b.Xor(left, right), used)
					})
				})
			}
			return more
		}
		for length := 1; length <= maxLength; length++ {
			if !each(length, 0, func(root formula.Ref, used int) bool { return yield(compact(b.Build(Names(used), root))) }) {
				return
			}
		}
	}
}

// compact copies a tree without the gates of other formulas.
func compact(f *formula.Formula) *formula.Formula {
	var b formula.Builder
	var rebuild func(r formula.Ref) formula.Ref
	rebuild = func(r formula.Ref) formula.Ref {
		if r.IsLit() {
			return r
		}
		return b.Like(f, r, rebuild(f.Operands(r)[0]), rebuild(f.Operands(r)[1]))
	}
	return b.Build(f.Vars(), rebuild(f.Root()))
}
