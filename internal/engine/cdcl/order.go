package cdcl

// The places of variables that are not in the heap, whose places count from 1.
const (
	outside int32 = 0  // not part of the current search
	taken   int32 = -1 // returns to the heap when it is unassigned
)

const (
	varDecay    = 0.95
	clauseDecay = 0.999
)

// order is a heap of the variables to decide, the most active first (VSIDS).
type order struct {
	activity []float64
	bumpVar  float64
	heap     []Var
	places   []int32
}

// Activity returns v's part in recent conflicts, in which the latest counts 1.
func (o *order) Activity(v Var) float64 { return o.activity[v] / o.bumpVar }

// Bump makes v more active.
func (o *order) Bump(v Var) {
	o.activity[v] += o.bumpVar
	if place := o.places[v]; place > 0 {
		o.up(v, int(place)-1)
	}
}

// decay ages all activities by making later bumps larger.
func (s *Solver) decay() {
	if s.bumpVar /= varDecay; s.bumpVar > 1e100 {
		for v := range s.activity {
			s.activity[v] /= s.bumpVar
		}
		s.bumpVar = 1
	}
	if s.bumpClause /= clauseDecay; s.bumpClause > 1e20 {
		for _, r := range s.kept {
			s.setActivity(r, s.activityOf(r)/s.bumpClause)
		}
		s.bumpClause = 1
	}
}

func (o *order) put(v Var, i int) { o.heap[i], o.places[v] = v, int32(i)+1 }

func (o *order) insert(v Var) {
	o.heap = append(o.heap, v)
	o.up(v, len(o.heap)-1)
}

func (o *order) up(v Var, i int) {
	for activity := o.activity[v]; i > 0 && o.activity[o.heap[(i-1)/2]] < activity; i = (i - 1) / 2 {
		o.put(o.heap[(i-1)/2], i)
	}
	o.put(v, i)
}

func (o *order) takeMostActive() Var {
	most, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	i, activity := 0, o.activity[last]
	for child := 1; child < len(o.heap); i, child = child, 2*child+1 {
		if child+1 < len(o.heap) && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= activity {
			break
		}
		o.put(o.heap[child], i)
	}
	if len(o.heap) > 0 {
		o.put(last, i)
	}
	o.places[most] = taken
	return most
}
