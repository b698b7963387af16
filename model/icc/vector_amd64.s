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

// func stageAVX2(teams []team, ahead, weight, commit float64)
TEXT ·stageAVX2(SB), NOSPLIT, $0-48
	MOVQ         teams_base+0(FP), DI
	MOVQ         teams_len+8(FP), CX
	VBROADCASTSD ahead+24(FP), Y12
	VBROADCASTSD weight+32(FP), Y13
	VBROADCASTSD commit+40(FP), Y14
	VXORPD       Y11, Y11, Y11

next:
	VMOVUPD      team_step(DI), Y7
	VMULPD       Y14, Y7, Y1
	VSUBPD       Y1, Y7, Y7                // the step so far
	VADDPD       team_cases(DI), Y1, Y0
	VMOVUPD      Y0, team_cases(DI)
	VFMADD231PD  team_slope(DI), Y12, Y0   // cases, ahead
	VMOVUPD      ONE, Y1
	VFNMADD231PD team_perN(DI), Y0, Y1     // u
	LOG(Y1, Y2, Y3, Y4, Y5)
	VSUBPD       team_logKappa(DI), Y2, Y2
	VMULPD       team_beta(DI), Y0, Y0
	VFMADD231PD  team_nGamma(DI), Y2, Y0
	VMULPD       Y1, Y0, Y0
	VMAXPD       Y11, Y0, Y0               // 0 for a NaN too
	VCMPPD       $0x1e, Y11, Y1, Y1        // u > 0
	VANDPD       Y1, Y0, Y0
	VMOVUPD      Y0, team_slope(DI)
	VFMADD231PD  Y0, Y13, Y7
	VMOVUPD      Y7, team_step(DI)
	ADDQ         $team__size, DI
	DECQ         CX
	JNZ          next
	VZEROUPPER
	RET
