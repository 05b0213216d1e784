// Package memo remembers the values of components, for threads to share.
package memo

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Key spells out a component.
type Key struct {
	Bytes []byte
	Hash  uint64
}

// NewKey returns a key that keeps the bytes.
func NewKey(bytes []byte) Key { return Key{bytes, hashOf(bytes)} }

// hashOf is the same in every run, unlike the standard library's fast hashes.
// It decides what a full cache forgets, and so which rules a grammar repeats.
func hashOf(key []byte) uint64 {
	hash := uint64(len(key))
	mix := func(word uint64) {
		high, low := bits.Mul64(hash^word^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
		hash = high ^ low
	}
	for ; len(key) >= 8; key = key[8:] {
		mix(binary.LittleEndian.Uint64(key))
	}
	var tail [8]byte
	copy(tail[:], key)
	mix(binary.LittleEndian.Uint64(tail[:]))
	mix(0)
	return hash
}

const shardBits = 6

// Cache maps components to their values. Keys are compared in full.
//
// Each shard has two generations. When the young one is full, the old one is dropped,
// less what has been asked for since. Generations start small, which is quicker too, and
// double while old entries prove useful. Until they are at their largest, no costly entry is lost.
type Cache[V any] struct {
	shards    [1 << shardBits]shard[V]
	allowance int         // bytes for a generation, at most
	weigh     func(V) int // the memory that a value holds beside itself
}

const (
	firstGeneration = 1 << 20 // bytes
	oftenAsked      = 32      // one entry in so many
	oftenCostly     = 2

	// Costly is how many decisions' work makes an entry worth keeping though no one asks for it.
	Costly = 64
)

type shard[V any] struct {
	sync.Mutex
	young, old generation[V]
	doublings  int // of its generations
	revived    int // entries of the old one
}

// generation is a hash table that only grows.
type generation[V any] struct {
	slots   []slot
	entries []entry[V]
	keys    []byte
	costly  []uint32 // the numbers of such entries
	extra   int      // bytes that the values hold
}

type slot struct {
	hash  uint32
	entry uint32 // from 1
}

type entry[V any] struct {
	start, end uint32 // of its key
	value      V
}

// New returns an empty cache that keeps within memory bytes, given what each value holds beside itself.
func New[V any](memory int64, weigh func(V) int) *Cache[V] {
	const maxGeneration = 1 << 30
	return &Cache[V]{allowance: int(min(memory>>(shardBits+1), maxGeneration)), weigh: weigh}
}

// Weigher returns the function that tells how much memory a value of an algebra holds.
func Weigher[V any](a algebra.Algebra[V]) func(V) int {
	if sized, ok := a.(interface{ Bytes(V) int }); ok {
		return sized.Bytes
	}
	return func(V) int { return 0 }
}

// Get returns the value of a key, if the cache has it.
func (c *Cache[V]) Get(key Key) (V, bool) {
	s := &c.shards[key.Hash>>(64-shardBits)]
	s.Lock()
	defer s.Unlock()
	value, found := s.young.get(key)
	if !found {
		if value, found = s.old.get(key); found {
			s.revived++
			c.insert(s, key, value, false)
		}
	}
	return value, found
}

// Put stores a value under a copy of the key.
func (c *Cache[V]) Put(key Key, value V, costly bool) {
	s := &c.shards[key.Hash>>(64-shardBits)]
	s.Lock()
	defer s.Unlock()
	c.insert(s, key, value, costly)
}

func (c *Cache[V]) insert(s *shard[V], key Key, value V, costly bool) {
	if room := firstGeneration << s.doublings; s.young.bytes() > min(room, c.allowance) {
		c.makeRoom(s, room < c.allowance)
	}
	s.young.put(key, value, costly, c.weigh(value))
}

func (c *Cache[V]) makeRoom(s *shard[V], mayGrow bool) {
	old := s.old
	if n := len(old.entries); mayGrow && (s.revived*oftenAsked > n || len(old.costly)*oftenCostly > n) {
		s.doublings++
		return
	}
	s.old, s.young, s.revived = s.young, generation[V]{}, 0
	if !mayGrow {
		return
	}
	for _, i := range old.costly {
		e := old.entries[i]
		s.young.put(NewKey(old.keys[e.start:e.end]), e.value, true, c.weigh(e.value))
	}
}

func (g *generation[V]) bytes() int {
	return 8*len(g.slots) + int(unsafe.Sizeof(entry[V]{}))*cap(g.entries) + cap(g.keys) + 4*cap(g.costly) + g.extra
}

func (g *generation[V]) put(key Key, value V, costly bool, extra int) {
	if 2*len(g.entries) >= len(g.slots) {
		g.grow()
	}
	if costly {
		g.costly = append(g.costly, uint32(len(g.entries)))
	}
	start := uint32(len(g.keys))
	g.keys = append(g.keys, key.Bytes...)
	g.entries = append(g.entries, entry[V]{start, uint32(len(g.keys)), value})
	g.extra += extra
	g.place(slot{uint32(key.Hash), uint32(len(g.entries))})
}

func (g *generation[V]) get(key Key) (value V, found bool) {
	if len(g.slots) == 0 {
		return value, false
	}
	hash, mask := uint32(key.Hash), uint32(len(g.slots)-1)
	for i := hash & mask; g.slots[i].entry != 0; i = (i + 1) & mask {
		if g.slots[i].hash != hash {
			continue
		}
		if e := &g.entries[g.slots[i].entry-1]; bytes.Equal(g.keys[e.start:e.end], key.Bytes) {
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
	g.slots = huge.Make[slot](max(8, 2*len(old)))
	for _, s := range old {
		if s.entry != 0 {
			g.place(s)
		}
	}
}
