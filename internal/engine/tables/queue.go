package tables

// candidate offers a variable as the next of an order. The lowest score wins, and then the youngest.
type candidate struct {
	score, age int32
	variable   Var
}

func (b candidate) beats(other candidate) bool {
	return b.score < other.score || b.score == other.score && b.age > other.age
}

// queue is a binary heap. Package container/heap would allocate for each.
type queue []candidate

func (q *queue) push(b candidate) {
	*q = append(*q, b)
	heap, i := *q, len(*q)-1
	for ; i > 0 && b.beats(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = b
}

func (q *queue) pop() Var {
	heap, n := *q, len(*q)-1
	best, last, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].beats(heap[child]) {
			child++
		}
		if !heap[child].beats(last) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:n]
	return best.variable
}
