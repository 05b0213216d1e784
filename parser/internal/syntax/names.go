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
	hash   uint32
	number int32 // from 1
}

var nameSeed = maphash.MakeSeed()

func (t *nameTable) intern(name string) formula.Var {
	if 2*len(t.names) >= len(t.slots) {
		old := t.slots
		t.slots = make([]nameSlot, max(16, 4*len(old)))
		t.names = append(make([]string, 0, len(t.slots)/2), t.names...)
		for _, slot := range old {
			if slot.number != 0 {
				*t.find(slot.hash, "") = slot
			}
		}
	}
	hash := uint32(maphash.String(nameSeed, name))
	slot := t.find(hash, name)
	if slot.number == 0 {
		t.names = append(t.names, name)
		*slot = nameSlot{hash, int32(len(t.names))}
	}
	return formula.Var(slot.number - 1)
}

// find returns the slot of a name, or the free one where it belongs. No name is empty.
func (t *nameTable) find(hash uint32, name string) *nameSlot {
	for i := hash; ; i++ {
		slot := &t.slots[i&uint32(len(t.slots)-1)]
		if slot.number == 0 || slot.hash == hash && t.names[slot.number-1] == name {
			return slot
		}
	}
}
