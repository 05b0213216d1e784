package search

import (
	bytewise "encoding/binary"

	"github.com/cfsat/cfsat/internal/engine/memo"
)

// A component's variables and shortened clauses determine it: every other
// constraint over just those variables is in it, whole.

func (s *splitter) makeKey(c *component) {
	s.key = appendSet(appendSet(s.key[:0], c.vars), c.shortened)
	c.key = memo.NewKey(append(s.keys.take(len(s.key))[:0], s.key...))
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
