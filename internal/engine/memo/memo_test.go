package memo

import (
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/require"
)

// The keys of one shard, large enough to fill it soon.
func keysOfOneShard(n int) (keys []Key) {
	for i := uint64(0); len(keys) < n; i++ {
		if key := NewKey(binary.AppendUvarint(make([]byte, 1000), i)); key.Hash>>(64-shardBits) == 0 {
			keys = append(keys, key)
		}
	}
	return keys
}

func TestACacheKeepsWhatPays(t *testing.T) {
	const plenty, reach = 1 << 32, 1200 // entries: over one first generation
	keys := keysOfOneShard(8000)
	for name, c := range map[string]struct {
		memory          int64
		askAgain        bool
		costlyOneIn     int
		grows, keepsAll bool
		losesCostlyOnes bool
	}{
		"never asked":           {memory: plenty, costlyOneIn: 100},
		"asked again":           {memory: plenty, costlyOneIn: 100, askAgain: true, grows: true, keepsAll: true},
		"all costly":            {memory: plenty, costlyOneIn: 1, grows: true, keepsAll: true},
		"costly past the limit": {memory: 1 << 26, costlyOneIn: 1, losesCostlyOnes: true},
	} {
		cache := New(c.memory, func(int) int { return 0 })
		for i, key := range keys {
			if cache.Put(key, i, i%c.costlyOneIn == 0); c.askAgain && i >= reach {
				cache.Get(keys[i-reach])
			}
		}
		s, kept, lostCostly := &cache.shards[0], 0, false
		for i, key := range keys {
			value, found := s.young.get(key)
			if !found {
				value, found = s.old.get(key)
			}
			if lostCostly = lostCostly || !found && i%c.costlyOneIn == 0; found {
				require.Equal(t, i, value, name)
				kept++
			}
		}
		require.Equal(t, c.grows, s.doublings > 0, name)
		require.Equal(t, c.keepsAll, kept == len(keys), name)
		require.Equal(t, c.losesCostlyOnes, lostCostly, name)
		require.LessOrEqual(t, int64(s.young.bytes()+s.old.bytes()), c.memory>>shardBits*3/2, name)
	}
}
