//go:build !purego

#include "textflag.h"

// ROW loads the address of the row that a field of the step names. A row has 256 bytes.
#define ROW(field, register) \
	MOVL field(BX), register; \
	SHLQ $8, register; \
	ADDQ DI, register

// COLUMNS does the step for four columns.
#define COLUMNS(offset) \
	VMOVUPD offset(R9), Y0; \
	VMOVUPD offset(R11), Y1; \
	VMULPD offset(R10), Y0, Y0; \
	VMULPD offset(R12), Y1, Y1; \
	VADDPD Y1, Y0, Y0; \
	VMOVUPD Y0, offset(R8)

// runAVX is runPortably.
TEXT ·runAVX(SB), NOSPLIT, $0-48
	MOVQ rows_base+0(FP), DI
	MOVQ steps_base+24(FP), BX
	MOVQ steps_len+32(FP), CX
	TESTQ CX, CX
	JZ done

step:
	ROW(0, R8)
	ROW(4, R9)
	ROW(8, R10)
	ROW(12, R11)
	ROW(16, R12)
	COLUMNS(0)
	COLUMNS(32)
	COLUMNS(64)
	COLUMNS(96)
	COLUMNS(128)
	COLUMNS(160)
	COLUMNS(192)
	COLUMNS(224)
	ADDQ $20, BX
	DECQ CX
	JNZ step
	VZEROUPPER

done:
	RET
