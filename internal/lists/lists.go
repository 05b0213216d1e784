// Package lists stores many short lists in two flat slices.
package lists

// Lists maps the keys 0, 1, 2, ... to lists. The zero value has no lists.
type Lists[T any] struct {
	ends  []int32
	items []T
}

// Build returns n lists. It calls fill twice, to measure and to store, and
// fill must add the same items both times.
func Build[T any](n int, fill func(add func(key int32, item T))) Lists[T] {
	next := make([]int32, n+1)
	fill(func(key int32, _ T) { next[key+1]++ })
	for key := range n {
		next[key+1] += next[key]
	}
	items := make([]T, next[n])
	fill(func(key int32, item T) {
		items[next[key]] = item
		next[key]++
	})
	return Lists[T]{next[:n], items}
}

// Append adds a copy of list under the next key, and returns that key.
func (l *Lists[T]) Append(list ...T) int32 {
	l.items = append(l.items, list...)
	l.ends = append(l.ends, int32(len(l.items)))
	return int32(len(l.ends) - 1)
}

// Len returns the number of lists.
func (l *Lists[T]) Len() int { return len(l.ends) }

// Items returns all lists joined.
func (l *Lists[T]) Items() []T { return l.items }

// Of returns the list of a key.
func (l *Lists[T]) Of(key int32) []T {
	start, end := int32(0), l.ends[key]
	if key > 0 {
		start = l.ends[key-1]
	}
	return l.items[start:end:end]
}
