//go:build !purego

#include "textflag.h"

// func fillAVX2(buckets []bucket, angles []angle, vertices []int32, shift uint)
TEXT ·fillAVX2(SB), NOSPLIT, $0-80
	MOVQ  buckets_base+0(FP), DI
	MOVQ  angles_base+24(FP), SI
	MOVQ  vertices_base+48(FP), BX
	MOVQ  vertices_len+56(FP), DX
	MOVQ  shift+72(FP), CX
	MOVQ  $0xffffffff00000000, AX
	VMOVQ AX, X2                  // turns (a, a) into (a, ^a)

	// DX counts up to 0 from the end of the vertices.
	LEAQ (BX)(DX*4), BX
	NEGQ DX
	JZ   done
	PCALIGN $32

vertex:
	MOVL         (BX)(DX*4), AX
	VPBROADCASTD (SI)(AX*4), X0
	SHRXL        CX, (SI)(AX*4), AX
	VPXOR        X2, X0, X0
	VMOVQ        (DI)(AX*8), X1
	VPMAXUD      X1, X0, X0
	VMOVQ        X0, (DI)(AX*8)
	INCQ         DX
	JNZ          vertex

done:
	RET

// func leastAVX2(loads []int32) int32
TEXT ·leastAVX2(SB), NOSPLIT, $0-28
	MOVQ    loads_base+0(FP), SI
	MOVQ    loads_len+8(FP), DX
	VMOVDQU (SI), Y0

eight:
	VPMINSD -32(SI)(DX*4), Y0, Y0
	SUBQ    $8, DX
	JNZ     eight

	VEXTRACTI128 $1, Y0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINSD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+24(FP)
	VZEROUPPER
	RET

// func skipFarAVX2(place, vertices []int32, point, points, reach int32) int
TEXT ·skipFarAVX2(SB), NOSPLIT, $0-72
	MOVQ         place_base+0(FP), SI
	MOVQ         vertices_base+24(FP), BX
	MOVQ         vertices_len+32(FP), DX
	MOVL         point+48(FP), AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	MOVL         points+52(FP), AX
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4
	MOVL         reach+56(FP), AX
	VMOVD        AX, X5
	VPBROADCASTD X5, Y5
	ANDQ         $-8, DX
	XORQ         AX, AX

next:
	CMPQ       AX, DX
	JEQ        found
	VMOVDQU    (BX)(AX*4), Y1
	VPCMPEQD   Y2, Y2, Y2
	VPXOR      Y0, Y0, Y0
	VPGATHERDD Y2, (SI)(Y1*4), Y0
	VPSUBD     Y3, Y0, Y0
	VPABSD     Y0, Y0
	VPSUBD     Y0, Y4, Y1
	VPMINSD    Y1, Y0, Y0         // how far apart, the shorter way round
	VPCMPGTD   Y0, Y5, Y0
	VMOVMSKPS  Y0, CX
	ADDQ       $8, AX
	TESTL      CX, CX
	JZ         next
	BSFL       CX, CX
	LEAQ       -8(AX)(CX*1), AX

found:
	MOVQ AX, ret+64(FP)
	VZEROUPPER
	RET
