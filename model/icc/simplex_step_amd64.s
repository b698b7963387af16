//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "compare_amd64.h"

// This is nelderMead.step without branches: each is a mask of the lanes that take it.
// No processor can foresee them, and in plain Go they take two thirds of a search's time.

#define CONSTANT(i)      ·stepConstants+(32*i)(SB)
#define VERTEX(i, field) (searchBatch_vertices+i*vertexBatch__size+field)(DI)
#define TRIAL(field)     (searchBatch_trial+field)(DI)
#define REFLECTED(field) (searchBatch_reflected+field)(DI)

// The masks of the moves, and then of the vertices that the newcomer beats.
#define IS_REFLECTION   Y15
#define TAKES_REFLECTED Y14
#define BEATS_0         Y13
#define BEATS_1         Y12
#define BEATS_2         Y11
#define BEATS_3         Y10
#define BEATS_4         Y9

#define REACH  Y8
#define KEEP   Y7 // 1 − reach
#define SPREAD Y6 // the most that the worst differs from the best in any parameter

// NEWCOMER sets Y5 to a field of the point that may join the vertices, and remembers a reflection.
#define NEWCOMER(field) \
	VMOVUPD   TRIAL(field), Y5            \
	VMOVUPD   REFLECTED(field), Y0        \
	VBLENDVPD IS_REFLECTION, Y5, Y0, Y0   \
	VMOVUPD   Y0, REFLECTED(field)        \
	VBLENDVPD TAKES_REFLECTED, Y0, Y5, Y5

// PLACE sets a register, and a field of vertex i, to what that is once Y5 has joined: the vertex before, Y5 or itself.
#define PLACE(field, i, before, register, beats, beatsBefore) \
	VMOVUPD   VERTEX(i, field), register                           \
	VBLENDVPD beats, Y5, register, register                        \
	VBLENDVPD beatsBefore, VERTEX(before, field), register, register \
	VMOVUPD   register, VERTEX(i, field)

// INSERT is nelderMead.insert for a field. It leaves the vertices in Y0 to Y4, and the best in Y5.
#define INSERT(field) \
	PLACE(field, 4, 3, Y4, BEATS_4, BEATS_3)   \
	PLACE(field, 3, 2, Y3, BEATS_3, BEATS_2)   \
	PLACE(field, 2, 1, Y2, BEATS_2, BEATS_1)   \
	PLACE(field, 1, 0, Y1, BEATS_1, BEATS_0)   \
	VMOVUPD   VERTEX(0, field), Y0             \
	VBLENDVPD BEATS_0, Y5, Y0, Y0              \
	VMOVUPD   Y0, VERTEX(0, field)             \
	VMOVUPD   searchBatch_anchored(DI), Y5     \
	VBLENDVPD Y5, Y1, Y0, Y5

// MOVE inserts a parameter, and sets the next trial's on the line from the centre to the worst. The best stays in Y5.
#define MOVE(field) \
	NEWCOMER(field)                          \
	INSERT(field)                            \
	VADDPD  Y1, Y0, Y0                       \
	VADDPD  Y2, Y0, Y0                       \
	VADDPD  Y3, Y0, Y0                       \
	VMULPD  searchBatch_perOther(DI), Y0, Y0 \
	VMULPD  KEEP, Y0, Y0                     \
	VMULPD  REACH, Y4, Y1                    \
	VADDPD  Y1, Y0, Y0                       \
	VMOVUPD Y0, TRIAL(field)                 \
	VSUBPD  Y5, Y4, Y0                       \
	VANDPD  CONSTANT(6), Y0, Y0              \
	VMAXPD  Y0, SPREAD, SPREAD

// func stepAVX2(b *searchBatch) (shrinks, mayEnd uint64)
TEXT ·stepAVX2(SB), NOSPLIT, $32-24
	MOVQ    b+0(FP), DI
	VMOVUPD searchBatch_reach(DI), REACH
	VMOVUPD TRIAL(vertexBatch_loss), Y0

	// An expansion gives way to a reflection that it does not beat.
	VCMPPD $EQUAL, CONSTANT(0), REACH, IS_REFLECTION
	VCMPPD $EQUAL, CONSTANT(1), REACH, Y1
	VCMPPD $NOT_LESS, REFLECTED(vertexBatch_loss), Y0, Y2
	VANDPD Y1, Y2, TAKES_REFLECTED

	// Y7: the contractions that failed.
	VCMPPD    $EQUAL, CONSTANT(2), REACH, Y1
	VCMPPD    $NOT_AT_MOST, REFLECTED(vertexBatch_loss), Y0, Y2
	VANDPD    Y1, Y2, Y7
	VCMPPD    $EQUAL, CONSTANT(3), REACH, Y1
	VCMPPD    $NOT_LESS, VERTEX(4, vertexBatch_loss), Y0, Y4
	VANDPD    Y1, Y4, Y1
	VORPD     Y1, Y7, Y7
	VMOVMSKPD Y7, AX
	MOVQ      AX, shrinks+8(FP)

	// Y6: the reflections that call for another trial, since they beat the best or not the second worst.
	VMOVUPD   VERTEX(0, vertexBatch_loss), Y1
	VMOVUPD   searchBatch_anchored(DI), Y2
	VBLENDVPD Y2, VERTEX(1, vertexBatch_loss), Y1, Y1
	VCMPPD    $LESS, Y1, Y0, Y1
	VCMPPD    $NOT_LESS, VERTEX(3, vertexBatch_loss), Y0, Y3
	VORPD     Y1, Y3, Y6
	VANDPD    IS_REFLECTION, Y6, Y6
	VMOVMSKPD Y6, BX

	// That is an expansion or one of the contractions. All others go on with a reflection.
	VMOVUPD   CONSTANT(2), Y2
	VBLENDVPD Y4, CONSTANT(3), Y2, Y2
	VBLENDVPD Y1, CONSTANT(1), Y2, Y2
	VMOVUPD   CONSTANT(0), REACH
	VBLENDVPD Y6, Y2, REACH, REACH
	VMOVUPD   REACH, searchBatch_reach(DI)

	// In the lanes of Y6 and Y7 no point joins, as if its loss were infinite.
	NEWCOMER(vertexBatch_loss)
	VORPD     Y6, Y7, Y0
	VBLENDVPD Y0, CONSTANT(5), Y5, Y5
	VCMPPD    $LESS, VERTEX(0, vertexBatch_loss), Y5, BEATS_0
	VCMPPD    $LESS, VERTEX(1, vertexBatch_loss), Y5, BEATS_1
	VCMPPD    $LESS, VERTEX(2, vertexBatch_loss), Y5, BEATS_2
	VCMPPD    $LESS, VERTEX(3, vertexBatch_loss), Y5, BEATS_3
	VCMPPD    $LESS, VERTEX(4, vertexBatch_loss), Y5, BEATS_4
	INSERT(vertexBatch_loss)

	// CX: the lanes whose losses are too far apart for nelderMead.converged.
	VSUBPD    Y5, Y4, Y0
	VMULPD    CONSTANT(8), Y5, Y5
	VCMPPD    $GREATER, Y5, Y0, Y1
	VCMPPD    $GREATER, searchBatch_tolerance(DI), Y0, Y0
	VANDPD    Y1, Y0, Y0
	VMOVMSKPD Y0, CX

	VMOVUPD CONSTANT(4), KEEP
	VSUBPD  REACH, KEEP, KEEP
	VXORPD  SPREAD, SPREAD, SPREAD
	MOVE(vertexBatch_beta)
	MOVE(vertexBatch_gamma)
	MOVE(vertexBatch_n)
	VMOVUPD Y5, (SP)
	MOVE(vertexBatch_c0)

	// And those whose worst vertex is too far from the best.
	VANDPD    CONSTANT(6), Y5, Y5
	VMAXPD    (SP), Y5, Y5
	VMULPD    CONSTANT(8), Y5, Y5
	VMAXPD    CONSTANT(7), Y5, Y5
	VCMPPD    $GREATER, Y5, SPREAD, Y0
	VMOVMSKPD Y0, AX
	ORQ       AX, CX

	// They go on while they have evaluations left. So do all that are amid an iteration.
	VMOVUPD   searchBatch_evaluationsLeft(DI), Y0
	VSUBPD    CONSTANT(4), Y0, Y0
	VMOVUPD   Y0, searchBatch_evaluationsLeft(DI)
	VCMPPD    $AT_LEAST, CONSTANT(4), Y0, Y0
	VMOVMSKPD Y0, AX
	ANDQ      AX, CX
	ORQ       BX, CX
	XORQ      $((1<<const_lanes)-1), CX
	MOVQ      CX, mayEnd+16(FP)

	VZEROUPPER
	RET
