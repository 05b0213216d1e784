package search

import (
	"bytes"
	bytewise "encoding/binary"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// A component's variables and shortened clauses determine it: every other
// constraint over just those variables is in it, whole.

func (s *splitter) makeKey(c *component) {
	s.key = appendSet(appendSet(s.key[:0], c.vars), c.shortened)
	c.key, c.hash = s.keys.take(len(s.key)), hashOf(s.key)
	copy(c.key, s.key)
}

// hashOf is the same in every run, unlike the standard library's fast hashes.
// It decides what a full cache forgets, and so which rules a grammar repeats.
func hashOf(key []byte) uint64 {
	hash := uint64(len(key))
	mix := func(word uint64) {
		high, low := bits.Mul64(hash^word^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
		hash = high ^ low
	}
	for ; len(key) >= 8; key = key[8:] {
		mix(bytewise.LittleEndian.Uint64(key))
	}
	var tail [8]byte
	copy(tail[:], key)
	mix(bytewise.LittleEndian.Uint64(tail[:]))
	mix(0)
	return hash
}

// appendSet encodes ascending numbers as a bitmap if they are dense, and otherwise by their gaps.
func appendSet[N ~int32](key []byte, set []N) []byte {
	if len(set) == 0 {
		return key
	}
	first := set[0]
	key = bytewise.AppendUvarint(key, uint64(first))
	length := int(set[len(set)-1]-first)/8 + 1
	if length >= len(set) {
		key = bytewise.AppendUvarint(key, uint64(2*len(set)))
		for i, n := range set[1:] {
			key = bytewise.AppendUvarint(key, uint64(n-set[i]))
		}
		return key
	}
	key = append(bytewise.AppendUvarint(key, uint64(2*length+1)), make([]byte, length)...)
	bitmap := key[len(key)-length:]
	for _, n := range set {
		bitmap[uint32(n-first)/8] |= 1 << (uint32(n-first) % 8)
	}
	return key
}

const shardBits = 6

// cache maps components to their values. Keys are compared in full.
//
// Each shard has two generations. When the young one has used half the shard's
// memory, the old one is dropped, less what has been asked for since.
type cache[V any] struct {
	shards    [1 << shardBits]shard[V]
	allowance int         // bytes for a generation
	weigh     func(V) int // the memory that a value holds beside itself
}

type shard[V any] struct {
	sync.Mutex
	young, old generation[V]
}

// generation is a hash table that only grows.
type generation[V any] struct {
	slots   []slot
	entries []entry[V]
	keys    []byte
	extra   int // bytes that the values hold
}

type slot struct {
	hash  uint32
	entry uint32 // from 1
}

type entry[V any] struct {
	start, end uint32 // of its key
	value      V
}

func newCache[V any](memory int64, a algebra.Algebra[V]) *cache[V] {
	weigh := func(V) int { return 0 }
	if sized, ok := a.(interface{ Bytes(V) int }); ok {
		weigh = sized.Bytes
	}
	const maxGeneration = 1 << 30
	return &cache[V]{allowance: int(min(memory>>(shardBits+1), maxGeneration)), weigh: weigh}
}

func (c *cache[V]) get(part *component) (V, bool) {
	s := &c.shards[part.hash>>(64-shardBits)]
	s.Lock()
	defer s.Unlock()
	value, found := s.young.get(part)
	if !found {
		if value, found = s.old.get(part); found {
			c.insert(s, part, value)
		}
	}
	return value, found
}

func (c *cache[V]) put(part *component, value V) {
	s := &c.shards[part.hash>>(64-shardBits)]
	s.Lock()
	defer s.Unlock()
	c.insert(s, part, value)
}

func (c *cache[V]) insert(s *shard[V], part *component, value V) {
	g := &s.young
	if 8*len(g.slots)+int(unsafe.Sizeof(entry[V]{}))*cap(g.entries)+cap(g.keys)+g.extra > c.allowance {
		s.old, s.young = s.young, generation[V]{}
	}
	if 2*len(g.entries) >= len(g.slots) {
		g.grow()
	}
	start := uint32(len(g.keys))
	g.keys = append(g.keys, part.key...)
	g.entries = append(g.entries, entry[V]{start, uint32(len(g.keys)), value})
	g.extra += c.weigh(value)
	g.place(slot{uint32(part.hash), uint32(len(g.entries))})
}

func (g *generation[V]) get(part *component) (value V, found bool) {
	if len(g.slots) == 0 {
		return value, false
	}
	hash, mask := uint32(part.hash), uint32(len(g.slots)-1)
	for i := hash & mask; g.slots[i].entry != 0; i = (i + 1) & mask {
		if g.slots[i].hash != hash {
			continue
		}
		if e := &g.entries[g.slots[i].entry-1]; bytes.Equal(g.keys[e.start:e.end], part.key) {
			return e.value, true
		}
	}
	return value, false
}

func (g *generation[V]) place(s slot) {
	mask := uint32(len(g.slots) - 1)
	i := s.hash & mask
	for g.slots[i].entry != 0 {
		i = (i + 1) & mask
	}
	g.slots[i] = s
}

func (g *generation[V]) grow() {
	old := g.slots
	g.slots = make([]slot, max(8, 2*len(old)))
	for _, s := range old {
		if s.entry != 0 {
			g.place(s)
		}
	}
}
