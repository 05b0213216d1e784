package contraction

import (
	"math"
	"slices"
)

// entry is the place of a number in a list that all tables share.
type entry int32

// The entries of constraints. A weight has an entry of its own, whatever its value.
const (
	zero entry = iota
	one
)

// table has an entry for each assignment of its scope, whose first variable is the lowest bit.
type table struct {
	scope   []Var
	entries []entry
}

var unit = table{entries: []entry{one}}

func (t table) isUnit() bool { return len(t.scope) == 0 && t.entries[0] == one }

// with returns the table in which the variable of a bit has a value.
func (t table) with(bit, value int) table {
	half := table{slices.Concat(t.scope[:bit], t.scope[bit+1:]), make([]entry, 0, len(t.entries)/2)}
	for i, e := range t.entries {
		if i>>bit&1 == value {
			half.entries = append(half.entries, e)
		}
	}
	return half
}

func (t table) dependsOn(bit int) bool {
	for i, e := range t.entries {
		if e != t.entries[i|1<<bit] {
			return true
		}
	}
	return false
}

// possible returns the bits that are clear in some entry other than zero, and those that are set.
func (t table) possible() (bits [2]int) {
	for i, e := range t.entries {
		if e != zero {
			bits[0], bits[1] = bits[0]|^i, bits[1]|i
		}
	}
	return bits
}

// network is tables of which at least two have each variable that any has.
type network struct {
	variables int
	tables    []table
}

// uses returns the number of tables that have each variable.
func (n network) uses() []int {
	uses := make([]int, n.variables)
	for _, t := range n.tables {
		for _, v := range t.scope {
			uses[v]++
		}
	}
	return uses
}

// given returns the network in which a variable has a value, and so have all that a table then
// forces. Each table keeps its place. It returns false if one is left with only zeros.
func (n network) given(v Var, value int) (network, bool) {
	n.tables = slices.Clone(n.tables)
	values, changed := slices.Repeat([]int{-1}, n.variables), make([]bool, len(n.tables))
	values[v] = value
	for again := true; again; {
		again = false
		for i := range n.tables {
			t, before := &n.tables[i], len(n.tables[i].scope)
			for bit := before - 1; bit >= 0; bit-- {
				if value := values[t.scope[bit]]; value >= 0 {
					*t = t.with(bit, value)
				}
			}
			if len(t.scope) == before {
				continue
			}
			possible := t.possible()
			if changed[i] = true; possible == [2]int{} {
				return n, false
			}
			for bit, u := range t.scope {
				if (possible[0]&possible[1])>>bit&1 == 0 {
					values[u], again = possible[1]>>bit&1, true
				}
			}
		}
	}
	uses := n.uses()
	for i := range n.tables { // a clause that is satisfied no longer joins its variables
		for t, bit := &n.tables[i], len(n.tables[i].scope)-1; changed[i] && bit >= 0; bit-- {
			if u := t.scope[bit]; uses[u] > 2 && !t.dependsOn(bit) {
				*t, uses[u] = t.with(bit, 0), uses[u]-1
			}
		}
	}
	return n, true
}

// log2Bound bounds every sum of products of some of the tables, given the logarithm of each entry's magnitude.
func (n network) log2Bound(log2 []float64) (bound float64) {
	sums := make([]float64, n.variables) // over each variable, with one table of that alone
	for v, uses := range n.uses() {
		sums[v] = float64(min(uses, 1))
	}
	for _, t := range n.tables {
		largest := 0.0
		for _, e := range t.entries {
			largest = max(largest, log2[e])
		}
		if bound += largest; len(t.scope) == 1 {
			sum := math.Exp2(log2[t.entries[0]]-largest) + math.Exp2(log2[t.entries[1]]-largest)
			sums[t.scope[0]] = min(sums[t.scope[0]], math.Log2(max(sum, 1)))
		}
	}
	for _, sum := range sums {
		bound += sum
	}
	return bound
}
