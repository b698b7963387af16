//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define CONSTANT(i) ·logConstants+(32*i)(SB)
#define ONE CONSTANT(0)

// LOG sets out to ln x for a positive x, to within 2e-14, and spoils s, z and sum.
// With x = 2ᵉ·m, √½ ≤ m < √2 and s = (m − 1)/(m + 1), ln x = e·ln 2 + 2·(s + s³/3 + s⁵/5 + …).
#define LOG(x, out, s, z, sum) \
	VPADDQ      CONSTANT(1), x, out    \
	VPAND       CONSTANT(2), out, z    \
	VPADDQ      CONSTANT(3), z, z      \
	VPSRLQ      $52, out, out          \
	VPOR        CONSTANT(4), out, out  \
	VSUBPD      CONSTANT(5), out, out  \
	VMULPD      CONSTANT(6), out, out  \
	VSUBPD      ONE, z, s              \
	VADDPD      ONE, z, z              \
	VDIVPD      z, s, s                \
	VMULPD      s, s, z                \
	VMOVUPD     CONSTANT(14), sum      \
	VFMADD213PD CONSTANT(13), z, sum   \
	VFMADD213PD CONSTANT(12), z, sum   \
	VFMADD213PD CONSTANT(11), z, sum   \
	VFMADD213PD CONSTANT(10), z, sum   \
	VFMADD213PD CONSTANT(9), z, sum    \
	VFMADD213PD CONSTANT(8), z, sum    \
	VFMADD213PD CONSTANT(7), z, sum    \
	VFMADD231PD s, sum, out

// func stageAVX2(batches []curveBatch, ahead, weight, commit float64)
TEXT ·stageAVX2(SB), NOSPLIT, $0-48
	MOVQ         batches_base+0(FP), DI
	MOVQ         batches_len+8(FP), CX
	VBROADCASTSD ahead+24(FP), Y12
	VBROADCASTSD weight+32(FP), Y13
	VBROADCASTSD commit+40(FP), Y14
	VXORPD       Y11, Y11, Y11

next:
	VMOVUPD      curveBatch_step(DI), Y7
	VMULPD       Y14, Y7, Y1
	VSUBPD       Y1, Y7, Y7                      // the step so far
	VADDPD       curveBatch_cases(DI), Y1, Y0
	VMOVUPD      Y0, curveBatch_cases(DI)
	VFMADD231PD  curveBatch_slope(DI), Y12, Y0   // cases, ahead
	VMOVUPD      ONE, Y1
	VFNMADD231PD curveBatch_perN(DI), Y0, Y1     // u
	LOG(Y1, Y2, Y3, Y4, Y5)
	VSUBPD       curveBatch_logKappa(DI), Y2, Y2
	VMULPD       curveBatch_beta(DI), Y0, Y0
	VFMADD231PD  curveBatch_nGamma(DI), Y2, Y0
	VMULPD       Y1, Y0, Y0
	VMAXPD       Y11, Y0, Y0                     // 0 for a NaN too
	VCMPPD       $0x1e, Y11, Y1, Y1              // u > 0
	VANDPD       Y1, Y0, Y0
	VMOVUPD      Y0, curveBatch_slope(DI)
	VFMADD231PD  Y0, Y13, Y7
	VMOVUPD      Y7, curveBatch_step(DI)
	ADDQ         $curveBatch__size, DI
	DECQ         CX
	JNZ          next
	VZEROUPPER
	RET

#define MOMENT(i) (fitBatch_moments+32*i)(DI)
#define COUNT_MOMENT(i) (fitBatch_countMoments+32*i)(DI)

// func solveAVX2(batches *[batchCount]fitBatch, days int)
// The comments use the names of profile.solve and quadratic.minimum.
TEXT ·solveAVX2(SB), NOSPLIT, $0-16
	MOVQ batches+0(FP), DI
	MOVQ $const_batchCount, BX

batch:
	VMOVUPD fitBatch_n(DI), Y0
	VSUBPD  fitBatch_pivot(DI), Y0, Y1 // room
	VMOVUPD ONE, Y3
	VDIVPD  Y1, Y3, Y2                 // perRoom
	VDIVPD  Y0, Y3, Y3                 // perN
	VXORPD  Y4, Y4, Y4                 // logs
	VXORPD  Y5, Y5, Y5                 // logsT
	VXORPD  Y6, Y6, Y6                 // logsLogs
	VXORPD  Y7, Y7, Y7                 // logsY
	LEAQ    fitBatch_days(DI), SI
	MOVQ    days+8(FP), CX

day:
	VSUBPD      fitDay_before(SI), Y0, Y8 // v
	VMULPD      Y2, Y8, Y9
	LOG(Y9, Y10, Y11, Y12, Y13)
	VMULPD      fitDay_weight(SI), Y8, Y9
	VMULPD      Y10, Y9, Y9               // wvl
	VFMADD231PD fitDay_count(SI), Y9, Y7
	VMULPD      Y8, Y9, Y9                // term
	VADDPD      Y9, Y4, Y4
	VFMADD231PD Y10, Y9, Y6
	VMOVUPD     fitBatch_pivot(DI), Y8
	VSUBPD      fitDay_before(SI), Y8, Y8
	VFMADD231PD Y8, Y9, Y5
	ADDQ        $fitDay__size, SI
	DECQ        CX
	JNZ         day

	VMOVUPD     MOMENT(0), Y8
	VMOVUPD     MOMENT(1), Y9
	VMOVUPD     MOMENT(2), Y10
	VMOVUPD     MOMENT(3), Y11
	VFMADD213PD Y9, Y1, Y8
	VFMADD213PD Y10, Y1, Y9
	VFMADD213PD Y11, Y1, Y10
	VFMADD213PD MOMENT(4), Y1, Y11
	VFMADD213PD Y9, Y1, Y8               // ones
	VFMADD213PD Y10, Y1, Y9              // onesT
	VFMADD213PD Y11, Y1, Y10             // onesTT
	VMOVUPD     ONE, Y14
	VDIVPD      Y8, Y14, Y8              // slack
	VMOVUPD     COUNT_MOMENT(0), Y11
	VMOVUPD     COUNT_MOMENT(1), Y12
	VFMADD213PD Y12, Y1, Y11             // onesY
	VFMADD213PD COUNT_MOMENT(2), Y1, Y12 // tY
	VMULPD      Y8, Y9, Y0               // meanT
	VMULPD      Y8, Y11, Y2              // meanY
	VMULPD      Y8, Y4, Y13              // meanLog

	VFNMADD231PD Y9, Y0, Y10
	VMULPD       Y3, Y10, Y10
	VFMADD213PD  fitBatch_bb(DI), Y3, Y10       // h.bb
	VFNMADD231PD Y4, Y0, Y5
	VMOVUPD      fitBatch_bg(DI), Y9
	VFNMADD231PD Y5, Y3, Y9                     // h.bg
	VFNMADD231PD Y4, Y13, Y6
	VADDPD       fitBatch_gg(DI), Y6, Y6        // h.gg
	VFNMADD231PD Y11, Y0, Y12
	VMOVUPD      fitBatch_pullBeta(DI), Y5
	VFNMADD231PD Y12, Y3, Y5                    // pullBeta
	VFNMADD231PD Y4, Y2, Y7
	VADDPD       fitBatch_pullGamma(DI), Y7, Y7 // pullGamma
	VMOVUPD      fitBatch_squares(DI), Y4
	VFNMADD231PD Y11, Y2, Y4                    // rest
	VMOVUPD      fitBatch_pivot(DI), Y11
	VSUBPD       Y0, Y11, Y0
	VMULPD       Y3, Y0, Y0                     // meanBeta
	VMULPD       Y3, Y1, Y1
	LOG(Y1, Y3, Y11, Y12, Y14)
	VADDPD       Y3, Y13, Y1                    // meanGamma

// CROSS sets out to (a·b − h.bg·c)·perDet.
#define CROSS(a, b, c, out) \
	VMULPD       a, b, out  \
	VFNMADD231PD Y9, c, out \
	VMULPD       Y3, out, out

	VMULPD       Y10, Y6, Y3
	VFNMADD231PD Y9, Y9, Y3
	VMOVUPD      ONE, Y14
	VDIVPD       Y3, Y14, Y3                   // perDet
	CROSS(Y6, Y5, Y7, Y11)                     // beta
	CROSS(Y10, Y7, Y5, Y12)                    // gamma
	VFNMADD231PD Y11, Y5, Y4
	VFNMADD231PD Y12, Y7, Y4                   // loss
	CROSS(Y6, Y0, Y1, Y5)                      // towardBeta
	CROSS(Y10, Y1, Y0, Y7)                     // towardGamma
	VFNMADD231PD Y11, Y0, Y2
	VFNMADD231PD Y12, Y1, Y2                   // miss
	VFMADD231PD  Y5, Y0, Y8
	VFMADD231PD  Y7, Y1, Y8
	VDIVPD       Y8, Y2, Y8
	VANDPD       fitBatch_anchored(DI), Y8, Y8 // gain; 0 with κ free
	VFMADD231PD  Y8, Y5, Y11
	VFMADD231PD  Y8, Y7, Y12
	VFMADD231PD  Y8, Y2, Y4

	VMOVUPD Y11, fitBatch_beta(DI)
	VMOVUPD Y12, fitBatch_gamma(DI)
	VMOVUPD Y4, fitBatch_loss(DI)
	VMOVUPD Y2, fitBatch_miss(DI)
	VMOVUPD Y3, fitBatch_perDet(DI)
	ADDQ    $fitBatch__size, DI
	DECQ    BX
	JNZ     batch
	VZEROUPPER
	RET
