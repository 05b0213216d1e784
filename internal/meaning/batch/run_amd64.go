//go:build !purego

package batch

import "golang.org/x/sys/cpu"

func run(rows []Row, steps []step) {
	if cpu.X86.HasAVX {
		runAVX(rows, steps)
	} else {
		runPortably(rows, steps)
	}
}

//go:noescape
func runAVX(rows []Row, steps []step)
