package tables

import "github.com/cfsat/cfsat/internal/engine/race"

// siblings is what the plans of one problem know of each other.
type siblings struct {
	memory     race.MemoryShare
	milestones map[milestone]bool // that any has passed
}

func newSiblings() siblings { return siblings{race.NewMemoryShare(), map[milestone]bool{}} }

// fits reports whether there is memory for that many bytes beside the traces and values.
func (w *walk) fits(bytes int64) bool {
	all, growing := w.memory.Hold(w.held + bytes)
	w.worked, w.unreported = w.worked+growing, w.unreported+growing
	return all <= w.Memory
}

// milestone is how a plan stands when its states have doubled.
type milestone struct {
	breadths string
	place    int32
	states   int64
}

// isTwin adds a table's states, and reports whether another plan has gone just the
// same way. In a symmetric formula most do, and each would look best while it lags.
func (w *walk) isTwin(place int32, states int64) bool {
	const telling = 1 << 14
	before := w.states
	if w.states += states; w.states < telling || before^w.states <= before {
		return false
	}
	m := milestone{string(w.breadths), place, w.states}
	seen := w.milestones[m]
	w.milestones[m] = true
	return seen
}
