// Package recent holds a small cache.
package recent

import "slices"

// Cache keeps the value that it was first asked for, and the few last used.
type Cache[K comparable, V any] []entry[K, V]

type entry[K comparable, V any] struct {
	key   K
	value V
}

func (r *Cache[K, V]) index(key K) int {
	return slices.IndexFunc(*r, func(e entry[K, V]) bool { return e.key == key })
}

// Get returns the value of a key, which it creates if the cache lacks it.
func (r *Cache[K, V]) Get(key K, create func() (V, error)) (V, error) {
	const most = 8
	switch i := r.index(key); {
	case i == 0:
		return (*r)[0].value, nil
	case i > 0:
		used := (*r)[i]
		*r = append(slices.Delete(*r, i, i+1), used)
		return used.value, nil
	case len(*r) == most:
		*r = slices.Delete(*r, 1, 2)
	}
	value, err := create()
	if err == nil {
		*r = append(*r, entry[K, V]{key, value})
	}
	return value, err
}

// Has reports whether Get would create nothing.
func (r *Cache[K, V]) Has(key K) bool { return r.index(key) >= 0 }
