//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "compare_amd64.h"

// The path of a simplex turns on the last bit of a loss. So this file does the
// operations of the Go code in the same order, and fuses no multiplication with an addition.

#define CONSTANT(i) ·tableConstants+(32*i)(SB)
#define TRIAL(field) (searchBatch_trial+field)(DI)

// POINTS sets inverse and log from the table at AX, at each lane's offset. It spoils offsets, Y3 and R8 to R11.
// Four loads are quicker than a gather on most processors.
#define POINTS(offsets, inverse, log) \
	VMOVDQU        offsets, (SP)                     \
	MOVQ           (SP), R8                          \
	MOVQ           8(SP), R9                         \
	MOVQ           16(SP), R10                       \
	MOVQ           24(SP), R11                       \
	VBROADCASTF128 (AX)(R8*1), offsets               \
	VBROADCASTF128 (AX)(R9*1), Y3                    \
	VINSERTF128    $1, (AX)(R10*1), offsets, offsets \
	VINSERTF128    $1, (AX)(R11*1), Y3, Y3           \
	VUNPCKLPD      Y3, offsets, inverse              \
	VUNPCKHPD      Y3, offsets, log

// TABLE_LOG sets Y1 to tableLog(Y0), and spoils Y2 to Y5. In turn it finds the point, z, e·ln 2 and the series.
#define TABLE_LOG \
	VPADDQ CONSTANT(1), Y0, Y1         \
	VPSRLQ $(const_restBits-4), Y1, Y2 \
	VPAND  CONSTANT(2), Y2, Y2         \
	POINTS(Y2, Y4, Y5)                 \
	VPSUBQ CONSTANT(3), Y0, Y2         \
	VPAND  CONSTANT(4), Y2, Y2         \
	VPSUBQ Y2, Y0, Y2                  \
	VMULPD Y4, Y2, Y2                  \
	VSUBPD Y8, Y2, Y2                  \
	VPSRLQ $const_mantissaBits, Y1, Y1 \
	VPOR   CONSTANT(5), Y1, Y1         \
	VSUBPD CONSTANT(6), Y1, Y1         \
	VMULPD CONSTANT(7), Y1, Y1         \
	VADDPD Y5, Y1, Y1                  \
	VADDPD Y2, Y1, Y1                  \
	VMULPD CONSTANT(8), Y2, Y3         \
	VSUBPD Y3, Y9, Y3                  \
	VMULPD Y2, Y3, Y3                  \
	VSUBPD CONSTANT(10), Y3, Y3        \
	VMULPD Y2, Y2, Y2                  \
	VMULPD Y3, Y2, Y2                  \
	VADDPD Y2, Y1, Y1

// ADD_PRODUCT adds a·b·c to the sum in Y14, and spoils Y2.
#define ADD_PRODUCT(a, b, c) \
	VMULPD a, b, Y2     \
	VMULPD c, Y2, Y2    \
	VADDPD Y2, Y14, Y14

// REQUIRE clears the lanes of Y7 in which a comparison fails, and spoils Y2.
#define REQUIRE(a, relation, b) \
	VCMPPD $relation, b, a, Y2 \
	VANDPD Y2, Y7, Y7

// func lossAVX2(b *searchBatch)
// The comments use the names of nelderMead.misfit.
TEXT ·lossAVX2(SB), NOSPLIT, $32-8
	MOVQ    b+0(FP), DI
	MOVQ    searchBatch_days(DI), SI
	MOVQ    (searchBatch_days+8)(DI), CX
	LEAQ    ·logTable(SB), AX
	VMOVUPD CONSTANT(0), Y8               // 1
	VMOVUPD CONSTANT(9), Y9               // 1/3
	VMOVUPD TRIAL(vertexBatch_n), Y0
	VDIVPD  Y0, Y8, Y10                   // perN
	VMULPD  TRIAL(vertexBatch_gamma), Y0, Y11 // nGamma
	VMOVUPD TRIAL(vertexBatch_beta), Y12

	VMULPD  TRIAL(vertexBatch_c0), Y10, Y0
	VSUBPD  Y0, Y8, Y0
	VXORPD  Y14, Y14, Y14 // sum
	VCMPPD  $GREATER, Y14, Y0, Y7 // whether the trial is within the bounds
	TABLE_LOG
	VMOVUPD Y1, Y13 // logKappa

	VANDPD  CONSTANT(11), Y13, Y0
	REQUIRE(Y0, AT_MOST, searchBatch_maxLogKappa(DI))
	VMOVUPD TRIAL(vertexBatch_n), Y0
	REQUIRE(Y0, AT_LEAST, searchBatch_minN(DI))
	REQUIRE(Y0, AT_MOST, searchBatch_maxN(DI))
	VMOVUPD TRIAL(vertexBatch_gamma), Y0
	REQUIRE(Y0, GREATER, Y14)
	REQUIRE(Y12, GREATER, Y14)
	VMULPD  searchBatch_maxR0(DI), Y0, Y0
	REQUIRE(Y12, AT_MOST, Y0)

	VSUBPD  searchBatch_priorBeta(DI), Y12, Y0
	VMOVUPD TRIAL(vertexBatch_gamma), Y1
	VSUBPD  searchBatch_priorGamma(DI), Y1, Y1
	ADD_PRODUCT(searchBatch_bb(DI), Y0, Y0)
	ADD_PRODUCT(searchBatch_twiceBG(DI), Y0, Y1)
	ADD_PRODUCT(searchBatch_gg(DI), Y1, Y1)

day:
	VMULPD fitDay_before(SI), Y10, Y0
	VSUBPD Y0, Y8, Y0 // u
	TABLE_LOG
	VSUBPD Y13, Y1, Y1
	VMULPD Y11, Y1, Y1
	VMULPD fitDay_before(SI), Y12, Y2
	VADDPD Y2, Y1, Y1
	VMULPD Y0, Y1, Y1
	VSUBPD fitDay_count(SI), Y1, Y1 // −miss
	ADD_PRODUCT(fitDay_weight(SI), Y1, Y1)
	ADDQ   $fitDay__size, SI
	DECQ   CX
	JNZ    day

	VMULPD    CONSTANT(10), Y14, Y14
	VMOVUPD   CONSTANT(12), Y0
	VBLENDVPD Y7, Y14, Y0, Y14
	VMOVUPD   Y14, TRIAL(vertexBatch_loss)
	VZEROUPPER
	RET
