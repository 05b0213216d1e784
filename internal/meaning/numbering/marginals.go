package numbering

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// use says in how many of a node's models a word is used.
type use struct {
	word   Node
	models algebra.Int
}

// tally works out the uses of each node that has several readers or is renamed. The nodes between those form trees.
type tally struct {
	*Numbering
	readers []int32 // of each node, that are still to come
	uses    map[Node][]use
	sums    []algebra.Int // of each word
	touched []Node
}

// WhenTrue returns for each variable the number of the models in which it is true.
func (n *Numbering) WhenTrue(ctx context.Context) (map[formula.Var]algebra.Int, error) {
	start := Node(len(n.Kinds) - 1)
	t := tally{Numbering: n, readers: make([]int32, start+1), uses: map[Node][]use{}, sums: make([]algebra.Int, start+1)}
	kept := make([]bool, start+1)
	for node, kind := range n.Kinds {
		operands := n.Operands.Of(Node(node))
		if kind == Renamed {
			operands, kept[operands[0]] = operands[:1], true
		}
		for i := 0; i < len(operands) && kind != Word; i++ {
			t.readers[operands[i]]++
		}
	}
	for node := range start + 1 {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		} else if node == start || kept[node] || t.readers[node] > 1 && n.Kinds[node] != Word {
			t.visit(node, algebra.NewInt(1))
			t.uses[node] = t.collect()
		}
	}
	whenTrue := map[formula.Var]algebra.Int{}
	for _, u := range t.uses[start] {
		for _, operand := range n.Operands.Of(u.word) {
			if l := formula.Lit(operand); !l.Negated() {
				whenTrue[l.Var()] = whenTrue[l.Var()].Add(u.models)
			}
		}
	}
	return whenTrue, nil
}

// visit adds a node's uses, times the number of ways to complete one of its models.
func (t *tally) visit(node Node, around algebra.Int) {
	operands := t.Operands.Of(node)
	switch _, known := t.uses[node]; {
	case known:
		t.reuse(node, around, nil)
	case t.Kinds[node] == Word:
		t.add(node, around)
	case t.Kinds[node] == Union:
		t.visit(operands[0], around)
		t.visit(operands[1], around)
	case t.Kinds[node] == Product:
		t.visit(operands[0], around.Mul(t.counts[operands[1]]))
		t.visit(operands[1], around.Mul(t.counts[operands[0]]))
	default:
		renaming := make(map[Node]Node, len(operands)/2)
		for pair := range slices.Chunk(operands[1:], 2) {
			renaming[pair[0]] = pair[1]
		}
		t.reuse(operands[0], around, renaming)
	}
}

func (t *tally) reuse(node Node, around algebra.Int, renaming map[Node]Node) {
	for _, u := range t.uses[node] {
		t.add(renamed(u.word, renaming), around.Mul(u.models))
	}
	if t.readers[node]--; t.readers[node] == 0 {
		delete(t.uses, node)
	}
}

func (t *tally) add(word Node, models algebra.Int) {
	if t.sums[word].IsZero() {
		t.touched = append(t.touched, word)
	}
	t.sums[word] = t.sums[word].Add(models)
}

func (t *tally) collect() []use {
	uses := make([]use, len(t.touched))
	for i, word := range t.touched {
		uses[i], t.sums[word] = use{word, t.sums[word]}, algebra.Int{}
	}
	t.touched = t.touched[:0]
	return uses
}
