package memo

import (
	"encoding/binary"
	"math/bits"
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
