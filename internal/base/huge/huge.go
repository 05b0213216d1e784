// Package huge makes large arrays. With pages of the usual size, much of their
// time goes to faults and to translating addresses.
package huge

import "unsafe"

const pageBytes = 2 << 20

// Make returns n zeros, in huge pages if they fill some and the system grants them.
func Make[T any](n int) []T {
	items := make([]T, n)
	if bytes := n * int(unsafe.Sizeof(*new(T))); bytes >= pageBytes {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), bytes)) // a large object begins a page
	}
	return items
}

// Resize returns n items that may hold anything: those given, if they have the room.
func Resize[T any](items []T, n int) []T {
	if n > cap(items) {
		items = Make[T](n + n/2)
	}
	return items[:n]
}
