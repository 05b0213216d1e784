//go:build !amd64 || purego

package batch

func run(rows []Row, steps []step) { runPortably(rows, steps) }
