package decompose

import "slices"

// parents returns the vertex whose bag is above each one's, or -1.
func (t *Tree) parents() []int32 {
	position := make([]int32, len(t.bags))
	for i, v := range t.order {
		position[v] = int32(i)
	}
	parents := slices.Repeat([]int32{-1}, len(t.bags))
	for v, bag := range t.bags {
		if len(bag) > 0 {
			parents[v] = slices.MinFunc(bag, func(a, b int32) int { return int(position[a] - position[b]) })
		}
	}
	return parents
}

// Outline tells which vertices lie close together in a tree.
type Outline struct {
	parents []int32
	places  []int32
}

// Outline numbers the vertices so that every subtree is a run, with its root first.
func (t *Tree) Outline() Outline {
	o := Outline{t.parents(), make([]int32, len(t.bags))}
	sizes := make([]int32, len(t.bags))
	for _, v := range t.order {
		if sizes[v]++; o.parents[v] >= 0 {
			sizes[o.parents[v]] += sizes[v]
		}
	}
	next := make([]int32, len(t.bags)+1) // the first free place below each vertex, after that for roots
	for _, v := range slices.Backward(t.order) {
		free := &next[o.parents[v]+1]
		o.places[v], next[v+1] = *free, *free+1
		*free += sizes[v]
	}
	return o
}

// Place returns the number of v.
func (o Outline) Place(v int32) int32 { return o.places[v] }

// Meeting returns the place of the lowest vertex above both a and b, which has
// the later place. Of two meetings on one path, the lower has the higher place.
func (o Outline) Meeting(a, b int32) int32 {
	for b >= 0 && o.places[b] > o.places[a] {
		b = o.parents[b]
	}
	if b < 0 {
		return -1
	}
	return o.places[b]
}

// Order returns the vertices in the order of elimination. The caller must not change it.
func (t *Tree) Order() []int32 { return t.order }
