package lists

import "slices"

// Table numbers distinct lists in the order in which it first sees them.
// The zero value is empty.
type Table[T ~int32 | ~uint32] struct {
	Lists[T]
	slots []slot // at most half full
}

type slot struct {
	hash uint32
	key  int32 // from 1
}

// Intern returns the key of a list, and adds a copy if it is new.
func (t *Table[T]) Intern(list ...T) (key int32, added bool) {
	if 2*t.Len() >= len(t.slots) {
		t.grow()
	}
	hash := hashOf(list)
	s := t.find(hash, list)
	if added = s.key == 0; added {
		*s = slot{hash, t.Append(list...) + 1}
	}
	return s.key - 1, added
}

// Lookup returns the key of a list, if the table has it.
func (t *Table[T]) Lookup(list ...T) (key int32, found bool) {
	if len(t.slots) == 0 {
		return -1, false
	}
	key = t.find(hashOf(list), list).key - 1
	return key, key >= 0
}

// find returns the slot of a list, or the free one where it belongs.
func (t *Table[T]) find(hash uint32, list []T) *slot {
	for i := hash; ; i++ {
		s := &t.slots[i&uint32(len(t.slots)-1)]
		if s.key == 0 || s.hash == hash && slices.Equal(t.Of(s.key-1), list) {
			return s
		}
	}
}

func (t *Table[T]) grow() {
	old := t.slots
	t.slots = make([]slot, max(16, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.key == 0 {
			continue
		}
		i := s.hash & mask
		for t.slots[i].key != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = s
	}
}

func hashOf[T ~int32 | ~uint32](list []T) uint32 {
	hash := uint64(len(list))
	for _, item := range list {
		hash = (hash ^ hash>>29 + uint64(uint32(item)) + 1) * 0x9e3779b97f4a7c15
	}
	return uint32(hash >> 32)
}
