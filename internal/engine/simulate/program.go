package simulate

import (
	"cmp"
	"slices"
)

// instruction computes a row from up to three others. The kernels know its layout.
type instruction struct {
	code     uint32 // its table, plus chained
	to       offset
	operands [3]offset
}

// chained marks an instruction whose first operand is the result before it, which is still in registers.
const chained = 1

// offset is the place of a row, in bytes.
type offset uint32

func offsetOf(row int) offset { return offset(row * rowBytes) }

// program evaluates a circuit on a row of assignments. The outputs have the first
// rows, and the sources the next.
//
// The instructions are in falling order of their nodes' levels, and each level begins
// by flipping its bit of the counter. So to run the program from the start of a
// level is to add one to the counter, if the carry ends at that bit.
type program struct {
	code    []instruction
	starts  []int // of each level
	outputs int
	rows    int

	instructionsPerStep float64 // on average
}

func (p *program) sourceRow(source nodeID) int { return p.outputs + int(source) }

// assembler gives rows to nodes, and takes them back after their last use.
type assembler struct {
	program
	*graph
	arity   int
	cuts    []cut
	unread  []int32 // of each node: its readers that are still to come
	lasting []bool  // of each node: it is needed again before it is next computed
	places  []offset
	spare   []offset
}

func assemble(g *graph, levels, arity int) *program {
	a := &assembler{graph: g, arity: arity, cuts: g.cover(arity), lasting: make([]bool, len(g.nodes)), places: make([]offset, len(g.nodes))}
	a.program = program{starts: make([]int, levels), outputs: len(g.outputs), rows: len(g.outputs) + int(g.sources)}
	a.unread = g.readers(a.cuts)
	for row, id := range g.outputs {
		a.places[id], a.lasting[id] = offsetOf(row), true
	}
	for id := range g.sources {
		a.places[id], a.lasting[id] = offsetOf(a.sourceRow(id)), true
	}
	schedule := a.depthFirst()
	slices.SortStableFunc(schedule, func(x, y nodeID) int { return cmp.Compare(g.nodes[y].level, g.nodes[x].level) })
	for level := levels; level >= 0; level-- {
		start, previous := len(a.code), nodeID(-1)
		if level < levels {
			previous, a.starts[level] = firstInput+nodeID(level), start
			flipped := a.places[previous]
			a.code = append(a.code, instruction{uint32(tableXor), flipped, [3]offset{flipped, a.places[ones], flipped}})
		}
		for ; len(schedule) > 0 && int(g.nodes[schedule[0]].level) == level; schedule = schedule[1:] {
			a.emit(schedule[0], previous)
			previous = schedule[0]
		}
		a.instructionsPerStep += float64(len(a.code)-start) * frequency(level)
	}
	return &a.program
}

// depthFirst returns the nodes that get an instruction, each after its leaves. The
// deepest leaf comes first, so that few results wait for their readers.
func (a *assembler) depthFirst() (schedule []nodeID) {
	scheduled := make([]bool, len(a.nodes))
	for pending := slices.Clone(a.graph.outputs); len(pending) > 0; {
		id, next := pending[len(pending)-1], zeros
		for _, leaf := range a.cuts[id].operands() {
			if !scheduled[leaf] && a.nodes[leaf].depth > a.nodes[next].depth {
				next = leaf
			}
		}
		if next != zeros {
			pending = append(pending, next)
		} else {
			schedule, scheduled[id], pending = append(schedule, id), true, pending[:len(pending)-1]
		}
	}
	return schedule
}

func (a *assembler) emit(id, previous nodeID) {
	c := &a.cuts[id]
	operands := [3]nodeID{c.leaves[0], c.leaves[0], c.leaves[0]}
	copy(operands[:], c.operands())
	var in instruction
	if at := slices.Index(operands[:], previous); a.arity == 3 && at >= 0 {
		operands[0], operands[at], in.code = previous, operands[0], chained
	}
	t := c.over(operands[:])
	if a.arity == 2 {
		t, operands = plainly(t, operands)
	}
	in.code |= uint32(t)
	for i, operand := range operands {
		in.operands[i] = a.places[operand]
	}
	for _, leaf := range c.operands() {
		a.lasting[leaf] = a.lasting[leaf] || a.nodes[leaf].level > a.nodes[id].level
		if a.unread[leaf]--; a.unread[leaf] == 0 && !a.lasting[leaf] {
			a.spare = append(a.spare, a.places[leaf])
		}
	}
	if isOutput := a.lasting[id]; !isOutput {
		a.places[id] = a.takeRow()
	}
	in.to = a.places[id]
	a.code = append(a.code, in)
}

// plainly writes a function of two operands as one of the four that nodes have.
func plainly(t table, operands [3]nodeID) (table, [3]nodeID) {
	switch a, b := operands[0], operands[1]; t {
	case 0:
		return tableXor, [3]nodeID{a, a}
	case tableA:
		return tableOr, [3]nodeID{a, a}
	case tableB:
		return tableOr, [3]nodeID{b, b}
	case tableB &^ tableA:
		return tableAndNot, [3]nodeID{b, a}
	}
	return t, operands
}

// takeRow returns the row that was given back last, as that is in the cache.
func (a *assembler) takeRow() (row offset) {
	if n := len(a.spare); n > 0 {
		row, a.spare = a.spare[n-1], a.spare[:n-1]
		return row
	}
	a.rows++
	return offsetOf(a.rows - 1)
}
