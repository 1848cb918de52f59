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
