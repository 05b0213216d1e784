//go:build !amd64 || purego

package simulate

// kernels returns those that this processor can run, the fastest first.
func kernels() []kernel { return []kernel{portable} }
