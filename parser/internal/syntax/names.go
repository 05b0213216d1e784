package syntax

import (
	"hash/maphash"

	"github.com/cfsat/cfsat/formula"
)

// nameTable numbers variables in the order in which they are first named.
// A Go map took a third of the time to read a large formula.
type nameTable struct {
	names []string
	slots []nameSlot // at most half full
}

type nameSlot struct {
	key    nameKey
	number int32 // from 1
}

// nameKey is a short name itself, so that finding it touches no other memory, or a long name's hash.
type nameKey struct{ high, low uint32 }

const (
	longestInKey = 7       // bytes, after a 1 that marks their start
	hashed       = 1 << 31 // in high
)

var nameSeed = maphash.MakeSeed()

func keyOf(name string) nameKey {
	bits := uint64(1)
	if len(name) > longestInKey {
		bits = maphash.String(nameSeed, name) | hashed<<32
	} else {
		for i := range len(name) {
			bits = bits<<8 | uint64(name[i])
		}
	}
	return nameKey{uint32(bits >> 32), uint32(bits)}
}

func (t *nameTable) intern(name string) formula.Var {
	if 2*len(t.names) >= len(t.slots) {
		old := t.slots
		t.slots = make([]nameSlot, max(16, 4*len(old)))
		t.names = append(make([]string, 0, len(t.slots)/2), t.names...)
		for _, slot := range old {
			if slot.number != 0 {
				*t.find(slot.key, "") = slot
			}
		}
	}
	key := keyOf(name)
	slot := t.find(key, name)
	if slot.number == 0 {
		t.names = append(t.names, name)
		*slot = nameSlot{key, int32(len(t.names))}
	}
	return formula.Var(slot.number - 1)
}

// find returns the slot of a name, or the free one where it belongs. No name is empty.
func (t *nameTable) find(key nameKey, name string) *nameSlot {
	// Names that differ only in a last digit are often near in a file, so they get neighbouring slots.
	const digit = 0xf
	mixed := (uint64(key.high)<<32 | uint64(key.low&^digit)) * 0x9e3779b97f4a7c15
	mixed = (mixed ^ mixed>>32) * 0x9e3779b97f4a7c15
	for i := int(mixed>>32*uint64(len(t.slots))>>32) + int(key.low&digit); ; i++ {
		slot := &t.slots[i&(len(t.slots)-1)]
		if slot.number == 0 || slot.key == key && (key.high&hashed == 0 || t.names[slot.number-1] == name) {
			return slot
		}
	}
}
