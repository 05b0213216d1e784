package rules

import (
	"math/bits"
	"sync"

	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// placesPerThread take about a millisecond, which pays for a thread.
const placesPerThread = 1 << 16

// tally counts the neighbours in some bodies.
type tally struct {
	bodies     [][]Symbol
	neighbours lists.Table[Symbol]
	counts     []uint32 // of each pair of neighbours, from 1
	keys       []int32  // of each place: its pair, or 0
}

// add counts a pair some more times, and returns its key.
func (t *tally) add(pair []Symbol, times uint32) int32 {
	key, added := t.neighbours.Intern(pair...)
	if added {
		t.counts = append(t.counts, 0)
	}
	t.counts[key+1] += times
	return key + 1
}

// count passes over the symbols that occur once, which are most of those of tables.
func (t *tally) count(occurs []uint8, terminals Symbol) {
	t.neighbours, t.counts = lists.Table[Symbol]{}, append(t.counts[:0], 0)
	keys := t.keys[:0]
	for _, body := range t.bodies {
		for i, symbol := range body {
			key := int32(0)
			if i+1 < len(body) && occurs[terminals+symbol] > 1 && occurs[terminals+body[i+1]] > 1 {
				key = t.add(body[i:i+2], 1)
			}
			keys = append(keys, key)
		}
	}
}

// frequencies returns, for each place in the open bodies, the magnitude of how often
// its symbol is followed by the next one: 0 for once, and at the end of a body.
func (p *pairing) frequencies() []uint8 {
	terminals := Symbol(2 * p.original.vars.Len())
	occurs, places := make([]uint8, int(terminals+p.original.Start())+1+p.pairs.Len()), 0
	for _, body := range p.open {
		for _, symbol := range body {
			occurs[terminals+symbol] = min(occurs[terminals+symbol]+1, 2)
		}
		places += len(body)
	}
	tallies := p.divide(places)
	var others sync.WaitGroup
	for i := 1; i < len(tallies); i++ {
		others.Go(func() { tallies[i].count(occurs, terminals) })
	}
	total := &tallies[0]
	total.count(occurs, terminals)
	others.Wait()

	inTotal := make([][]int32, len(tallies)) // the keys of the others' pairs
	for i := 1; i < len(tallies); i++ {
		inTotal[i] = []int32{0}
		for key, times := range tallies[i].counts[1:] {
			inTotal[i] = append(inTotal[i], total.add(tallies[i].neighbours.Of(int32(key)), times))
		}
	}
	p.magnitudes = huge.Resize(p.magnitudes, places)[:0]
	for i, t := range tallies {
		for _, key := range t.keys {
			if i > 0 {
				key = inTotal[i][key]
			}
			p.magnitudes = append(p.magnitudes, uint8(bits.Len32(total.counts[key]/2)))
		}
	}
	return p.magnitudes
}

// divide gives the open bodies, in their order, to as many tallies as their places are worth.
func (p *pairing) divide(places int) []tally {
	tallies, rest := p.tallies[:min(len(p.tallies), 1+places/placesPerThread)], p.open
	for i := range tallies {
		bodies, taken := 0, 0
		for ; taken < places/(len(tallies)-i); bodies++ {
			taken += len(rest[bodies])
		}
		tallies[i].bodies, tallies[i].keys = rest[:bodies], huge.Resize(tallies[i].keys, taken)
		rest, places = rest[bodies:], places-taken
	}
	return tallies
}
