package dense

import (
	"math"
	"math/bits"
)

// picker chooses the group to branch on.
type picker struct {
	splitter
	pairs      [maxWords]uint64 // the slots of the fields that have just two left
	candidates []candidate
}

// candidate is a group's possible values, with a guess at the cost of branching
// on them. A branch is taken to cost the inverse of what it changes.
type candidate struct {
	patch
	cost float64
}

// pairGuards returns the guards of the open fields that have at most two slots.
func pairGuards(x, guards, lows uint64) uint64 {
	third := dropLowest(dropLowest(x, guards, lows), guards, lows)
	return x & guards &^ ((third | guards) - lows)
}

// findPairs spreads the guard of each field of two slots over the field.
func (p *picker) findPairs() {
	b := p.board
	for word, x := range p.bits[:p.tellingWords] {
		some := pairGuards(x, b.guards[word], b.lows[word])
		for inside, shift := ^b.guards[word], uint(1); some != 0 && inside != 0; shift *= 2 {
			some |= some >> (shift & 63) & inside
			inside &= inside >> shift
		}
		p.pairs[word] = x & some
	}
	p.work += int64(2 * p.tellingWords)
}

// impact tells how much choosing a value would shorten the open fields. Those that it forces count most.
func (p *picker) impact(v value) int {
	var all, pairs int
	list := p.telling.Of(v)
	for _, e := range list {
		word := e.word & (maxWords - 1)
		all += bits.OnesCount64(p.bits[word] & e.bits)
		pairs += bits.OnesCount64(p.pairs[word] & e.bits)
	}
	p.work += int64(len(list))
	return 1 + all + 2*pairs
}

// bestPair returns the cheapest group with two values, if there is one. Most decisions are such.
func (p *picker) bestPair() (best patch) {
	product, sum := 0, 1 // of its impacts
	for word, pairs := range p.pairs[:p.groupWords] {
		for pairs &^= p.guards[word]; pairs != 0; {
			second := pairs & (pairs - 1)
			rest := second & (second - 1)
			if a := p.impact(lowest(word, pairs)); a*sum > product {
				if b := p.impact(lowest(word, second)); a*b*sum > product*(a+b) {
					best, product, sum = patch{word, pairs ^ rest}, a*b, a+b
				}
			}
			pairs = rest
		}
	}
	return best
}

// gather lists the groups with fewest values; if shown is set, among those that tell models apart.
func (p *picker) gather(shown bool, slack int) {
	fewest, candidates := maxSlots, p.candidates[:0]
	for word, x := range p.bits[:p.groupWords] {
		for guards := x & p.guards[word]; guards != 0; guards &= guards - 1 {
			values := x & (guards&-guards - 1)
			x &^= values | guards&-guards
			if n := bits.OnesCount64(values); n <= fewest+slack && (!shown || p.tellsApart(word, values)) {
				fewest, candidates = min(fewest, n), append(candidates, candidate{patch: patch{word, values}})
			}
			p.work++
		}
	}
	p.candidates = candidates[:0]
	for _, c := range candidates {
		if bits.OnesCount64(c.bits) <= fewest+slack {
			p.candidates = append(p.candidates, c)
		}
	}
}

// pick returns the possible values of a group, or none if there is no group to
// pick. It looks ahead for about the given work, and may narrow the position
// instead, or refute it.
func (p *picker) pick(shown bool, effort int64) (best patch, o outcome) {
	const leastEffort = 40 // for each word: enough to try a few values
	ahead, slack := effort > leastEffort*int64(p.words), 0
	if ahead {
		slack = 1
	}
	if p.findPairs(); !ahead && !shown {
		if best = p.bestPair(); best.bits != 0 {
			return best, picked
		}
	}
	switch p.gather(shown, slack); len(p.candidates) {
	case 0:
		return best, picked
	case 1:
		return p.candidates[0].patch, picked
	}
	least := math.Inf(1)
	for i := range p.candidates {
		c := &p.candidates[i]
		for values := c.bits; values != 0 && (ahead || c.cost < least); values &= values - 1 {
			c.cost += 1 / float64(p.impact(lowest(c.word, values)))
		}
		if c.cost < least {
			best, least = c.patch, c.cost
		}
	}
	if !ahead {
		return best, picked
	}
	p.keepCheapest()
	return p.lookAhead(p.work + effort)
}

// keepCheapest leaves the few candidates that are worth a look ahead, in order.
func (p *picker) keepCheapest() {
	const maxCandidates = 20
	kept := 0
	for _, c := range p.candidates {
		if kept == maxCandidates && c.cost >= p.candidates[kept-1].cost {
			continue
		}
		kept = min(kept+1, maxCandidates)
		i := kept - 1
		for ; i > 0 && c.cost < p.candidates[i-1].cost; i-- {
			p.candidates[i] = p.candidates[i-1]
		}
		p.candidates[i], p.work = c, p.work+int64(4+(kept-i)/2)
	}
	p.candidates = p.candidates[:kept]
}

type outcome int8

const (
	picked outcome = iota
	narrowed
	refuted
)

// lookAhead tries the values of the candidates in turn, and drops those that fail.
func (p *picker) lookAhead(limit int64) (best patch, o outcome) {
	place, least := p.save(), math.Inf(1)
	defer func() { p.saved = p.saved[:place] }()
	for i, c := range p.candidates {
		if i > 1 && p.work > limit {
			break
		}
		c.bits &= p.bits[c.word]
		cost, failed, mark := 0.0, uint64(0), len(p.chosen)
		for values := c.bits; values != 0; values &= values - 1 {
			if p.choose(lowest(c.word, values)) {
				cost += 1 / p.gain(p.saved[place:])
			} else {
				failed |= values & -values
			}
			p.load(place)
			p.chosen = p.chosen[:mark]
		}
		switch {
		case failed == 0 && cost < least:
			best, least = c.patch, cost
		case failed == 0:
		case failed == c.bits || !p.keep(c.word, c.bits&^failed):
			return best, refuted
		default:
			o = narrowed
			copy(p.saved[place:], p.bits[:p.words])
		}
	}
	return best, o
}

// gain tells how much tighter the position is than an earlier one: mostly by
// its new binary clauses, as in the look-ahead solver Satz (Li and Anbulagan, 1997).
func (p *picker) gain(earlier []uint64) float64 {
	var lost, pairs int
	b := p.board
	for word, x := range p.bits[:p.words] {
		guards, lows := b.guards[word], b.lows[word]
		pairs += bits.OnesCount64(pairGuards(x, guards, lows) &^ pairGuards(earlier[word], guards, lows))
	}
	for word, x := range p.bits[:p.groupWords] {
		lost += bits.OnesCount64(earlier[word] &^ x)
	}
	p.work += int64(p.words)
	return 1 + float64(pairs) + float64(lost)/5
}
