package diagnose

import "context"

// Redundant goes through the constraints in order, and removes each that the others which are
// left imply. It returns the removed ones: none if there is no model.
//
// Switching all the others on for each constraint would take quadratic time. So one half
// of a range stays on while the other is gone through, and each is switched log n times.
func (t *Theory) Redundant(ctx context.Context, progress func(share float64)) (removed []int, err error) {
	selectors := t.selectors()
	n := t.load(ctx, true).near(selectors)
	var goThrough func(from, to int)
	beside := func(from, to, otherFrom, otherTo int) {
		level := n.Level()
		for _, l := range selectors[otherFrom:otherTo] {
			n.decide(l) // the base model shows that this cannot fail
		}
		goThrough(from, to)
		n.Backtrack(level)
	}
	goThrough = func(from, to int) {
		switch middle := (from + to) / 2; {
		case n.stopped():
		case to-from > 1:
			beside(from, middle, middle, to)
			beside(middle, to, from, middle)
		case !n.possible(append(negations(t.constraints.Of(int32(from))), selectors[from].Not())...):
			removed, selectors[from] = append(removed, from), selectors[from].Not()
		case progress != nil:
			progress(float64(to) / float64(len(selectors)))
		}
	}
	if n != nil && len(selectors) > 0 {
		goThrough(0, len(selectors))
	}
	return removed, context.Cause(ctx)
}
