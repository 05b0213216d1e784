package memo

import (
	"bytes"
	"math"
	"unsafe"

	"github.com/cfsat/cfsat/internal/base/huge"
)

// log holds entries in the order of their coming, in blocks that are filled again once they
// are dropped. So it leaves no garbage, and never copies itself to grow.
type log[V any] struct {
	blocks []*block[V] // the oldest first
	spare  *block[V]
	newest uint32 // the number of the last block
	index  []bucket
	weigh  func(V) int

	entries, keyBytes, blockBytes int // of all blocks
}

type block[V any] struct {
	entries []entry[V]
	keys    []byte
	extra   int // bytes that the values hold
}

type entry[V any] struct {
	keyEnd uint32
	cost   uint16
	rounds uint8 // that it may still stay unasked
	asked  bool  // in the older half of the log
	value  V
}

// bucket is one line of the processor's cache. A new slot takes the place of the oldest.
type bucket [8]slot

// slot may outlast its entry, and even point at another. The keys then differ.
type slot struct {
	hash  uint32
	place uint32 // the low bits of the block's number, and the entry's number from 1
}

const (
	entryBits   = 20
	maxEntries  = 1<<entryBits - 1
	maxAge      = 1<<(32-entryBits) - 1
	maxLogBytes = min(1<<35, math.MaxInt) // so that there are fewer blocks than ages

	// bucketLoad entries for each bucket leave under 1% of them without a slot.
	bucketLoad = 4
	// blocksPerLog sets the size of a block, and so how much is dropped at once.
	blocksPerLog             = 16
	firstBlock, largestBlock = 1 << 10, 1 << 26 // bytes
)

func (b *block[V]) key(i int) []byte {
	if i == 0 {
		return b.keys[:b.entries[0].keyEnd]
	}
	return b.keys[b.entries[i-1].keyEnd:b.entries[i].keyEnd]
}

func (b *block[V]) capacity() int { return int(unsafe.Sizeof(entry[V]{}))*cap(b.entries) + cap(b.keys) }

func (l *log[V]) bytes() int { return l.blockBytes + int(unsafe.Sizeof(bucket{}))*len(l.index) }

// age returns how many blocks are newer than that of a slot.
func (l *log[V]) age(s slot) int {
	if s.place == 0 {
		return maxAge
	}
	return int((l.newest - s.place>>entryBits) & maxAge)
}

// find returns the entry of a key or nil, and whether it is in the older half.
func (l *log[V]) find(key Key) (found *entry[V], old bool) {
	if len(l.index) == 0 {
		return nil, false
	}
	hash := uint32(key.Hash)
	for _, s := range &l.index[hash&uint32(len(l.index)-1)] {
		if s.hash != hash || l.age(s) >= len(l.blocks) {
			continue
		}
		b, i := l.blocks[len(l.blocks)-1-l.age(s)], int(s.place&maxEntries)-1
		if i < len(b.entries) && bytes.Equal(b.key(i), key.Bytes) {
			return &b.entries[i], l.age(s) > blocksPerLog/2
		}
	}
	return nil, false
}

func (l *log[V]) add(key Key, e entry[V]) {
	if l.entries >= bucketLoad*len(l.index) {
		l.doubleIndex()
	}
	b, extra := l.blockFor(len(key.Bytes)), l.weigh(e.value)
	b.keys, b.extra = append(b.keys, key.Bytes...), b.extra+extra
	e.keyEnd = uint32(len(b.keys))
	b.entries = append(b.entries, e)
	l.entries, l.keyBytes, l.blockBytes = l.entries+1, l.keyBytes+len(key.Bytes), l.blockBytes+extra
	l.place(slot{uint32(key.Hash), l.newest<<entryBits | uint32(len(b.entries))})
}

func (l *log[V]) place(s slot) {
	b, oldest, most := &l.index[s.hash&uint32(len(l.index)-1)], 0, -1
	for i, other := range b {
		if age := l.age(other); age > most {
			if oldest, most = i, age; age >= len(l.blocks) {
				break
			}
		}
	}
	b[oldest] = s
}

func (l *log[V]) doubleIndex() {
	old := l.index
	l.index = huge.Make[bucket](max(2*len(old), 4))
	for i := range old {
		for _, s := range &old[i] {
			if l.age(s) < len(l.blocks) {
				l.place(s)
			}
		}
	}
}

// blockFor returns the last block, or a new one if that has no room for a key of some length.
func (l *log[V]) blockFor(length int) *block[V] {
	size := min(max(l.blockBytes/blocksPerLog, firstBlock), largestBlock)
	if len(l.blocks) > 0 {
		if b := l.blocks[len(l.blocks)-1]; len(b.entries) < cap(b.entries) && len(b.keys)+length <= cap(b.keys) && b.extra < size {
			return b
		}
	}
	usual := (l.keyBytes+length)/(l.entries+1) + 1
	entries := min(size/(usual+int(unsafe.Sizeof(entry[V]{})))+1, maxEntries)
	b := l.spare
	if b == nil || 2*cap(b.entries) < entries || cap(b.entries) > 2*entries || 2*cap(b.keys) < entries*usual || cap(b.keys) < length {
		b = &block[V]{entries: huge.Make[entry[V]](entries)[:0], keys: huge.Make[byte](max(entries*usual, length))[:0]}
	}
	l.blocks, l.spare, l.newest, l.blockBytes = append(l.blocks, b), nil, l.newest+1, l.blockBytes+b.capacity()
	return b
}

// dropOldest moves the entries that stay to the end of the log, up to a share of the block. It returns their number.
func (l *log[V]) dropOldest(share float64) (stayed int) {
	b := l.blocks[0]
	l.blocks[0], l.blocks = nil, l.blocks[1:]
	l.entries, l.keyBytes, l.blockBytes = l.entries-len(b.entries), l.keyBytes-len(b.keys), l.blockBytes-b.capacity()-b.extra
	for i := len(b.entries) - 1; i >= 0 && stayed < int(share*float64(len(b.entries))); i-- {
		if e := b.entries[i]; e.asked || e.rounds > 0 {
			if !e.asked {
				e.rounds--
			}
			e.asked, stayed = false, stayed+1
			l.add(NewKey(b.key(i)), e)
		}
	}
	clear(b.entries)
	*b = block[V]{entries: b.entries[:0], keys: b.keys[:0]}
	l.spare = b
	return stayed
}
