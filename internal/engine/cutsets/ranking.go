package cutsets

import (
	"math"
	"math/big"

	"github.com/cfsat/cfsat/internal/text/decimal"
)

// rarity is the negated logarithm of a probability, in fixed point: unlike a product
// in floating point, a sum of these is the same in any order.
type rarity uint64

const (
	impossible rarity = 1 << 62 // that of probability 0
	absent            = impossible + 1
)

func (r rarity) plus(s rarity) rarity { return min(r+s, impossible) }

// span is the least and the greatest rarity of some sets.
type span struct{ least, most rarity }

// ranking is a family with the rarities of its sets. Probabilities that agree to about 12 digits may count as equal.
type ranking struct {
	*Family
	rarities []rarity // of each variable
	spans    []span   // of each node
	limit    rarity   // of the rarest set that counts
}

// surprise returns -log2(p), also where p is too small for a float64.
func surprise(p *big.Rat) float64 {
	if p.Sign() == 0 {
		return math.Inf(1)
	}
	log, _ := decimal.Log10(p).Float64()
	return -log / math.Log10(2)
}

func (f *Family) rank() *ranking {
	probabilities, cutoff := f.probabilities, f.cutoff
	r := &ranking{Family: f, rarities: make([]rarity, len(probabilities)), spans: make([]span, len(f.nodes)), limit: impossible}
	logs, total := make([]float64, len(probabilities)), 0.0
	for v, p := range probabilities {
		if p.Sign() > 0 {
			logs[v] = surprise(p)
			total += logs[v]
		}
	}
	const finest = 1 << 50
	scale := min(finest, float64(impossible/2)/total)
	for v, p := range probabilities {
		if r.rarities[v] = rarity(logs[v] * scale); p.Sign() == 0 { // down, so that no set misses a cutoff that it just reaches
			r.rarities[v] = impossible
		}
	}
	if cutoff > 0 {
		const slack = 1 + 1e-14 // for the rounding of logarithms
		r.limit = rarity(min((-math.Log2(cutoff)*slack+slack-1)*scale, float64(impossible/4*3)))
	}
	r.spans[none].least = absent
	for s := unit + 1; int(s) < len(f.nodes); s++ {
		n := f.nodes[s]
		own, off, on := r.rarities[n.variable], r.spans[n.off], r.spans[n.on]
		r.spans[s] = span{min(off.least, own.plus(on.least)), max(off.most, own.plus(on.most))}
	}
	return r
}
