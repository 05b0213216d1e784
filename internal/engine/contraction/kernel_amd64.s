//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// DX has the block, DI the tile, SI the term and CX the terms that are left. AX and BX point
// into the operands, or AX into the result. Z30 and Z31 choose the operands' lanes.

#define ROW(i, field) (block_rows+place__size*i+field)(DX)
#define COLUMN(i, field) (block_columns+place__size*i+field)(DX)

#define BEGIN \
	MOVQ      c+0(FP), AX; \
	MOVQ      call_block(AX), DX; \
	VMOVDQU64 block_lanesA(DX), Z30; \
	VMOVDQU64 block_lanesB(DX), Z31; \
	MOVQ      block_tiles(DX), DI; \
	MOVQ      (block_tiles+8)(DX), CX; \
	MOVQ      CX, tiles-8(SP)

// TILE points a register at the tile in one of the three tables, and leaves the call in CX.
#define TILE(field, register) \
	MOVQ c+0(FP), CX; \
	MOVQ (call_at+field)(CX), register; \
	ADDQ field(DI), register; \
	SHLQ $3, register; \
	ADDQ call_entries(CX), register

#define BEGIN_TERMS \
	TILE(place_a, R14); \
	TILE(place_b, R15); \
	MOVQ block_terms(DX), SI; \
	MOVQ (block_terms+8)(DX), CX

#define TERM \
	MOVQ place_a(SI), AX; \
	MOVQ place_b(SI), BX; \
	LEAQ (R14)(AX*8), AX; \
	LEAQ (R15)(BX*8), BX; \
	ADDQ $place__size, SI

// RESULT_ROW points BX at a row of the result.
#define RESULT_ROW(i) \
	MOVQ ROW(i, place_c), BX; \
	LEAQ (AX)(BX*8), BX

// For singles, the sums are in Z0 to Z15, and R11 to R13 have the offsets of the columns.

#define COLUMNS(field) \
	MOVQ COLUMN(1, field), R11; \
	MOVQ COLUMN(2, field), R12; \
	MOVQ COLUMN(3, field), R13

#define EACH_ROW(do) \
	do(0, Z0, Z1, Z2, Z3); \
	do(1, Z4, Z5, Z6, Z7); \
	do(2, Z8, Z9, Z10, Z11); \
	do(3, Z12, Z13, Z14, Z15)

#define CLEAR(i, s, t, u, v) \
	VPXORQ s, s, s; \
	VPXORQ t, t, t; \
	VPXORQ u, u, u; \
	VPXORQ v, v, v

#define LOAD(i, s, t, u, v) \
	RESULT_ROW(i); \
	VMOVUPD (BX), s; \
	VMOVUPD (BX)(R11*8), t; \
	VMOVUPD (BX)(R12*8), u; \
	VMOVUPD (BX)(R13*8), v

#define MULTIPLY(row, s, t, u, v) \
	VPERMPD     row, Z30, Z20; \
	VFMADD231PD Z16, Z20, s; \
	VFMADD231PD Z17, Z20, t; \
	VFMADD231PD Z18, Z20, u; \
	VFMADD231PD Z19, Z20, v

// Z28 has the modulus, Z29 its inverse, and Z27 a number whose addition rounds to an integer.
#define REDUCE(sum, to) \
	VMOVAPD      Z27, Z20; \
	VFMADD231PD  Z29, sum, Z20; \
	VSUBPD       Z27, Z20, Z20; \
	VFNMADD213PD sum, Z28, Z20; \
	VMOVUPD      Z20, to

#define STORE(i, s, t, u, v) \
	RESULT_ROW(i); \
	REDUCE(s, (BX)); \
	REDUCE(t, (BX)(R11*8)); \
	REDUCE(u, (BX)(R12*8)); \
	REDUCE(v, (BX)(R13*8))

// func runSinglesAVX512(c *call)
TEXT ·runSinglesAVX512(SB), NOSPLIT, $8-8
	BEGIN
	VBROADCASTSD call_modulus(AX), Z28
	VBROADCASTSD call_inverse(AX), Z29
	MOVQ         $0x4338000000000000, BX // 1.5 * 2^52
	VPBROADCASTQ BX, Z27
	MOVQ         ROW(1, place_a), R8
	MOVQ         ROW(2, place_a), R9
	MOVQ         ROW(3, place_a), R10

tile:
	EACH_ROW(CLEAR)
	TILE(place_c, AX)
	CMPB call_adding(CX), $0
	JEQ  terms
	COLUMNS(place_c)
	EACH_ROW(LOAD)

terms:
	COLUMNS(place_b)
	BEGIN_TERMS

term:
	TERM
	VPERMPD (BX), Z31, Z16
	VPERMPD (BX)(R11*8), Z31, Z17
	VPERMPD (BX)(R12*8), Z31, Z18
	VPERMPD (BX)(R13*8), Z31, Z19
	MULTIPLY((AX), Z0, Z1, Z2, Z3)
	MULTIPLY((AX)(R8*8), Z4, Z5, Z6, Z7)
	MULTIPLY((AX)(R9*8), Z8, Z9, Z10, Z11)
	MULTIPLY((AX)(R10*8), Z12, Z13, Z14, Z15)
	DECQ    CX
	JNE     term

	TILE(place_c, AX)
	COLUMNS(place_c)
	EACH_ROW(STORE)
	ADDQ $place__size, DI
	DECQ tiles-8(SP)
	JNE  tile
	VZEROUPPER
	RET

// For pairs, a tile is 2 by 2, with the high parts of its sums in Z0 to Z3 and the low parts in Z4 to Z7.
// R8 has the offset of the second row, R11 and R12 those of the second column, and R9 the bytes of a plane.

#define EACH_PAIR(do) \
	do((AX), Z0, Z4); \
	do((AX)(R12*8), Z1, Z5); \
	do((BX), Z2, Z6); \
	do((BX)(R12*8), Z3, Z7)

#define LOW_PLANE \
	ADDQ R9, AX; \
	ADDQ R9, BX

#define LOAD_HIGH(at, high, low) VMOVUPD at, high
#define LOAD_LOW(at, high, low) VMOVUPD at, low
#define STORE_LOW(at, high, low) VMOVUPD low, at

#define STORE_HIGH(at, high, low) \
	VADDPD  low, high, Z20; \
	VMOVUPD Z20, at; \
	VSUBPD  high, Z20, Z20; \
	VSUBPD  Z20, low, low

// The error of a sum is the smaller term less what the sum has gained over the larger.
#define ADD_PRODUCT(aHigh, aLow, bHigh, bLow, high, low) \
	VMULPD      aHigh, bHigh, Z20; \
	VMINPD      Z20, high, Z21; \
	VMAXPD      Z20, high, Z22; \
	VADDPD      Z20, high, high; \
	VFMSUB231PD aHigh, bHigh, Z20; \
	VFMADD231PD aHigh, bLow, Z20; \
	VFMADD231PD aLow, bHigh, Z20; \
	VSUBPD      Z22, high, Z22; \
	VSUBPD      Z22, Z21, Z21; \
	VADDPD      Z20, Z21, Z21; \
	VADDPD      Z21, low, low

// func runPairsAVX512(c *call)
TEXT ·runPairsAVX512(SB), NOSPLIT, $8-8
	BEGIN
	MOVQ call_plane(AX), R9
	SHLQ $3, R9
	MOVQ ROW(1, place_a), R8
	MOVQ COLUMN(1, place_b), R11
	MOVQ COLUMN(1, place_c), R12

tile:
	CLEAR(0, Z0, Z1, Z2, Z3)
	CLEAR(1, Z4, Z5, Z6, Z7)
	TILE(place_c, AX)
	CMPB call_adding(CX), $0
	JEQ  terms
	RESULT_ROW(1)
	EACH_PAIR(LOAD_HIGH)
	LOW_PLANE
	EACH_PAIR(LOAD_LOW)

terms:
	BEGIN_TERMS

term:
	TERM
	VPERMPD (AX), Z30, Z8
	VPERMPD (AX)(R8*8), Z30, Z9
	VPERMPD (BX), Z31, Z10
	VPERMPD (BX)(R11*8), Z31, Z11
	LOW_PLANE
	VPERMPD (AX), Z30, Z16
	VPERMPD (AX)(R8*8), Z30, Z17
	VPERMPD (BX), Z31, Z18
	VPERMPD (BX)(R11*8), Z31, Z19
	ADD_PRODUCT(Z8, Z16, Z10, Z18, Z0, Z4)
	ADD_PRODUCT(Z8, Z16, Z11, Z19, Z1, Z5)
	ADD_PRODUCT(Z9, Z17, Z10, Z18, Z2, Z6)
	ADD_PRODUCT(Z9, Z17, Z11, Z19, Z3, Z7)
	DECQ    CX
	JNE     term

	TILE(place_c, AX)
	RESULT_ROW(1)
	EACH_PAIR(STORE_HIGH)
	LOW_PLANE
	EACH_PAIR(STORE_LOW)
	ADDQ $place__size, DI
	DECQ tiles-8(SP)
	JNE  tile
	VZEROUPPER
	RET
