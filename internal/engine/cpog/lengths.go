package cpog

import "github.com/cfsat/cfsat/internal/meaning/rules"

// Burden returns the lengths of all nonterminals' words together. A checker's memory
// grows with it, since each node keeps its variables, and a proof's size can.
func Burden(set *rules.Set) (burden int64) {
	if set.NumRules() == 0 {
		return 0
	}
	for _, length := range lengthsIn(set) {
		burden += int64(length)
	}
	return burden
}

// lengths has that of each nonterminal's words.
type lengths []int32

func lengthsIn(set *rules.Set) lengths {
	all := make(lengths, set.Start()+1)
	for head := range set.Start() + 1 {
		for _, s := range firstBody(set, head) {
			all[head] += all.of(s)
		}
	}
	return all
}

func (l lengths) of(s rules.Symbol) int32 {
	if s.IsTerminal() {
		return 1
	}
	return l[s]
}

func firstBody(set *rules.Set, head rules.Symbol) []rules.Symbol {
	rule, _ := set.Rules(head)
	return set.Body(rule)
}
