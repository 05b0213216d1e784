//go:build !purego

package simulate

import "golang.org/x/sys/cpu"

// kernels returns those that this processor can run, the fastest first.
func kernels() (all []kernel) {
	if cpu.X86.HasAVX512F {
		k := kernel{name: "AVX-512", arity: 3, run: runAVX512, count: portable.count,
			instructionsPerGate: 0.45, instructionCost: 4, countCost: portable.countCost}
		if cpu.X86.HasAVX512VPOPCNTDQ {
			k.count, k.countCost = countAVX512, 2
		}
		all = append(all, k)
	}
	if cpu.X86.HasAVX2 {
		all = append(all, kernel{name: "AVX2", arity: 2, run: runAVX2, count: portable.count,
			instructionsPerGate: portable.instructionsPerGate, instructionCost: 4, countCost: portable.countCost})
	}
	return append(all, portable)
}

//go:noescape
func runAVX512(rows []row, code []instruction)

//go:noescape
func runAVX2(rows []row, code []instruction)

//go:noescape
func countAVX512(counts []uint64, rows []row)
