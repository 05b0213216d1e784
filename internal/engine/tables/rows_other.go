//go:build !amd64 || purego

package tables

func addRows(sums, rows []uint64, arcs []arc, width int) { addRowsPortably(sums, rows, arcs, width) }
