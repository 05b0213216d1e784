package memo

import (
	"encoding/binary"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

func keyOf(i, padding int) Key { return NewKey(binary.AppendUvarint(make([]byte, padding), uint64(i))) }

func weightless(int) int { return 0 }

func TestACacheKeepsWhatPays(t *testing.T) {
	const plenty, padding, keys, reach = 1 << 32, 4000, 40_000, 9000 // entries: most of the first room
	for name, c := range map[string]struct {
		memory          int64
		askAgain        bool
		costlyOneIn     int
		grows           bool
		keepsCostlyOnes bool
	}{
		"never asked":           {memory: plenty, costlyOneIn: 100, keepsCostlyOnes: true},
		"asked again":           {memory: plenty, costlyOneIn: 100, askAgain: true, grows: true, keepsCostlyOnes: true},
		"all costly":            {memory: plenty, costlyOneIn: 1, grows: true, keepsCostlyOnes: true},
		"costly past the limit": {memory: 1 << 24, costlyOneIn: 1},
	} {
		cache := New(c.memory, 1, weightless)
		for i := range keys {
			cost := int64(0)
			if i%c.costlyOneIn == 0 {
				cost = 10 * Costly
			}
			if cache.Put(keyOf(i, padding), i, cost); c.askAgain && i >= reach {
				cache.Get(keyOf(i-reach, padding))
			}
		}
		s, costly := &cache.shards[0], 0
		for i := 0; i < keys; i += c.costlyOneIn {
			if value, found := cache.Get(keyOf(i, padding)); found && value == i {
				costly++
			}
		}
		require.Equal(t, c.grows, s.room > firstRoom, name)
		require.Equal(t, c.keepsCostlyOnes, 100*costly*c.costlyOneIn > 98*keys, name)
		require.LessOrEqual(t, int64(s.bytes()), c.memory, name)
	}
}

// Block numbers wrap round many times in a tiny cache.
func TestAFullCacheNeverAnswersWrongly(t *testing.T) {
	for _, threads := range []int{1, 3} {
		cache := New(int64(threads)<<14, threads, func(i int) int { return i % 50 })
		wrong, hits := make([]int, threads), make([]int, threads)
		var all sync.WaitGroup
		for thread := range threads {
			all.Go(func() {
				random := rand.New(rand.NewPCG(uint64(thread), 1))
				for range 200_000 {
					i := random.IntN(1 + random.IntN(2000))
					key := keyOf(i, i*i%300)
					switch value, found := cache.Get(key); {
					case !found:
						cache.Put(key, i, random.Int64N(2*Costly))
					case value == i:
						hits[thread]++
					default:
						wrong[thread]++
					}
				}
			})
		}
		all.Wait()
		require.Equal(t, make([]int, threads), wrong)
		require.Greater(t, hits[0], 1000)
	}
}
