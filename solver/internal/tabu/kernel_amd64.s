//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The functions of this file do what their portable namesakes in kernel.go say.
// Data-dependent branches cost more than anything else here, so the loops note
// what they find without branching, and sort it out afterwards.

// SPREAD_BEGIN takes p in R11, v in SI and c in BX. It leaves the bits of v in
// SI, the bits of class c in BX, column c in DI, the number of words in DX, the
// list of hits in R8, and 0 in CX.
#define SPREAD_BEGIN \
	MOVQ  packed_words(R11), DX    \
	MOVQ  packed_height(R11), DI   \
	IMULQ BX, DI                   \
	ADDQ  packed_columns(R11), DI  \
	IMULQ DX, SI                   \
	MOVQ  packed_adjacent(R11), AX \
	LEAQ  (AX)(SI*8), SI           \
	IMULQ DX, BX                   \
	MOVQ  packed_classes(R11), AX  \
	LEAQ  (AX)(BX*8), BX           \
	MOVQ  packed_hits(R11), R8     \
	XORL  CX, CX

// SPREAD_NEXT takes word CX of the neighbors in AX. It writes down those that
// are in the class, with CX, and keeps the pair only if there are some.
#define SPREAD_NEXT \
	LEAQ    16(R8), R10    \
	ANDQ    (BX)(CX*8), AX \
	MOVQ    AX, (R8)       \
	MOVQ    CX, 8(R8)      \
	CMOVQNE R10, R8        \
	ADDQ    $64, DI        \
	INCQ    CX             \
	CMPQ    CX, DX

// SPREAD_END takes in AX a mask that is not 0 after an overflow. It turns the
// hits into vertices at DI, and counts them in CX.
#define SPREAD_END \
	VZEROUPPER                        \
	TESTQ  AX, AX                     \
	SETNE  AX                         \
	ORB    AX, packed_overflowed(R11) \
	MOVQ   packed_hits(R11), SI       \
	XORL   CX, CX                     \
	CMPQ   SI, R8                     \
	JEQ    done                       \
hit:                                  \
	MOVQ   (SI), AX                   \
	MOVQ   8(SI), BX                  \
	SHLQ   $6, BX                     \
bit:                                  \
	TZCNTQ AX, DX                     \
	ADDL   BX, DX                     \
	MOVL   DX, (DI)(CX*4)             \
	INCQ   CX                         \
	BLSRQ  AX, AX                     \
	JNE    bit                        \
	ADDQ   $16, SI                    \
	CMPQ   SI, R8                     \
	JNE    hit                        \
done:

// func spreadAVX512(p *packed, v, c, step int, found *int32) int
TEXT ·spreadAVX512(SB), NOSPLIT, $0-48
	MOVQ         p+0(FP), R11
	MOVQ         v+8(FP), SI
	MOVQ         c+16(FP), BX
	MOVQ         step+24(FP), AX
	VPBROADCASTB AX, Z0
	VPXOR        X2, X2, X2
	SPREAD_BEGIN

word:
	MOVQ      (SI)(CX*8), AX
	KMOVQ     (SI)(CX*8), K1
	VMOVDQU64 (DI), Z1
	VPADDB    Z0, Z1, K1, Z1
	VMOVDQU64 Z1, (DI)
	VPORQ     Z1, Z2, Z2
	SPREAD_NEXT
	JLT       word

	VPADDB   Z2, Z2, Z2 // moves tooMany to the top bit
	VPMOVB2M Z2, K1
	KMOVQ    K1, AX
	MOVQ     found+32(FP), DI
	SPREAD_END
	MOVQ     CX, ret+40(FP)
	RET

// For each of 32 lanes, the byte of a 32-bit mask that holds its bit.
DATA laneByte<>+0(SB)/8, $0x0000000000000000
DATA laneByte<>+8(SB)/8, $0x0101010101010101
DATA laneByte<>+16(SB)/8, $0x0202020202020202
DATA laneByte<>+24(SB)/8, $0x0303030303030303
GLOBL laneByte<>(SB), RODATA|NOPTR, $32

// For each of 8 lanes, its bit in that byte.
DATA laneBit<>+0(SB)/8, $0x8040201008040201
GLOBL laneBit<>(SB), RODATA|NOPTR, $8

// ADD_UNDER_MASK adds Y0 to those of 32 cells whose bits are set.
#define ADD_UNDER_MASK(mask, cells) \
	VPBROADCASTD mask, Y1      \
	VPSHUFB      Y3, Y1, Y1    \
	VPAND        Y4, Y1, Y1    \
	VPCMPEQB     Y4, Y1, Y1    \
	VPAND        Y0, Y1, Y1    \
	VPADDB       cells, Y1, Y1 \
	VMOVDQU      Y1, cells     \
	VPOR         Y1, Y2, Y2

// func spreadAVX2(p *packed, v, c, step int, found *int32) int
TEXT ·spreadAVX2(SB), NOSPLIT, $0-48
	MOVQ         p+0(FP), R11
	MOVQ         v+8(FP), SI
	MOVQ         c+16(FP), BX
	MOVQ         step+24(FP), AX
	VMOVQ        AX, X0
	VPBROADCASTB X0, Y0
	VPXOR        X2, X2, X2
	VMOVDQU      laneByte<>(SB), Y3
	VPBROADCASTQ laneBit<>(SB), Y4
	SPREAD_BEGIN

word:
	MOVQ (SI)(CX*8), AX
	ADD_UNDER_MASK(0(SI)(CX*8), 0(DI))
	ADD_UNDER_MASK(4(SI)(CX*8), 32(DI))
	SPREAD_NEXT
	JLT  word

	VPADDB    Y2, Y2, Y2 // moves tooMany to the top bit
	VPMOVMSKB Y2, AX
	MOVQ      found+32(FP), DI
	SPREAD_END
	MOVQ      CX, ret+40(FP)
	RET

#define GATHER_CELL(from, to) \
	MOVBLZX from, AX \
	ADDL    BX, AX   \
	MOVB    AX, to

// func gatherScalar(p *packed, slot, v int)
TEXT ·gatherScalar(SB), NOSPLIT, $0-24
	MOVQ    p+0(FP), R11
	MOVQ    slot+8(FP), DI
	MOVQ    v+16(FP), SI
	ADDQ    packed_columns(R11), SI
	MOVQ    packed_bias(R11), BX
	MOVBLZX (BX)(DI*1), BX
	MOVQ    packed_width(R11), CX
	IMULQ   CX, DI
	ADDQ    packed_rows(R11), DI
	MOVQ    packed_height(R11), DX
	LEAQ    (DX)(DX*2), R8
	LEAQ    (DX)(DX*4), R9
	LEAQ    (R8)(DX*4), R10

eight:
	GATHER_CELL((SI), 0(DI))
	GATHER_CELL((SI)(DX*1), 1(DI))
	GATHER_CELL((SI)(DX*2), 2(DI))
	GATHER_CELL((SI)(R8*1), 3(DI))
	GATHER_CELL((SI)(DX*4), 4(DI))
	GATHER_CELL((SI)(R9*1), 5(DI))
	GATHER_CELL((SI)(R8*2), 6(DI))
	GATHER_CELL((SI)(R10*1), 7(DI))
	LEAQ (SI)(DX*8), SI
	ADDQ $8, DI
	SUBQ $8, CX
	JNE  eight
	RET

// func refreshScalar(p *packed, a, b int, list *int32, slots int)
TEXT ·refreshScalar(SB), NOSPLIT, $0-40
	MOVQ  p+0(FP), R11
	MOVQ  a+8(FP), R8
	MOVQ  b+16(FP), R9
	MOVQ  list+24(FP), SI
	MOVQ  slots+32(FP), CX
	MOVQ  packed_rows(R11), DI
	ADDQ  R8, DI                  // cell a of the row
	MOVQ  R9, R10
	SUBQ  R8, R10                 // from there to cell b
	IMULQ packed_height(R11), R8
	IMULQ packed_height(R11), R9
	ADDQ  packed_columns(R11), R8
	ADDQ  packed_columns(R11), R9
	MOVQ  packed_bias(R11), R12
	MOVQ  packed_width(R11), R13
	LEAQ  (SI)(CX*4), SI          // CX counts up to 0
	ADDQ  CX, R12
	NEGQ  CX
	TESTQ R10, R10
	JEQ   one

two:
	MOVL    (SI)(CX*4), DX
	MOVBLZX (R12)(CX*1), AX
	MOVL    AX, BX
	ADDB    (R8)(DX*1), AX
	ADDB    (R9)(DX*1), BX
	MOVB    AX, (DI)
	MOVB    BX, (DI)(R10*1)
	ADDQ    R13, DI
	INCQ    CX
	JNE     two
	RET

one:
	MOVL    (SI)(CX*4), DX
	MOVBLZX (R12)(CX*1), AX
	ADDB    (R8)(DX*1), AX
	MOVB    AX, (DI)
	ADDQ    R13, DI
	INCQ    CX
	JNE     one
	RET

// LEAST_BYTE leaves in r the least unsigned byte of y, whose low half is x.
#define LEAST_BYTE(y, x, r) \
	VEXTRACTI128 $1, y, X4 \
	VPMINUB      X4, x, x  \
	VPSRLW       $8, x, X4 \
	VPMINUB      X4, x, x  \
	VPHMINPOSUW  x, x      \
	VMOVD        x, r      \
	MOVBLZX      r, r

// LEAST_TARGET takes the lanes' unsigned minima in Y0, which are of free cells,
// and their signed minima in Y1, which are of barred ones; DX is the limit. It
// leaves the winning value in AX and the bits to compare in BX, or goes to none.
#define LEAST_TARGET \
	MOVL     $const_valueMask, R8 \
	VMOVD    R8, X5               \
	VPBROADCASTB X5, Y5           \
	VPAND    Y5, Y1, Y1           \
	VPMINUB  Y0, Y1, Y1           \
	LEAST_BYTE(Y0, X0, AX)        \
	LEAST_BYTE(Y1, X1, CX)        \
	MOVL     $0xff, BX            \
	CMPL     CX, DX               \
	CMOVLLT  CX, AX               \
	CMOVLLT  R8, BX               \
	CMPL     AX, R8               \
	JGT      none

// TIES_BEGIN and NOTE_TIES keep, for each 64 cells, the mask of their ties in
// R8 and the number of ties before them in R9. DX counts all.
#define TIES_BEGIN \
	MOVQ packed_rows(R11), SI      \
	MOVQ packed_tieMasks(R11), R8  \
	MOVQ packed_tieTotals(R11), R9 \
	XORL CX, CX                    \
	XORL DX, DX

#define NOTE_TIES(mask, i) \
	MOVQ    mask, (8*i)(R8)(CX*8) \
	MOVL    DX, (4*i)(R9)(CX*4)   \
	POPCNTQ mask, mask            \
	ADDQ    mask, DX

// CHOOSE_TIE takes the draw in AX and the number of masks in CX. It finds the
// drawn tie's mask by bisection, and leaves the tie's index in AX.
#define CHOOSE_TIE \
	IMULQ   AX, DX             \
	SHRQ    $32, DX            \
	XORL    SI, SI             \
halve:                         \
	MOVQ    CX, BX             \
	SHRQ    $1, BX             \
	SUBQ    BX, CX             \
	ADDQ    SI, BX             \
	CMPL    (R9)(BX*4), DX     \
	CMOVQLS BX, SI             \
	CMPQ    CX, $1             \
	JGT     halve              \
	SUBL    (R9)(SI*4), DX     \
	SHLXQ   DX, CX, AX         \
	PDEPQ   (R8)(SI*8), AX, AX \
	TZCNTQ  AX, AX             \
	SHLQ    $6, SI             \
	ADDQ    SI, AX

// func leastAVX512(p *packed, blocks, limit int, draw uint64) int
TEXT ·leastAVX512(SB), NOSPLIT, $0-40
	MOVQ      p+0(FP), R11
	MOVQ      blocks+8(FP), R10
	MOVQ      limit+16(FP), DX
	MOVQ      packed_rows(R11), SI
	MOVQ      R10, CX
	VMOVDQU64 (SI), Z0
	VMOVDQA64 Z0, Z1

minima:
	VMOVDQU64 (SI), Z2
	VMOVDQU64 64(SI), Z3
	VPMINUB   Z2, Z3, Z4
	VPMINSB   Z2, Z3, Z5
	VPMINUB   Z4, Z0, Z0
	VPMINSB   Z5, Z1, Z1
	ADDQ      $const_block, SI
	DECQ      CX
	JNE       minima

	VEXTRACTI64X4 $1, Z0, Y2
	VEXTRACTI64X4 $1, Z1, Y3
	VPMINUB       Y2, Y0, Y0
	VPMINSB       Y3, Y1, Y1
	LEAST_TARGET
	VPBROADCASTB  AX, Z0
	VPBROADCASTB  BX, Z1
	TIES_BEGIN

ties:
	VPANDQ   (SI), Z1, Z2
	VPANDQ   64(SI), Z1, Z3
	VPCMPEQB Z2, Z0, K1
	VPCMPEQB Z3, Z0, K2
	KMOVQ    K1, AX
	KMOVQ    K2, BX
	NOTE_TIES(AX, 0)
	NOTE_TIES(BX, 1)
	ADDQ     $const_block, SI
	ADDQ     $2, CX
	DECQ     R10
	JNE      ties

	VZEROUPPER
	MOVQ draw+24(FP), AX
	CHOOSE_TIE
	MOVQ AX, ret+32(FP)
	RET

none:
	VZEROUPPER
	MOVQ $-1, ret+32(FP)
	RET

#define MINIMA_AVX2(offset) \
	VMOVDQU offset(SI), Y2      \
	VMOVDQU (offset+32)(SI), Y3 \
	VPMINUB Y2, Y3, Y4          \
	VPMINSB Y2, Y3, Y5          \
	VPMINUB Y4, Y0, Y0          \
	VPMINSB Y5, Y1, Y1

// TIES_AVX2 leaves in AX the mask of the ties among 64 cells.
#define TIES_AVX2(offset) \
	VPAND     offset(SI), Y1, Y2      \
	VPAND     (offset+32)(SI), Y1, Y3 \
	VPCMPEQB  Y2, Y0, Y2              \
	VPCMPEQB  Y3, Y0, Y3              \
	VPMOVMSKB Y2, AX                  \
	VPMOVMSKB Y3, BX                  \
	SHLQ      $32, BX                 \
	ORQ       BX, AX

// func leastAVX2(p *packed, blocks, limit int, draw uint64) int
TEXT ·leastAVX2(SB), NOSPLIT, $0-40
	MOVQ    p+0(FP), R11
	MOVQ    blocks+8(FP), R10
	MOVQ    limit+16(FP), DX
	MOVQ    packed_rows(R11), SI
	MOVQ    R10, CX
	VMOVDQU (SI), Y0
	VMOVDQA Y0, Y1

minima:
	MINIMA_AVX2(0)
	MINIMA_AVX2(64)
	ADDQ $const_block, SI
	DECQ CX
	JNE  minima

	LEAST_TARGET
	VMOVD        AX, X0
	VMOVD        BX, X1
	VPBROADCASTB X0, Y0
	VPBROADCASTB X1, Y1
	TIES_BEGIN

ties:
	TIES_AVX2(0)
	NOTE_TIES(AX, 0)
	TIES_AVX2(64)
	NOTE_TIES(AX, 1)
	ADDQ $const_block, SI
	ADDQ $2, CX
	DECQ R10
	JNE  ties

	VZEROUPPER
	MOVQ draw+24(FP), AX
	CHOOSE_TIE
	MOVQ AX, ret+32(FP)
	RET

none:
	VZEROUPPER
	MOVQ $-1, ret+32(FP)
	RET
