//go:build !(linux || windows || darwin || dragonfly || freebsd || netbsd || openbsd)

package machine

func installed() int64 { return 0 }
