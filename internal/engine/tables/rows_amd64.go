//go:build !purego

package tables

import "golang.org/x/sys/cpu"

func addRows(sums, rows []uint64, arcs []arc, width int) {
	if cpu.X86.HasAVX2 {
		addRowsAVX2(sums, rows, arcs, width)
	} else {
		addRowsPortably(sums, rows, arcs, width)
	}
}

//go:noescape
func addRowsAVX2(sums, rows []uint64, arcs []arc, width int)
