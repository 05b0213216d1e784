package rewrite

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Merger says that the literal Heir now stands for its disjunction with Gone.
type Merger struct{ Heir, Gone formula.Lit }

// MergeTwins makes one variable of those that only ever occur together, in an Or or,
// negated, in an And. In a fault tree, whole subtrees shrink to one event that way.
// Only literals of one kind are merged, and none of a negative kind. f must be folded.
func MergeTwins(f *formula.Formula, merging Merging, kind func(formula.Lit) int32) (*formula.Formula, []Merger) {
	const maxRounds = 20 // a long chain would take a round for each link
	var mergers []Merger
	for range maxRounds {
		f = Flatten(f, merging)
		found, dropped := findTwins(f, kind), map[formula.Var]bool{}
		if len(found) == 0 {
			break
		}
		for _, m := range found {
			dropped[m.Gone.Var()] = m.Gone.Negated()
		}
		f, mergers = Fold(f, dropped), append(mergers, found...)
	}
	return f, mergers
}

func findTwins(f *formula.Formula, kind func(formula.Lit) int32) (mergers []Merger) {
	// A gate is listed under the literal that is its disjunct, or under both if it is no Or or And.
	gates := lists.Build(2*f.Vars().Len(), func(add func(l, gate int32)) {
		for i := 1; i < f.NumGates(); i++ {
			op := f.Op(formula.GateRef(i))
			for _, operand := range f.Operands(formula.GateRef(i)) {
				if !operand.IsLit() {
					continue
				}
				if op != formula.And {
					add(int32(operand.Lit()), int32(i))
				}
				if op != formula.Or {
					add(int32(operand.Lit().Not()), int32(i))
				}
			}
		}
	})
	var families lists.Table[int32]
	var heirs []formula.Lit
	var key []int32
	for l := range formula.Lit(gates.Len()) {
		if len(gates.Of(int32(l))) == 0 || len(gates.Of(int32(l.Not()))) > 0 || kind(l) < 0 {
			continue
		}
		key = append(append(key[:0], kind(l)), gates.Of(int32(l))...)
		if family, added := families.Intern(key...); added {
			heirs = append(heirs, l)
		} else {
			mergers = append(mergers, Merger{heirs[family], l})
		}
	}
	return mergers
}
