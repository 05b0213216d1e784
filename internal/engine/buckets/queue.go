package buckets

import (
	"cmp"

	"github.com/cfsat/cfsat/internal/engine/bdd"
)

// candidate is a hidden variable, with the width that its bucket had when it began to wait.
type candidate struct {
	width    int
	variable Var
	level    bdd.Level
}

// queue is a heap of candidates.
type queue []candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(c any)   { *q = append(*q, c.(candidate)) }

func (q queue) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(q[i].width, q[j].width), cmp.Compare(q[i].variable, q[j].variable)) < 0
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
