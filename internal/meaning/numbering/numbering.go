// Package numbering gives each model of a symmetric formula a number, and finds the model of a number.
//
// A search that takes one component's count for another of the same shape has no grammar
// of its models: the two spell different variables. It leaves a grammar with one more
// kind of rule, a nonterminal under a renaming. The counts of that grammar's nodes lead
// from a number down to its model, so an ordinary grammar needs to spell only the numbers.
package numbering

import (
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Node is a set of partial models. Its operands are lower nodes.
type Node = int32

// Kind says what a node's operands are.
type Kind uint8

// The kinds.
const (
	Word    Kind = iota // literals
	Union               // two disjoint sets
	Product             // two sets over different variables
	Renamed             // a set, and pairs of words: where it has the first, this has the second
)

// Nodes is a grammar with renamings, whose last node is the start.
type Nodes struct {
	Kinds    []Kind
	Operands lists.Lists[int32]
}

// Append adds a node.
func (n *Nodes) Append(kind Kind, operands ...int32) Node {
	n.Kinds = append(n.Kinds, kind)
	return n.Operands.Append(operands...)
}

// Evaluate returns the value of each node. It takes a renamed set for the set itself.
func Evaluate[V any](n *Nodes, a algebra.Algebra[V]) []V {
	values := make([]V, len(n.Kinds))
	var literals []formula.Lit
	for node, kind := range n.Kinds {
		switch operands := n.Operands.Of(Node(node)); kind {
		case Word:
			literals = literals[:0]
			for _, l := range operands {
				literals = append(literals, formula.Lit(l))
			}
			values[node] = a.Word(literals, nil)
		case Union:
			values[node] = a.Add(values[operands[0]], values[operands[1]])
		case Product:
			values[node] = a.Mul(values[operands[0]], values[operands[1]])
		case Renamed:
			values[node] = values[operands[0]]
		}
	}
	return values
}

// Numbering is the models of a part of a formula, numbered from 0.
type Numbering struct {
	*Nodes
	Vars   []formula.Var // of the part, ascending
	counts []algebra.Int
}

// New numbers the words of some nodes, which name the given variables.
func New(nodes *Nodes, vars []formula.Var) (*Numbering, error) {
	n := &Numbering{nodes, vars, Evaluate(nodes, capped{bits: len(vars) + 1})}
	if len(n.counts) == 0 || slices.ContainsFunc(n.counts, algebra.Int.IsZero) || n.highest().BitLen() > len(vars) {
		return nil, errors.New("the numbered models do not fit their variables")
	}
	return n, nil
}

// capped gives 0 for a product that no part can have, so that a bad file cannot square its way out of memory.
type capped struct {
	algebra.Count
	bits int
}

func (c capped) Mul(a, b algebra.Int) algebra.Int {
	if product := a.Mul(b); product.Bytes() <= 64+c.bits {
		return product
	}
	return algebra.Int{}
}

func (n *Numbering) highest() *big.Int {
	return new(big.Int).Sub(n.counts[len(n.counts)-1].Big(), big.NewInt(1))
}

// Has reports whether a variable is one of the part's.
func (n *Numbering) Has(v formula.Var) bool {
	_, has := slices.BinarySearch(n.Vars, v)
	return has
}

// Digits returns the variables in which a word spells a number, the lowest bit first.
func (n *Numbering) Digits() []formula.Var { return n.Vars[:n.highest().BitLen()] }

// Numbers returns the value of the words that spell the number of a model.
func Numbers[V any](n *Numbering, a algebra.Algebra[V]) V {
	highest := n.highest()
	upTo, anything := a.Word(nil, nil), a.Word(nil, nil) // of the lower bits
	for i, v := range n.Digits() {
		bit := v.Lit(highest.Bit(i) == 1)
		if upTo = a.Mul(a.Word([]formula.Lit{bit}, nil), upTo); !bit.Negated() {
			upTo = a.Add(a.Mul(a.Word([]formula.Lit{bit.Not()}, nil), anything), upTo)
		}
		anything = a.Mul(a.Word(nil, []formula.Var{v}), anything)
	}
	return upTo
}

// Restore replaces the number that values spell by its model.
func (n *Numbering) Restore(values []bool) {
	number := new(big.Int)
	for i, v := range n.Digits() {
		if values[v] {
			number.SetBit(number, i, 1)
		}
	}
	n.descend(Node(len(n.Kinds)-1), number, nil, values)
}

// descend sets the values of a node's model of some number. It spoils the number.
func (n *Numbering) descend(node Node, number *big.Int, renaming map[Node]Node, values []bool) {
	switch operands := n.Operands.Of(node); n.Kinds[node] {
	case Word:
		for _, l := range n.Operands.Of(renamed(node, renaming)) {
			values[formula.Lit(l).Var()] = !formula.Lit(l).Negated()
		}
	case Union:
		if first := n.counts[operands[0]].Big(); number.Cmp(first) < 0 {
			n.descend(operands[0], number, renaming, values)
		} else {
			n.descend(operands[1], number.Sub(number, first), renaming, values)
		}
	case Product:
		quotient, remainder := number.QuoRem(number, n.counts[operands[1]].Big(), new(big.Int))
		n.descend(operands[0], quotient, renaming, values)
		n.descend(operands[1], remainder, renaming, values)
	case Renamed:
		inner := map[Node]Node{}
		maps.Copy(inner, renaming)
		for pair := range slices.Chunk(operands[1:], 2) {
			inner[pair[0]] = renamed(pair[1], renaming)
		}
		n.descend(operands[0], number, inner, values)
	}
}

func renamed(word Node, renaming map[Node]Node) Node {
	if other, is := renaming[word]; is {
		return other
	}
	return word
}
