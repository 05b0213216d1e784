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

// Append is the built-in, but a large array doubles. The built-in adds a quarter, and so
// fills five times the final size with copies.
func Append[T any](items []T, more ...T) []T {
	if n := len(items) + len(more); n > cap(items) && uintptr(n)*unsafe.Sizeof(more[0]) >= pageBytes/8 {
		items = append(Make[T](max(n, 2*len(items)))[:0], items...)
	}
	return append(items, more...)
}
