package cutsets

import (
	"cmp"
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// A band holds this many variables and sets together. The first is small, so that the first sets come at once.
const firstBand, largestBand = 1 << 12, 1 << 21

// Each passes the sets to yield, likeliest first, until it returns false. The next set overwrites the last.
//
// A queue would grow with the sets that it has given. So each round walks the diagram
// for the next band of rarities, which it narrows until the band's sets fit into memory.
// Sets that are just as rare as the band's end can be any number, and need no sorting:
// a second walk passes them on as it finds them.
func (f *Family) Each(ctx context.Context, yield func([]formula.Var) bool) error {
	return f.rank().each(ctx, firstBand, largestBand, yield)
}

func (r *ranking) each(ctx context.Context, room, mostRoom int, yield func([]formula.Var) bool) error {
	w := &walk{ranking: r, ctx: ctx}
	var b band
	for from := rarity(0); from <= r.limit; room = min(4*room, mostRoom) {
		b.entries, b.variables, b.end = b.entries[:0], b.variables[:0], r.limit+1
		done := w.run(r.root, from, b.end, func(found []formula.Var, own rarity) bool {
			b.add(found, own, room)
			w.end = b.end
			return true
		})
		if !done || !b.each(yield) || b.end > r.limit ||
			!w.run(r.root, b.end, b.end+1, func(found []formula.Var, _ rarity) bool { return yield(found) }) {
			break
		}
		from = b.end + 1
	}
	return w.err
}

// band holds all the sets that a walk has found below its end.
type band struct {
	entries   []entry // in the order of their variables
	variables []formula.Var
	end       rarity
	sorted    []rarity
}

type entry struct {
	rarity     rarity
	start, end int32
}

func (b *band) add(found []formula.Var, own rarity, room int) {
	start := len(b.variables)
	b.variables = append(b.variables, found...)
	b.entries = append(b.entries, entry{own, int32(start), int32(len(b.variables))})
	if len(b.entries)+len(b.variables) > room {
		b.narrow()
	}
}

// narrow drops the rarest quarter of the sets, and all that tie with them.
func (b *band) narrow() {
	const samples = 256
	b.sorted = b.sorted[:0]
	for i := 0; i < len(b.entries); i += len(b.entries)/samples + 1 {
		b.sorted = append(b.sorted, b.entries[i].rarity)
	}
	slices.Sort(b.sorted)
	b.end = b.sorted[len(b.sorted)*3/4]
	entries, variables := b.entries[:0], b.variables[:0]
	for _, e := range b.entries {
		if start := len(variables); e.rarity < b.end {
			variables = append(variables, b.variables[e.start:e.end]...)
			entries = append(entries, entry{e.rarity, int32(start), int32(len(variables))})
		}
	}
	b.entries, b.variables = entries, variables
}

func (b *band) each(yield func([]formula.Var) bool) bool {
	slices.SortFunc(b.entries, func(x, y entry) int { return cmp.Or(cmp.Compare(x.rarity, y.rarity), cmp.Compare(x.start, y.start)) })
	for _, e := range b.entries {
		if !yield(b.variables[e.start:e.end]) {
			return false
		}
	}
	return true
}
