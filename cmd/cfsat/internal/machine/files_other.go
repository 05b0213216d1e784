//go:build !linux

package machine

func kernelFile(string) string { return "" }
