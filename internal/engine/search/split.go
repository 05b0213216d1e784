package search

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/disjoint"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/engine/memo"
)

// component is a set of open variables, and the constraints that tie them to
// each other and to no other open variable. Both keep the network's order.
type component struct {
	vars        []Var
	constraints []constraint
	shortened   []int32 // the long clauses that have lost a literal
	key         memo.Key
	visible     bool // some variable is not hidden
}

// splitter cuts what is left of a component into components. All that it
// returns lives on stacks, which the caller rewinds.
type splitter struct {
	*network
	solver        *cdcl.Solver
	values        []cdcl.Value
	work, lookups int64

	components  stack[component]
	vars        stack[Var]
	constraints stack[constraint]
	shortened   stack[int32]
	keys        stack[byte]

	sets     disjoint.Sets
	mentions []int32 // of each literal, by the constraints that are left
	index    []int32 // of each set's component
	active   []constraint
	anchors  []anchor
	open     []Lit
	sizes    []size
	key      []byte
}

// anchor ties an active constraint to its component.
type anchor struct {
	set       int32
	shortened bool
}

type size struct{ vars, constraints, shortened int }

type marks struct{ components, vars, constraints, shortened, keys stackMark }

func newSplitter(n *network) splitter {
	solver, numVars := n.Solver(), len(n.Variables)
	solver.ReduceOften()
	return splitter{network: n, solver: solver, values: solver.Values(),
		sets: disjoint.New(numVars), mentions: make([]int32, 2*numVars), index: make([]int32, numVars)}
}

// whole returns everything, as if it were one component.
func (s *splitter) whole() *component {
	return &component{vars: cdcl.AllVars(len(s.Variables)), constraints: s.network.constraints}
}

// useSample gives the solver a model of the whole problem.
func (s *splitter) useSample() {
	for v, variable := range s.Variables {
		s.solver.Model()[v] = variable.Sample
	}
}

func (s *splitter) mark() marks {
	return marks{s.components.mark(), s.vars.mark(), s.constraints.mark(), s.shortened.mark(), s.keys.mark()}
}

func (s *splitter) rewind(m marks) {
	s.components.rewind(m.components)
	s.vars.rewind(m.vars)
	s.constraints.rewind(m.constraints)
	s.shortened.rewind(m.shortened)
	s.keys.rewind(m.keys)
}

func (s *splitter) frequency(v Var) int32 { return s.mentions[v.Lit(true)] + s.mentions[v.Lit(false)] }

// connect finds the constraints that still matter, and joins their variables.
// It returns false if it runs into a conflict.
func (s *splitter) connect(parent *component) bool {
	for constraints := parent.constraints; ; constraints = s.active {
		s.scan(parent.vars, constraints)
		if !s.anyHidden {
			return true
		}
		level := s.solver.Level()
		if !s.decidePure(parent.vars) {
			return false
		}
		if level == s.solver.Level() {
			return true
		}
	}
}

// decidePure gives hidden variables that are wanted one way only that value,
// which loses no projected model.
func (s *splitter) decidePure(vars []Var) bool {
	for _, v := range vars {
		if s.kinds[v] != hidden || s.values[v.Lit(true)] != cdcl.Unassigned {
			continue
		}
		if wanted := s.mentions[v.Lit(true)] > 0; wanted != (s.mentions[v.Lit(false)] > 0) {
			s.solver.Model()[v] = wanted
			if s.solver.Decide(v.Lit(wanted)); !s.solver.Propagate() {
				return false
			}
		}
	}
	return true
}

func (s *splitter) scan(vars []Var, constraints []constraint) {
	values, mentions, sets := s.values, s.mentions, s.sets
	for _, v := range vars {
		sets[v], mentions[2*v], mentions[2*v+1] = int32(v), 0, 0
	}
	s.work += int64(len(vars) + len(constraints))
	active, anchors := slices.Grow(s.active[:0], len(constraints)), slices.Grow(s.anchors[:0], len(constraints))
scanning:
	for _, c := range constraints {
		if g := c.gate; g != noGate && values[2*g] == cdcl.Unassigned && mentions[2*g]|mentions[2*g+1] == 0 {
			continue
		}
		if c.shape == binary {
			if values[c.a]|values[c.b] == cdcl.Unassigned {
				mentions[c.a]++
				mentions[c.b]++
				active, anchors = append(active, c), append(anchors, anchor{set: sets.Join(int32(c.a.Var()), int32(c.b.Var()))})
			}
			continue
		}
		literals := s.literals[c.a:c.b]
		open := s.open[:0]
		for _, l := range literals {
			if value := values[l]; value == cdcl.True {
				continue scanning
			} else if value == cdcl.Unassigned {
				open = append(open, l)
			}
		}
		if s.open = open; len(open) < 2 {
			continue
		}
		sign, weight := Lit(0), int32(1)
		if c.shape == atMostOne {
			sign, weight = 1, int32(len(open)-1)
		}
		set := sets.Find(int32(open[0].Var()))
		for _, l := range open {
			mentions[l^sign] += weight
			if v := int32(l.Var()); sets[v] != set {
				set = sets.Join(set, v)
			}
		}
		s.work += int64(len(open) / 2)
		active, anchors = append(active, c), append(anchors, anchor{set, c.shape >= 0 && len(open) < len(literals)})
	}
	s.active, s.anchors = active, anchors
}

// split returns the components that connect found.
func (s *splitter) split(parent *component) []component {
	s.sizes = s.sizes[:0]
	for _, v := range parent.vars {
		if s.frequency(v) == 0 {
			continue
		}
		// A variable's parent in its set is lower, so it has its index already.
		if above := s.sets[v]; above == int32(v) {
			s.index[v], s.sizes = int32(len(s.sizes)), append(s.sizes, size{})
		} else {
			s.index[v] = s.index[above]
		}
		s.sizes[s.index[v]].vars++
	}
	for _, a := range s.anchors {
		size := &s.sizes[s.index[a.set]]
		if size.constraints++; a.shortened {
			size.shortened++
		}
	}
	parts := s.components.take(len(s.sizes))
	for i, size := range s.sizes {
		parts[i] = component{
			vars:        s.vars.take(size.vars)[:0],
			constraints: s.constraints.take(size.constraints)[:0],
			shortened:   s.shortened.take(size.shortened)[:0],
		}
	}
	for _, v := range parent.vars {
		if s.frequency(v) > 0 {
			part := &parts[s.index[v]]
			part.vars = append(part.vars, v)
			part.visible = part.visible || s.kinds[v] != hidden
		}
	}
	for i, a := range s.anchors {
		part := &parts[s.index[a.set]]
		if part.constraints = append(part.constraints, s.active[i]); a.shortened {
			part.shortened = append(part.shortened, s.active[i].shape)
		}
	}
	return parts
}

// satisfiedByModel reports whether the solver's model satisfies a component.
func (s *splitter) satisfiedByModel(c *component) bool {
	model := s.solver.Model()
	holds := func(l Lit) bool { return model[l.Var()] != l.Negated() }
	for _, constraint := range c.constraints {
		if constraint.shape == binary {
			if !holds(constraint.a) && !holds(constraint.b) {
				return false
			}
			continue
		}
		trues := 0
		for _, l := range s.literals[constraint.a:constraint.b] {
			if s.values[l] == cdcl.Unassigned && holds(l) {
				trues++
			}
		}
		if constraint.shape == atMostOne && trues > 1 || constraint.shape != atMostOne && trues == 0 {
			return false
		}
	}
	return true
}
