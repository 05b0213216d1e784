// Package lists stores many short lists in two flat slices, and finds equal ones.
package lists

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/base/huge"
)

// MaxItems is how many items all lists together may have.
const MaxItems = math.MaxUint32

// Lists maps the keys 0, 1, 2, ... to lists. The zero value has no lists.
type Lists[T any] struct {
	ends  []uint32
	items []T
}

// Build returns n lists. It calls fill twice, to measure and to store, and
// fill must add the same items both times.
func Build[T any](n int, fill func(add func(key int32, item T))) Lists[T] {
	next := make([]uint32, n+1)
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

// Grow makes room for that many more lists and items.
func (l *Lists[T]) Grow(lists, items int) {
	// Unlike slices.Grow, Make does not touch fresh memory, so unused room is free.
	l.ends = append(huge.Make[uint32](len(l.ends) + lists)[:0], l.ends...)
	l.items = append(huge.Make[T](len(l.items) + items)[:0], l.items...)
}

// Append adds a copy of list under the next key, and returns that key.
func (l *Lists[T]) Append(list ...T) int32 {
	l.items = huge.Append(l.items, list...)
	l.ends = huge.Append(l.ends, uint32(len(l.items)))
	return int32(len(l.ends) - 1)
}

// Len returns the number of lists.
func (l *Lists[T]) Len() int { return len(l.ends) }

// Items returns all lists joined.
func (l *Lists[T]) Items() []T { return l.items }

// Of returns the list of a key.
func (l *Lists[T]) Of(key int32) []T {
	start, end := uint32(0), l.ends[key]
	if key > 0 {
		start = l.ends[key-1]
	}
	return l.items[start:end:end]
}

// Clipped returns the same lists, to which more can be added without touching these.
func (l *Lists[T]) Clipped() Lists[T] {
	return Lists[T]{items: slices.Clip(l.items), ends: slices.Clip(l.ends)}
}
