//go:build !purego

package contraction

import (
	"golang.org/x/sys/cpu"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// kernels returns the fastest that this processor can run.
func kernels() (singles, pairs kernel) {
	if !cpu.X86.HasAVX512F {
		return portableSingles, portablePairs
	}
	costs := func(perTile, perTerm race.Cost) func(*block) race.Cost {
		return func(b *block) race.Cost {
			return callCost + race.Cost(len(b.tiles))*(perTile+perTerm*race.Cost(len(b.terms)))
		}
	}
	return kernel{planes: 1, tileBits: 2, slowness: 1, run: runSinglesAVX512, cost: costs(12, 4)},
		kernel{planes: 2, tileBits: 1, slowness: 4, run: runPairsAVX512, cost: costs(6, 5)}
}

//go:noescape
func runSinglesAVX512(c *call)

//go:noescape
func runPairsAVX512(c *call)
