//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// While a program runs, DI has the rows, SI the instruction and CX the end of the code.

#define OPERAND(i, register) MOVL (instruction_operands+4*i)(SI), register

// VPTERNLOG takes its table as a constant, so each code has a handler of its own,
// at a multiple of 1<<HANDLER_BITS from R8. The result stays in Z0 to Z3.
#define HANDLER_BITS 8

#define DISPATCH \
	MOVL instruction_code(SI), AX; \
	SHLL $HANDLER_BITS, AX; \
	ADDQ R8, AX; \
	JMP  AX

#define LOAD \
	OPERAND(0, AX); \
	ADDQ      DI, AX; \
	VMOVDQU64 (AX), Z0; \
	VMOVDQU64 64(AX), Z1; \
	VMOVDQU64 128(AX), Z2; \
	VMOVDQU64 192(AX), Z3

// The processor numbers a table's bits by 4a + 2b + c, and we by a + 2b + 4c.
#define MIRRORED(t) (((t)&0xa5) | (((t)&0x0a)<<3) | (((t)&0x50)>>3))

#define VECTOR(t, at, z) \
	VMOVDQU64  at(BX), Z4; \
	VPTERNLOGQ $MIRRORED(t), at(DX), Z4, z; \
	VMOVDQU64  z, at(AX)

#define COMPUTE(t) \
	OPERAND(1, BX); \
	OPERAND(2, DX); \
	MOVL instruction_to(SI), AX; \
	ADDQ DI, BX; \
	ADDQ DI, DX; \
	ADDQ DI, AX; \
	VECTOR(t, 0, Z0); \
	VECTOR(t, 64, Z1); \
	VECTOR(t, 128, Z2); \
	VECTOR(t, 192, Z3); \
	ADDQ $instruction__size, SI; \
	CMPQ SI, CX; \
	JEQ  done; \
	DISPATCH; \
	PCALIGN $(1<<HANDLER_BITS)

// An even code loads its first operand, and the next is the same table, chained.
#define HANDLERS2(t) LOAD; COMPUTE(t); COMPUTE(t)
#define HANDLERS8(t) HANDLERS2(t); HANDLERS2(t+2); HANDLERS2(t+4); HANDLERS2(t+6)
#define HANDLERS32(t) HANDLERS8(t); HANDLERS8(t+8); HANDLERS8(t+16); HANDLERS8(t+24)
#define HANDLERS128(t) HANDLERS32(t); HANDLERS32(t+32); HANDLERS32(t+64); HANDLERS32(t+96)

TEXT handlers<>(SB), NOSPLIT|NOFRAME, $0
	HANDLERS128(0)
	HANDLERS128(128)

done:
	VZEROUPPER
	RET

// runAVX512 requires code that is not empty, and does not begin with a chained instruction.
TEXT ·runAVX512(SB), NOSPLIT, $0-48
	MOVQ   rows_base+0(FP), DI
	MOVQ   code_base+24(FP), SI
	MOVQ   code_len+32(FP), CX
	IMUL3Q $instruction__size, CX, CX
	ADDQ   SI, CX
	LEAQ   handlers<>(SB), R8
	DISPATCH

// AX is the first operand, BX the second and DX the result.
#define HALF_VECTOR(op, at) \
	VMOVDQU at(BX), Y0; \
	op      at(AX), Y0, Y0; \
	VMOVDQU Y0, at(DX)

#define ROW(op) \
	HALF_VECTOR(op, 0); \
	HALF_VECTOR(op, 32); \
	HALF_VECTOR(op, 64); \
	HALF_VECTOR(op, 96); \
	HALF_VECTOR(op, 128); \
	HALF_VECTOR(op, 160); \
	HALF_VECTOR(op, 192); \
	HALF_VECTOR(op, 224); \
	JMP next

// runAVX2 is runPortably.
TEXT ·runAVX2(SB), NOSPLIT, $0-48
	MOVQ   rows_base+0(FP), DI
	MOVQ   code_base+24(FP), SI
	MOVQ   code_len+32(FP), CX
	IMUL3Q $instruction__size, CX, CX
	ADDQ   SI, CX

next:
	CMPQ SI, CX
	JEQ  done
	OPERAND(0, AX)
	OPERAND(1, BX)
	MOVL instruction_to(SI), DX
	MOVL instruction_code(SI), R8
	ADDQ $instruction__size, SI
	ADDQ DI, AX
	ADDQ DI, BX
	ADDQ DI, DX
	CMPL R8, $const_tableXor
	JEQ  xor
	JLT  andNot
	CMPL R8, $const_tableAnd
	JEQ  and
	ROW(VPOR)

and:
	ROW(VPAND)

andNot:
	ROW(VPANDN)

xor:
	ROW(VPXOR)

done:
	VZEROUPPER
	RET

// countAVX512 is countPortably.
TEXT ·countAVX512(SB), NOSPLIT, $0-48
	MOVQ  counts_base+0(FP), DI
	MOVQ  rows_base+24(FP), SI
	MOVQ  rows_len+32(FP), CX
	TESTQ CX, CX
	JZ    done

row:
	VPOPCNTQ      (SI), Z0
	VPOPCNTQ      64(SI), Z1
	VPOPCNTQ      128(SI), Z2
	VPOPCNTQ      192(SI), Z3
	VPADDQ        Z1, Z0, Z0
	VPADDQ        Z3, Z2, Z2
	VPADDQ        Z2, Z0, Z0
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	VEXTRACTI128  $1, Y0, X1
	VPADDQ        X1, X0, X0
	VPSHUFD       $0x4e, X0, X1
	VPADDQ        X1, X0, X0
	VMOVQ         X0, AX
	ADDQ          AX, (DI)
	ADDQ          $const_rowBytes, SI
	ADDQ          $8, DI
	DECQ          CX
	JNZ           row
	VZEROUPPER

done:
	RET
