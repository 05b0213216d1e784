//go:build !amd64 || purego

package contraction

// kernels returns the fastest that this processor can run.
func kernels() (singles, pairs kernel) { return portableSingles, portablePairs }
