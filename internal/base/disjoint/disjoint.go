// Package disjoint keeps disjoint sets of small integers (union-find).
package disjoint

// Sets holds each element's parent. The least element of a set stands for it.
type Sets []int32

// New returns n sets of one element.
func New(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the least element of x's set.
func (s Sets) Find(x int32) int32 {
	for s[x] != x {
		s[x] = s[s[x]]
		x = s[x]
	}
	return x
}

// Join merges the sets of x and y, and returns the least element.
func (s Sets) Join(x, y int32) int32 {
	x, y = s.Find(x), s.Find(y)
	least := min(x, y)
	s[max(x, y)] = least
	return least
}
