package query

import "slices"

// recent keeps the value that it was first asked for, and the few last used.
type recent[K comparable, V any] []entry[K, V]

type entry[K comparable, V any] struct {
	key   K
	value V
}

func (r *recent[K, V]) index(key K) int {
	return slices.IndexFunc(*r, func(e entry[K, V]) bool { return e.key == key })
}

func (r *recent[K, V]) get(key K, create func() (V, error)) (V, error) {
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
