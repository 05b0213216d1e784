package search

// stack hands out slices that never move, and takes them back in reverse order.
type stack[T any] struct {
	blocks [][]T
	stackMark
}

type stackMark struct{ block, used int32 }

func (s *stack[T]) mark() stackMark    { return s.stackMark }
func (s *stack[T]) rewind(m stackMark) { s.stackMark = m }

func (s *stack[T]) take(n int) []T {
	for ; int(s.block) < len(s.blocks); s.stackMark = (stackMark{s.block + 1, 0}) {
		if block := s.blocks[s.block][s.used:]; n <= len(block) {
			s.used += int32(n)
			return block[:n:n]
		}
	}
	s.blocks = append(s.blocks, make([]T, max(2*n, 64<<min(len(s.blocks), 12))))
	return s.take(n)
}
