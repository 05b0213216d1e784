package syntax

import (
	"encoding/binary"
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
type nameKey [8]byte

const longName = 0xff // in a key's last byte, which otherwise is the length

var nameSeed = maphash.MakeSeed()

func keyOf(name string) (key nameKey) {
	if len(name) < len(key) {
		key[len(key)-1] = byte(copy(key[:], name))
	} else {
		binary.LittleEndian.PutUint64(key[:], maphash.String(nameSeed, name)|longName<<56)
	}
	return key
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
	// The high bits of the product are well mixed, and keep their order when the table grows.
	mixed := binary.LittleEndian.Uint64(key[:]) * 0x9e3779b97f4a7c15
	mixed = (mixed ^ mixed>>32) * 0x9e3779b97f4a7c15
	for i := int(mixed >> 32 * uint64(len(t.slots)) >> 32); ; i++ {
		slot := &t.slots[i&(len(t.slots)-1)]
		if slot.number == 0 || slot.key == key && (key[len(key)-1] != longName || t.names[slot.number-1] == name) {
			return slot
		}
	}
}
