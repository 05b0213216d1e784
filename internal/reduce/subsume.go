package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
)

// subsume removes each clause that contains another, and a literal from a
// clause that would contain another but for that literal's sign.
func (p *Clauses) subsume() {
	p.dropRepeatedBinaries()
	occurrences, budget := p.occurrences(3), p.budget(20)
	signatures := make([]uint64, len(p.List))
	queue := make([]int32, len(p.List))
	for i, clause := range p.List {
		queue[i], signatures[i] = int32(i), signature(clause)
	}
	frequency := func(l Lit) int { return len(occurrences[l]) + len(occurrences[l.Not()]) }
	for ; len(queue) > 0 && budget > 0; queue = queue[1:] {
		i := queue[0]
		small := p.List[i]
		if len(small) == 0 {
			continue
		}
		rarest := slices.MinFunc(small, func(a, b Lit) int { return frequency(a) - frequency(b) })
		if budget -= int64(frequency(rarest) / 4); p.spend(int64(4 + frequency(rarest)/4)) {
			break
		}
		for _, l := range [2]Lit{rarest, rarest.Not()} {
			for _, j := range occurrences[l] {
				if signatures[i]&^signatures[j] != 0 || j == i {
					continue
				}
				budget -= int64(len(p.List[j]))
				if flipped, ok := contains(p.List[j], small); ok && flipped < 0 {
					p.List[j] = nil
				} else if ok {
					p.List[j] = slices.Delete(p.List[j], flipped, flipped+1)
					signatures[j] = signature(p.List[j])
					queue = append(queue, j)
				}
			}
		}
	}
	p.sweep()
}

// signature hashes a clause's variables to bits, which rule out most pairs at once.
func signature(clause []Lit) (bits uint64) {
	for _, l := range clause {
		bits |= 1 << (l.Var() % 64)
	}
	return bits
}

// contains reports whether large has all literals of small, but for at most
// one that it has negated. It returns that one's place in large, or -1.
func contains(large, small []Lit) (flipped int, ok bool) {
	flipped = -1
	at := 0
	for _, l := range small {
		for at < len(large) && large[at].Var() < l.Var() {
			at++
		}
		switch {
		case at == len(large):
			return 0, false
		case large[at] == l.Not() && flipped < 0:
			flipped = at
		case large[at] != l:
			return 0, false
		}
	}
	return flipped, true
}

func (p *Clauses) dropRepeatedBinaries() {
	byFirst := lists.Build(2*len(p.Variables), func(add func(l, clause int32)) {
		for i, clause := range p.List {
			if len(clause) == 2 {
				add(int32(clause[0]), int32(i))
			}
		}
	})
	pairedWith := slices.Repeat([]int32{-1}, byFirst.Len())
	for first := range int32(byFirst.Len()) {
		for _, i := range byFirst.Of(first) {
			second := p.List[i][1]
			if pairedWith[second] == first {
				p.List[i] = nil
			}
			pairedWith[second] = first
		}
	}
	p.sweep()
}
