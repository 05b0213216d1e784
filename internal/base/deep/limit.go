//go:build !wasm

package deep

// Limit is the number of frames that one goroutine should hold.
const Limit = 10_000
