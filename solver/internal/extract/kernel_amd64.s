//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Both functions do what tallyPortable says. They read whole vectors, and so up to
// 7 words past the end of a row, which the first run of masks then leaves out.

// BEGIN leaves the rows in SI and the bytes of one in DX, the members in R8 and their
// number in R9, the masks in DI and the bytes of a run in R10, and the first run's end in R11.
#define BEGIN \
	MOVQ w+0(FP), AX            \
	MOVQ walk_rows(AX), SI      \
	MOVQ walk_words(AX), DX     \
	SHLQ $3, DX                 \
	MOVQ walk_members(AX), R8   \
	MOVQ walk_members+8(AX), R9 \
	MOVQ walk_masks(AX), DI     \
	MOVQ walk_span(AX), R10     \
	SHLQ $3, R10                \
	LEAQ (DI)(R10*1), R11

// NEXT_ROW leaves the place of member CX's row in AX.
#define NEXT_ROW \
	MOVL  (R8)(CX*4), AX \
	IMULQ DX, AX         \
	INCQ  CX

// NOTE doubles BX, and adds 1 unless the zero flag is set.
#define NOTE \
	SETNE AL             \
	MOVBLZX AL, AX       \
	LEAQ  (AX)(BX*2), BX

// func tallyAVX2(w *walk) (found int)
TEXT ·tallyAVX2(SB), NOSPLIT, $0-16
	BEGIN
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7

block:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	XORL  CX, CX
	JMP   test

member:
	NEXT_ROW
	VMOVDQU (SI)(AX*1), Y3
	VPAND   Y3, Y1, Y4
	VPOR    Y4, Y2, Y2
	VPAND   Y3, Y0, Y4
	VPOR    Y4, Y1, Y1
	VPOR    Y3, Y0, Y0

test:
	CMPQ CX, R9
	JLT  member

	VMOVDQU (DI), Y3
	VPANDN  Y1, Y2, Y2
	VPANDN  Y0, Y1, Y1
	VPANDN  Y3, Y0, Y0
	VPAND   Y3, Y1, Y1
	VPAND   Y3, Y2, Y2
	LEAQ    (DI)(R10*1), AX
	VMOVDQU Y0, (AX)
	VMOVDQU Y1, (AX)(R10*1)
	VMOVDQU Y2, (AX)(R10*2)
	VPOR    Y0, Y5, Y5
	VPOR    Y1, Y6, Y6
	VPOR    Y2, Y7, Y7
	ADDQ    $32, SI
	ADDQ    $32, DI
	CMPQ    DI, R11
	JCS     block

	XORL   BX, BX
	VPTEST Y7, Y7
	NOTE
	VPTEST Y6, Y6
	NOTE
	VPTEST Y5, Y5
	NOTE
	MOVQ   BX, found+8(FP)
	VZEROUPPER
	RET

// The truth tables of VPTERNLOGQ c, b, a.
#define A_OR_B_AND_C     $0xf8
#define NOT_A_AND_B_AND_C $0x08

// func tallyAVX512(w *walk) (found int)
TEXT ·tallyAVX512(SB), NOSPLIT, $0-16
	BEGIN
	VPXORQ Z5, Z5, Z5
	VPXORQ Z6, Z6, Z6
	VPXORQ Z7, Z7, Z7

block:
	VPXORQ Z0, Z0, Z0
	VPXORQ Z1, Z1, Z1
	VPXORQ Z2, Z2, Z2
	XORL   CX, CX
	JMP    test

member:
	NEXT_ROW
	VMOVDQU64  (SI)(AX*1), Z3
	VPTERNLOGQ A_OR_B_AND_C, Z3, Z1, Z2
	VPTERNLOGQ A_OR_B_AND_C, Z3, Z0, Z1
	VPORQ      Z3, Z0, Z0

test:
	CMPQ CX, R9
	JLT  member

	VMOVDQU64  (DI), Z3
	VPTERNLOGQ NOT_A_AND_B_AND_C, Z3, Z1, Z2
	VPTERNLOGQ NOT_A_AND_B_AND_C, Z3, Z0, Z1
	VPANDNQ    Z3, Z0, Z0
	LEAQ       (DI)(R10*1), AX
	VMOVDQU64  Z0, (AX)
	VMOVDQU64  Z1, (AX)(R10*1)
	VMOVDQU64  Z2, (AX)(R10*2)
	VPORQ      Z0, Z5, Z5
	VPORQ      Z1, Z6, Z6
	VPORQ      Z2, Z7, Z7
	ADDQ       $64, SI
	ADDQ       $64, DI
	CMPQ       DI, R11
	JCS        block

	XORL     BX, BX
	VPTESTMQ Z7, Z7, K1
	KORTESTW K1, K1
	NOTE
	VPTESTMQ Z6, Z6, K1
	KORTESTW K1, K1
	NOTE
	VPTESTMQ Z5, Z5, K1
	KORTESTW K1, K1
	NOTE
	MOVQ     BX, found+8(FP)
	VZEROUPPER
	RET
