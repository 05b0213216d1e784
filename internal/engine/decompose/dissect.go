package decompose

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
)

// Min-fill sees only what is near. Nested dissection looks at the whole: a small
// set of vertices that cuts the graph in two is eliminated last, and so on in
// each half. To find one, diffusion lays the vertices out on a line, and a
// maximum flow finds the least cut between the two ends.

type dissector struct {
	neighbours *lists.Lists[int32]
	random     *rand.Rand
	tiers      []int32 // higher ones are eliminated later
	local      []int32 // of each vertex in the current piece, or -1
	work       int64
}

// dissect returns a tier for each vertex after the given levels of cuts.
func (c *core) dissect(levels int32, random *rand.Rand) (tiers []int32, work int64) {
	n := len(c.vertices)
	d := dissector{neighbours: &c.neighbours, random: random, tiers: make([]int32, n), local: slices.Repeat([]int32{-1}, n)}
	d.cut(upTo(n), levels)
	return d.tiers, d.work
}

func upTo(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

func (d *dissector) induced(piece []int32) *lists.Lists[int32] {
	for i, v := range piece {
		d.local[v] = int32(i)
	}
	var graph lists.Lists[int32]
	var row []int32
	for _, v := range piece {
		row = row[:0]
		for _, u := range d.neighbours.Of(v) {
			if d.local[u] >= 0 {
				row = append(row, d.local[u])
			}
		}
		graph.Append(row...)
	}
	for _, v := range piece {
		d.local[v] = -1
	}
	return &graph
}

func (d *dissector) cut(piece []int32, level int32) {
	const smallest, attempts = 16, 3
	if level == 0 || len(piece) < smallest {
		return
	}
	graph := d.induced(piece)
	line := d.diffuse(graph)
	var best []bool
	var bestRatio float64
	for range attempts {
		ends := 1 + int((0.05+0.4*d.random.Float64())*float64(len(piece)))
		separator, size := d.leastCut(graph, line[:ends], line[len(line)-ends:])
		if ratio := float64(size) / float64(ends); best == nil || ratio < bestRatio {
			best, bestRatio = separator, ratio
		}
	}
	for i, inSeparator := range best {
		if inSeparator {
			d.tiers[piece[i]] = level
		}
	}
	for start := range piece {
		part := reachable(graph, int32(start), best)
		for i, v := range part {
			part[i] = piece[v]
		}
		d.cut(part, level-1)
	}
}

// reachable returns the vertices that start can reach without a blocked one, and blocks them.
func reachable(graph *lists.Lists[int32], start int32, blocked []bool) []int32 {
	if blocked[start] {
		return nil
	}
	blocked[start] = true
	part := []int32{start}
	for i := 0; i < len(part); i++ {
		for _, u := range graph.Of(part[i]) {
			if !blocked[u] {
				blocked[u], part = true, append(part, u)
			}
		}
	}
	return part
}

// diffuse sorts the vertices by random values that were averaged with their
// neighbours' for a while, which tends to the graph's Fiedler vector.
func (d *dissector) diffuse(graph *lists.Lists[int32]) []int32 {
	values := make([]float64, graph.Len())
	for v := range values {
		values[v] = d.random.Float64()
	}
	rounds := 2 << d.random.IntN(5)
	for range rounds {
		for v, sum := range values {
			for _, u := range graph.Of(int32(v)) {
				sum += values[u]
			}
			values[v] = sum / float64(1+len(graph.Of(int32(v))))
		}
	}
	d.work += int64(rounds*len(graph.Items())/2 + 20*len(values))
	line := upTo(len(values))
	slices.SortFunc(line, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
	return line
}

// leastCut finds disjoint paths from sources to sinks until none is left. Vertex
// v is entered at 2v and left at 2v+1, and what can be entered but not left is the cut.
func (d *dissector) leastCut(graph *lists.Lists[int32], sources, sinks []int32) (cut []bool, size int) {
	const unused, outside = -1, -2
	n := graph.Len()
	before := slices.Repeat([]int32{unused}, n) // on the path through each vertex
	cameFrom, isSink := make([]int32, 2*n), make([]bool, n)
	for _, v := range sinks {
		isSink[v] = true
	}
	var queue []int32
	reach := func(node, from int32) {
		if cameFrom[node] == unused {
			cameFrom[node], queue = from, append(queue, node)
		}
	}
	for ; ; size++ {
		for node := range cameFrom {
			cameFrom[node] = unused
		}
		queue = queue[:0]
		for _, v := range sources {
			reach(2*v, outside)
		}
		end := int32(unused)
		for i := 0; i < len(queue) && end == unused; i++ {
			switch node, v := queue[i], queue[i]/2; {
			case node%2 == 0 && before[v] == unused:
				reach(node+1, node)
			case node%2 == 0 && before[v] != outside:
				reach(2*before[v]+1, node)
			case node%2 == 1 && isSink[v]:
				end = node
			case node%2 == 1:
				d.work += int64(len(graph.Of(v)))
				for _, u := range graph.Of(v) {
					reach(2*u, node)
				}
				reach(node-1, node)
			}
		}
		if d.work += int64(n); end == unused {
			break
		}
		for node := end; node != outside; node = cameFrom[node] {
			switch from := cameFrom[node]; {
			case node%2 == 1:
			case from == outside:
				before[node/2] = outside
			case from == node+1:
				before[node/2] = unused
			default:
				before[node/2] = from / 2
			}
		}
	}
	cut = make([]bool, n)
	for v := range cut {
		cut[v] = cameFrom[2*v] != unused && cameFrom[2*v+1] == unused
	}
	return cut, size
}
