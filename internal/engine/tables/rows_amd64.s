//go:build !purego

#include "textflag.h"

// addRowsAVX2 is addRowsPortably, for a width that is a multiple of four.
TEXT ·addRowsAVX2(SB), NOSPLIT, $0-80
	MOVQ sums_base+0(FP), DI
	MOVQ rows_base+24(FP), SI
	MOVQ arcs_base+48(FP), BX
	MOVQ arcs_len+56(FP), CX
	MOVQ width+72(FP), DX
	SHLQ $3, DX // the bytes of a row
	TESTQ CX, CX
	JZ done

arc:
	// Rows are read in no order, so ask early for one that is needed later.
	CMPQ CX, $16
	JLE fetched
	MOVL 128(BX), R8
	SHRL $1, R8
	IMULQ DX, R8
	PREFETCHT0 (SI)(R8*1)
	ADDQ DX, R8
	PREFETCHT0 -1(SI)(R8*1)

fetched:
	MOVL (BX), R8 // origin
	SHRL $1, R8
	IMULQ DX, R8
	ADDQ SI, R8
	MOVL 4(BX), R9 // target
	IMULQ DX, R9
	ADDQ DI, R9
	XORQ AX, AX

vector:
	VMOVDQU (R8)(AX*1), Y0
	VPADDQ (R9)(AX*1), Y0, Y0
	VMOVDQU Y0, (R9)(AX*1)
	ADDQ $32, AX
	CMPQ AX, DX
	JLT vector

	ADDQ $8, BX
	DECQ CX
	JNZ arc
	VZEROUPPER

done:
	RET
