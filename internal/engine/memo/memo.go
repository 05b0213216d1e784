// Package memo remembers the values of components, for threads to share.
package memo

import (
	"math/bits"
	"sync"

	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Cache maps components to their values. Keys are compared in full.
//
// Entries stand in a log, whose oldest block is dropped when the cache is full. An entry of
// that block goes round again if it was asked for lately, or was costly. The cache starts small,
// which is quicker too, and grows while its older half saves enough work to pay for the memory.
type Cache[V any] struct {
	shards []shard[V]
}

const (
	// Costly is the cost for which an entry stays one more round though no one asks for it.
	// About one entry in this many costs as much, so such entries take a small part of the log.
	Costly = 64

	// firstRoom holds 400,000 entries. The competition's 1/080 makes over 2 million, and is quicker in it than in five times as much.
	firstRoom = 48 << 20
	// A cache of doublingRoom grows if its older half saves as much work as is done, and a
	// smaller or larger one asks in proportion, within these bounds.
	doublingRoom            = 1 << 30
	leastSaving, mostSaving = 1.0 / 16, 1.0 / 2

	shardsPerThread = 8 // so that a thread seldom finds a shard locked
)

type shard[V any] struct {
	sync.Mutex
	log[V]
	room, limit int // in bytes
	siblings    int // the number of all shards
	tally
}

// tally is what has happened since a shard last thought of growing.
type tally struct {
	stored, stayed int // new entries, and those that went round again
	saved          int // the cost of the entries that were found in the older half
}

// New returns an empty cache that keeps within memory bytes, given what each value holds beside itself.
func New[V any](memory int64, threads int, weigh func(V) int) *Cache[V] {
	n := 1
	if threads > 1 {
		n = 1 << bits.Len(uint(shardsPerThread*threads-1))
	}
	c := &Cache[V]{shards: make([]shard[V], n)}
	for i := range c.shards {
		s := &c.shards[i]
		s.limit = int(min(memory/int64(n), maxLogBytes))
		s.room, s.siblings, s.weigh = min(firstRoom/n, s.limit), n, weigh
	}
	return c
}

// Weigher returns the function that tells how much memory a value of an algebra holds.
func Weigher[V any](a algebra.Algebra[V]) func(V) int {
	if sized, ok := a.(interface{ Bytes(V) int }); ok {
		return sized.Bytes
	}
	return func(V) int { return 0 }
}

func (c *Cache[V]) shardOf(key Key) *shard[V] { return &c.shards[int(key.Hash>>48)&(len(c.shards)-1)] }

// Get returns the value of a key, if the cache has it.
func (c *Cache[V]) Get(key Key) (value V, found bool) {
	s := c.shardOf(key)
	s.Lock()
	defer s.Unlock()
	e, old := s.find(key)
	if e == nil {
		return value, false
	}
	if old && !e.asked {
		e.asked, s.saved = true, s.saved+int(e.cost)
	}
	return e.value, true
}

// Put stores a value under a copy of the key. Its cost is the number of entries that were
// put while it was computed, or what other work is worth as much.
func (c *Cache[V]) Put(key Key, value V, cost int64) {
	const maxCost = 255 * Costly
	cost = min(cost+1, maxCost)
	s := c.shardOf(key)
	s.Lock()
	defer s.Unlock()
	s.add(key, entry[V]{cost: uint16(cost), rounds: uint8(cost / Costly), value: value})
	for s.stored++; s.bytes() > s.room && len(s.blocks) > 1; {
		s.makeRoom()
	}
}

// makeRoom grows the shard or drops its oldest block. Until it is at its limit, no costly entry is lost.
func (s *shard[V]) makeRoom() {
	switch {
	case s.room == s.limit:
		s.dropOldest(0.5)
	case s.growthPays():
		s.room = min(s.room+s.room/2, s.limit)
	default:
		s.stayed += s.dropOldest(1)
	}
}

// growthPays judges a quarter of a round at a time, since a few entries save most.
func (s *shard[V]) growthPays() bool {
	t := s.tally
	if 4*(t.stored+t.stayed) < s.entries {
		return false
	}
	s.tally = tally{}
	price := min(max(float64(s.room)*float64(s.siblings)/doublingRoom, leastSaving), mostSaving)
	return t.stayed > t.stored || float64(t.saved) > price*float64(t.stored)
}
