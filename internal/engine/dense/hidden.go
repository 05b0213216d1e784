package dense

// Under a projection the search branches only between values that look different.
// When none are left, all that matters is whether there is a model.

// witness returns the value of a position in which no group tells models apart.
func (w *worker[V]) witness() tally[V] {
	if !w.solve() {
		return w.none()
	}
	t := w.unit()
	for word, spelled := range w.spelled {
		for left := w.bits[word] & spelled; left != 0; left &^= w.field(word, left&-left) {
			t.value = w.algebra.Mul(t.value, w.weights[lowest(word, left)])
		}
	}
	return t
}

// solve reports whether the position has a model, and leaves it as it was.
func (w *worker[V]) solve() bool {
	place, mark := w.save(), len(w.chosen)
	found := w.followModel()
	if !found {
		w.load(place)
		w.chosen = w.chosen[:mark]
		found = w.findModel()
	}
	for i := mark; i < len(w.chosen) && found; i++ {
		v := w.chosen[i]
		w.model[v/64] = w.model[v/64]&^w.field(int(v/64), 1<<(v%64)) | 1<<(v%64)
	}
	w.load(place)
	w.saved, w.chosen = w.saved[:place], w.chosen[:mark]
	return found
}

// likely returns the value that a group had in the last model, or else its first.
func (w *worker[V]) likely(word int, values uint64) value {
	if last := values & w.model[word]; last != 0 {
		values = last
	}
	return lowest(word, values)
}

// followModel gives each group in turn its likely value, which mostly is enough.
func (w *worker[V]) followModel() bool {
	for word := range w.groupWords {
		for x := w.bits[word]; x != 0; x = w.bits[word] {
			if !w.choose(w.likely(word, w.possible(word, x&-x))) {
				return false
			}
		}
	}
	return true
}

// findModel leaves a model among the choices, if there is one.
func (w *worker[V]) findModel() (found bool) {
	r, work := &w.records[w.size()], w.work
	g, outcome := w.pick(false, effort(r.solving, 1))
	switch {
	case outcome != picked:
		return outcome == narrowed && w.findModel()
	case g.bits == 0:
		return true
	}
	place, mark := w.save(), len(w.chosen)
	for left := g.bits; left != 0 && !found && !w.shouldStop(); {
		v := w.likely(g.word, left)
		w.decisions++
		if found = w.choose(v) && w.findModel(); !found {
			w.load(place)
			w.chosen, left = w.chosen[:mark], left&^(1<<(v%64))
		}
	}
	w.saved = w.saved[:place]
	r.solving.add(float32(w.work - work))
	return found
}

// chooseHarmless gives a group that tells no models apart a value that takes
// nothing from the others, as a pure literal does. That loses no projected model.
func (p *position) chooseHarmless() {
	for again := true; again; {
		again = false
		for word, blurred := range p.blurred {
			for left := p.bits[word] & blurred &^ p.guards[word]; left != 0; left &= p.bits[word] & (left - 1) {
				if v := lowest(word, left); p.harmless(v) && !p.tellsApart(word, p.possible(word, left&-left)) {
					again = p.choose(v)
				}
			}
		}
	}
}

func (p *position) harmless(v value) bool {
	for _, e := range p.shortens.Of(v) {
		if p.work++; p.bits[e.word&(maxWords-1)]&e.bits != 0 {
			return false
		}
	}
	return true
}
