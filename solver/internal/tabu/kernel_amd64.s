//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The functions of this file do what their portable namesakes in kernel.go say.
// Data-dependent branches cost more than anything else here, so the loops note
// what they find without branching, and sort it out afterwards.

// LOCATE takes p in R11 and the words of a row of bits in DX. It turns a color
// in column into the address of its column, and leaves that of its class in class.
#define LOCATE(column, class) \
	MOVQ  column, class               \
	IMULQ packed_height(R11), column  \
	ADDQ  packed_columns(R11), column \
	IMULQ DX, class                   \
	SHLQ  $3, class                   \
	ADDQ  packed_classes(R11), class

// BEGIN takes p in R11 and turns the vertex in SI into the address of its bits.
// It leaves the number of words in DX, the list of hits in R8, and 0 in CX.
#define BEGIN \
	MOVQ  packed_words(R11), DX    \
	IMULQ DX, SI                   \
	SHLQ  $3, SI                   \
	ADDQ  packed_adjacent(R11), SI \
	MOVQ  packed_hits(R11), R8     \
	XORL  CX, CX

// NOTE_HITS takes word CX of a set of vertices in AX. It writes down those that
// are neighbors, with CX, and keeps the pair only if there are some.
#define NOTE_HITS \
	LEAQ    16(R8), R10    \
	ANDQ    (SI)(CX*8), AX \
	MOVQ    AX, (R8)       \
	MOVQ    CX, 8(R8)      \
	CMOVQNE R10, R8        \
	INCQ    CX             \
	CMPQ    CX, DX

// SORT_HITS takes in AX a mask that is not 0 after an overflow. It lists the
// hits that are in class BX as joined and the rest as left, and counts them in
// CX and R9.
#define SORT_HITS \
	VZEROUPPER                        \
	TESTQ  AX, AX                     \
	SETNE  AX                         \
	ORB    AX, packed_overflowed(R11) \
	MOVQ   packed_hits(R11), SI       \
	MOVQ   packed_joined(R11), DI     \
	MOVQ   packed_left(R11), R12      \
	XORL   CX, CX                     \
	XORL   R9, R9                     \
	CMPQ   SI, R8                     \
	JEQ    sorted                     \
hit:                                  \
	MOVQ   (SI), AX                   \
	MOVQ   8(SI), R10                 \
	MOVQ   (BX)(R10*8), R13           \
	SHLQ   $6, R10                    \
bit:                                  \
	TZCNTQ AX, DX                     \
	ADDL   R10, DX                    \
	MOVL   DX, (DI)(CX*4)             \
	MOVL   DX, (R12)(R9*4)            \
	SHRXQ  DX, R13, DX                \
	ANDL   $1, DX                     \
	ADDQ   DX, CX                     \
	XORL   $1, DX                     \
	ADDQ   DX, R9                     \
	BLSRQ  AX, AX                     \
	JNE    bit                        \
	ADDQ   $16, SI                    \
	CMPQ   SI, R8                     \
	JNE    hit                        \
sorted:

// ADD_AVX512 adds step to the next 64 cells of column under the mask K1, and
// leaves them in Z1.
#define ADD_AVX512(step, column) \
	VMOVDQU64 (column), Z1     \
	VPADDB    step, Z1, K1, Z1 \
	VMOVDQU64 Z1, (column)     \
	ADDQ      $64, column

// OVERFLOW_AVX512 leaves in AX the tooMany bits of Z2.
#define OVERFLOW_AVX512 \
	VPADDB   Z2, Z2, Z2 \
	VPMOVB2M Z2, K1     \
	KMOVQ    K1, AX

// func spreadAVX512(p *packed, v, c, step int) (joined int)
TEXT ·spreadAVX512(SB), NOSPLIT, $0-40
	MOVQ         p+0(FP), R11
	MOVQ         v+8(FP), SI
	MOVQ         c+16(FP), DI
	MOVQ         step+24(FP), AX
	VPBROADCASTB AX, Z0
	VPXOR        X2, X2, X2
	BEGIN
	LOCATE(DI, BX)

word:
	KMOVQ (SI)(CX*8), K1
	ADD_AVX512(Z0, DI)
	VPORQ Z1, Z2, Z2
	MOVQ  (BX)(CX*8), AX
	NOTE_HITS
	JLT   word

	OVERFLOW_AVX512
	SORT_HITS
	MOVQ CX, joined+32(FP)
	RET

// func shiftAVX512(p *packed, v, from, to int) (left, joined int)
TEXT ·shiftAVX512(SB), NOSPLIT, $0-48
	MOVQ       p+0(FP), R11
	MOVQ       v+8(FP), SI
	MOVQ       from+16(FP), R12
	MOVQ       to+24(FP), DI
	VPTERNLOGD $0xff, Z3, Z3, Z3 // -1
	VPABSB     Z3, Z0
	VPXOR      X2, X2, X2
	BEGIN
	LOCATE(R12, R13)
	LOCATE(DI, BX)

word:
	KMOVQ (SI)(CX*8), K1
	ADD_AVX512(Z3, R12)
	ADD_AVX512(Z0, DI)
	VPORQ Z1, Z2, Z2
	MOVQ  (BX)(CX*8), AX
	ORQ   (R13)(CX*8), AX
	NOTE_HITS
	JLT   word

	OVERFLOW_AVX512
	SORT_HITS
	MOVQ R9, left+32(FP)
	MOVQ CX, joined+40(FP)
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

#define BEGIN_AVX2 \
	VPXOR        X2, X2, X2         \
	VMOVDQU      laneByte<>(SB), Y3 \
	VPBROADCASTQ laneBit<>(SB), Y4  \
	BEGIN

// LANES leaves in Y5 a -1 for each neighbor in one half of word CX.
#define LANES(half) \
	VPBROADCASTD (4*half)(SI)(CX*8), Y5 \
	VPSHUFB      Y3, Y5, Y5             \
	VPAND        Y4, Y5, Y5             \
	VPCMPEQB     Y4, Y5, Y5

#define SPREAD_AVX2(half) \
	LANES(half)                  \
	VPAND   Y0, Y5, Y1           \
	VPADDB  (32*half)(DI), Y1, Y1 \
	VMOVDQU Y1, (32*half)(DI)     \
	VPOR    Y1, Y2, Y2

#define SHIFT_AVX2(half) \
	LANES(half)                    \
	VPADDB  (32*half)(R12), Y5, Y1 \
	VMOVDQU Y1, (32*half)(R12)     \
	VMOVDQU (32*half)(DI), Y1      \
	VPSUBB  Y5, Y1, Y1             \
	VMOVDQU Y1, (32*half)(DI)      \
	VPOR    Y1, Y2, Y2

// OVERFLOW_AVX2 leaves in AX the tooMany bits of Y2.
#define OVERFLOW_AVX2 \
	VPADDB    Y2, Y2, Y2 \
	VPMOVMSKB Y2, AX

// func spreadAVX2(p *packed, v, c, step int) (joined int)
TEXT ·spreadAVX2(SB), NOSPLIT, $0-40
	MOVQ         p+0(FP), R11
	MOVQ         v+8(FP), SI
	MOVQ         c+16(FP), DI
	MOVQ         step+24(FP), AX
	VMOVQ        AX, X0
	VPBROADCASTB X0, Y0
	BEGIN_AVX2
	LOCATE(DI, BX)

word:
	SPREAD_AVX2(0)
	SPREAD_AVX2(1)
	ADDQ $64, DI
	MOVQ (BX)(CX*8), AX
	NOTE_HITS
	JLT  word

	OVERFLOW_AVX2
	SORT_HITS
	MOVQ CX, joined+32(FP)
	RET

// func shiftAVX2(p *packed, v, from, to int) (left, joined int)
TEXT ·shiftAVX2(SB), NOSPLIT, $0-48
	MOVQ p+0(FP), R11
	MOVQ v+8(FP), SI
	MOVQ from+16(FP), R12
	MOVQ to+24(FP), DI
	BEGIN_AVX2
	LOCATE(R12, R13)
	LOCATE(DI, BX)

word:
	SHIFT_AVX2(0)
	SHIFT_AVX2(1)
	ADDQ $64, R12
	ADDQ $64, DI
	MOVQ (BX)(CX*8), AX
	ORQ  (R13)(CX*8), AX
	NOTE_HITS
	JLT  word

	OVERFLOW_AVX2
	SORT_HITS
	MOVQ R9, left+32(FP)
	MOVQ CX, joined+40(FP)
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

// TIES_BEGIN and NOTE_TIES keep in R9 the number of ties before each block, and
// in DX the number of all. CX counts the blocks. NOTE_TIES takes the masks of a
// block's halves in AX and BX.
#define TIES_BEGIN \
	MOVQ packed_rows(R11), SI      \
	MOVQ packed_tieTotals(R11), R9 \
	XORL CX, CX                    \
	XORL DX, DX

#define NOTE_TIES \
	MOVL    DX, (R9)(CX*4)   \
	POPCNTQ AX, AX           \
	POPCNTQ BX, BX           \
	ADDQ    AX, BX           \
	ADDQ    BX, DX           \
	ADDQ    $const_block, SI \
	INCQ    CX               \
	CMPQ    CX, R10

// CHOOSE_BLOCK takes the draw in AX, and finds the drawn tie's block by
// bisection. It leaves the block's first index in DI and its address in SI, the
// tie's rank within it in DX, and 1 in CX.
#define CHOOSE_BLOCK \
	IMULQ   AX, DX               \
	SHRQ    $32, DX              \
	XORL    DI, DI               \
halve:                           \
	MOVQ    CX, BX               \
	SHRQ    $1, BX               \
	SUBQ    BX, CX               \
	ADDQ    DI, BX               \
	CMPL    (R9)(BX*4), DX       \
	CMOVQLS BX, DI               \
	CMPQ    CX, $1               \
	JGT     halve                \
	SUBL    (R9)(DI*4), DX       \
	SHLQ    $7, DI               \
	MOVQ    packed_rows(R11), SI \
	ADDQ    DI, SI

// CHOOSE_TIE takes that block's masks in AX and BX, and leaves the tie in AX.
#define CHOOSE_TIE \
	VZEROUPPER         \
	POPCNTQ AX, R8     \
	LEAQ    64(DI), SI \
	MOVQ    DX, R9     \
	SUBQ    R8, R9     \
	CMOVQCC R9, DX     \
	CMOVQCC BX, AX     \
	CMOVQCC SI, DI     \
	SHLXQ   DX, CX, CX \
	PDEPQ   AX, CX, AX \
	TZCNTQ  AX, AX     \
	ADDQ    DI, AX

// TIES_AVX512 leaves in AX and BX the masks of the ties in the block at SI.
#define TIES_AVX512 \
	VPANDQ   (SI), Z1, Z2   \
	VPANDQ   64(SI), Z1, Z3 \
	VPCMPEQB Z2, Z0, K1     \
	VPCMPEQB Z3, Z0, K2     \
	KMOVQ    K1, AX         \
	KMOVQ    K2, BX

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
	TIES_AVX512
	NOTE_TIES
	JLT ties

	MOVQ draw+24(FP), AX
	CHOOSE_BLOCK
	TIES_AVX512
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

// TIES_AVX2 leaves in mask the ties among 64 cells of the block at SI.
#define TIES_AVX2(offset, mask) \
	VPAND     offset(SI), Y1, Y2      \
	VPAND     (offset+32)(SI), Y1, Y3 \
	VPCMPEQB  Y2, Y0, Y2              \
	VPCMPEQB  Y3, Y0, Y3              \
	VPMOVMSKB Y2, mask                \
	VPMOVMSKB Y3, R8                  \
	SHLQ      $32, R8                 \
	ORQ       R8, mask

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
	TIES_AVX2(0, AX)
	TIES_AVX2(64, BX)
	NOTE_TIES
	JLT ties

	MOVQ draw+24(FP), AX
	CHOOSE_BLOCK
	TIES_AVX2(0, AX)
	TIES_AVX2(64, BX)
	CHOOSE_TIE
	MOVQ AX, ret+32(FP)
	RET

none:
	VZEROUPPER
	MOVQ $-1, ret+32(FP)
	RET
