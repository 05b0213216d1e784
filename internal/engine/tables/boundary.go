package tables

import "math/bits"

// boundary lends bits to the residuals that cross one path of the tree.
type boundary struct {
	used  []uint64
	users []int32 // of each bit
}

func (b *boundary) lend(bit int32) {
	for int(bit) >= len(b.users) {
		b.users = append(b.users, 0)
	}
	for int(bit/64) >= len(b.used) {
		b.used = append(b.used, 0)
	}
	b.users[bit]++
	b.used[bit/64] |= 1 << (bit % 64)
}

func (b *boundary) takeBack(bit int32) {
	if b.users[bit]--; b.users[bit] == 0 {
		b.used[bit/64] &^= 1 << (bit % 64)
	}
}

func (b *boundary) firstFree() int32 {
	for i, word := range b.used {
		if ^word != 0 {
			return int32(64*i + bits.TrailingZeros64(^word))
		}
	}
	return int32(64 * len(b.used))
}

// words returns the length of a state.
func (b *boundary) words() int {
	for n := len(b.used); n > 0 && b.used[n-1] == 0; n-- {
		b.used = b.used[:n-1]
	}
	return max(len(b.used), 1)
}
