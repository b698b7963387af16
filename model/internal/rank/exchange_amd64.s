//go:build !purego

#include "textflag.h"

// func exchangeAVX2(rows []row, pairs []pair)
TEXT ·exchangeAVX2(SB), NOSPLIT, $0-48
	MOVQ  rows_base+0(FP), DI
	MOVQ  pairs_base+24(FP), SI
	MOVQ  pairs_len+32(FP), CX
	TESTQ CX, CX
	JZ    done

next:
	MOVL    (SI), AX
	MOVL    4(SI), BX
	SHLQ    $5, AX         // a row is 32 bytes
	SHLQ    $5, BX
	VMOVUPS (DI)(AX*1), Y0
	VMOVUPS (DI)(BX*1), Y1
	VMINPS  Y0, Y1, Y2
	VMAXPS  Y0, Y1, Y3
	VMOVUPS Y2, (DI)(AX*1)
	VMOVUPS Y3, (DI)(BX*1)
	ADDQ    $8, SI
	DECQ    CX
	JNZ     next
	VZEROUPPER

done:
	RET
