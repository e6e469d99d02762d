#include "go_asm.h"
#include "textflag.h"

// The AVX2 kernel follows plain.go operation for operation. A register has 8
// lanes, so it crosses the block twice: for lanes 0 to 7, then for 8 to 15.

#define K(name) ·splats+name(SB)

#define S0 Y0 // generator state
#define S1 Y1
#define S2 Y2
#define S3 Y3
#define KICK Y4
#define LEAK Y5
#define DRIFT Y6
#define RADIUS Y7
#define ANGLE Y8
#define COS Y9
#define SIN Y10
#define BITS Y11
#define T0 Y12
#define T1 Y13
#define T2 Y14
#define NEXT_RADIUS Y15

// Coefficients that found no register, on the stack.
#define NOISE 0(R8)
#define NEAR 32(R8)
#define FIRE 64(R8)
#define CLOSE 96(R8)

#define VOLTAGES DI
#define MARKS SI
#define GAPS DX
#define SEEDS BX
#define ROWS CX
#define HALF R9

// xoshiro.next
#define DRAW(out) \
	VPADDD S0, S3, out; \
	VPSLLD $9, S1, T0; \
	VPXOR  S0, S2, S2; \
	VPXOR  S1, S3, S3; \
	VPXOR  S2, S1, S1; \
	VPXOR  S3, S0, S0; \
	VPXOR  T0, S2, S2; \
	VPSLLD $11, S3, T0; \
	VPSRLD $21, S3, S3; \
	VPOR   T0, S3, S3

// radius, up to the square root; leaves the word in BITS
#define DRAW_RADIUS \
	DRAW(BITS); \
	VPOR        K(constants_odd), BITS, T0; \
	VCVTDQ2PS   T0, T0; \
	VPAND       K(constants_fraction), T0, T1; \
	VPOR        K(constants_half), T1, T1; \
	VADDPS      K(constants_minusOne), T1, T1; \
	VPAND       K(constants_exponent), T0, T0; \
	VCVTDQ2PS   T0, T0; \
	VMOVUPS     K(constants_bias), T2; \
	VFMADD231PS K(constants_perExponent), T0, T2; \
	VMOVUPS     K(constants_log+6*32), T0; \
	VFMADD213PS K(constants_log+5*32), T1, T0; \
	VFMADD213PS K(constants_log+4*32), T1, T0; \
	VFMADD213PS K(constants_log+3*32), T1, T0; \
	VFMADD213PS K(constants_log+2*32), T1, T0; \
	VFMADD213PS K(constants_log+1*32), T1, T0; \
	VFMADD213PS K(constants_log+0*32), T1, T0; \
	VFMADD213PS T2, T1, T0; \
	VSQRTPS     T0, NEXT_RADIUS

// The square root is slow, so a radius is drawn one row before it is used.
#define SIGN_RADIUS \
	VPAND  K(constants_sign), BITS, BITS; \
	VPXOR  NOISE, BITS, BITS; \
	VMULPS BITS, NEXT_RADIUS, RADIUS

// direction
#define DRAW_DIRECTION \
	DRAW(ANGLE); \
	VCVTDQ2PS   ANGLE, ANGLE; \
	VMULPS      K(constants_perWord), ANGLE, ANGLE; \
	VMULPS      ANGLE, ANGLE, T0; \
	VMOVUPS     K(constants_cos+4*32), COS; \
	VMOVUPS     K(constants_sin+3*32), SIN; \
	VFMADD213PS K(constants_cos+3*32), T0, COS; \
	VFMADD213PS K(constants_sin+2*32), T0, SIN; \
	VFMADD213PS K(constants_cos+2*32), T0, COS; \
	VFMADD213PS K(constants_sin+1*32), T0, SIN; \
	VFMADD213PS K(constants_cos+1*32), T0, COS; \
	VFMADD213PS K(constants_sin+0*32), T0, SIN; \
	VFMADD213PS K(constants_cos+0*32), T0, COS; \
	VMULPS      ANGLE, SIN, SIN

// Leaves before in T0, after in T1 and the mark in T2.
#define MOVE(along, at) \
	VADDPS      at(VOLTAGES), KICK, T0; \
	VMOVAPS     DRIFT, T1; \
	VFMADD231PS LEAK, T0, T1; \
	VFMADD231PS RADIUS, along, T1; \
	VADDPS      T0, T1, T1; \
	VMOVUPS     T1, at(VOLTAGES); \
	VCMPPS      $0x1d, NEAR, T1, T2

// (before−Fire)·(after−Fire) would differ from the definition in the sign of zero.
#define GAP(at) \
	VMOVUPS FIRE, ANGLE; \
	VSUBPS  T0, ANGLE, T0; \
	VSUBPS  T1, ANGLE, T1; \
	VMULPS  T0, T1, T1; \
	VMOVUPS T1, at(GAPS); \
	VCMPPS  $0x11, CLOSE, T1, T1; \
	VPOR    T1, T2, T2

#define MARK(at) \
	VMOVMSKPS T2, AX; \
	MOVB      AX, at(MARKS)

// func advanceAVX2(v *float32, rows int, s *seeds, m *Move, marks *Marks, gaps *Gaps)
TEXT ·advanceAVX2(SB), NOSPLIT, $160-48
	LEAQ 31(SP), R8
	ANDQ $-32, R8
	MOVQ m+24(FP), AX
	VBROADCASTSS Move_Kick(AX), KICK
	VBROADCASTSS Move_Leak(AX), LEAK
	VBROADCASTSS Move_Drift(AX), DRIFT
	VBROADCASTSS Move_Noise(AX), T0
	VMOVAPS      T0, NOISE
	VBROADCASTSS Move_Near(AX), T0
	VMOVAPS      T0, NEAR
	VBROADCASTSS Move_Fire(AX), T0
	VMOVAPS      T0, FIRE
	VBROADCASTSS Move_Close(AX), T0
	VMOVAPS      T0, CLOSE
	XORQ         HALF, HALF

half:
	MOVQ    HALF, AX
	SHLQ    $5, AX
	MOVQ    s+16(FP), SEEDS
	VMOVDQU 0(SEEDS)(AX*1), S0
	VMOVDQU 64(SEEDS)(AX*1), S1
	VMOVDQU 128(SEEDS)(AX*1), S2
	VMOVDQU 192(SEEDS)(AX*1), S3
	MOVQ    v+0(FP), VOLTAGES
	ADDQ    AX, VOLTAGES
	MOVQ    marks+32(FP), MARKS
	ADDQ    HALF, MARKS
	MOVQ    rows+8(FP), ROWS
	DRAW_RADIUS
	MOVQ    gaps+40(FP), GAPS
	TESTQ   GAPS, GAPS
	JNZ     bridge

	PCALIGN $32
row:
	DRAW_DIRECTION
	SIGN_RADIUS
	DRAW_RADIUS
	MOVE(COS, 0)
	MARK(0)
	MOVE(SIN, 64)
	MARK(2)
	ADDQ $128, VOLTAGES
	ADDQ $4, MARKS
	DECQ ROWS
	JNZ  row
	JMP  next

bridge:
	ADDQ AX, GAPS

	PCALIGN $32
bridgeRow:
	DRAW_DIRECTION
	SIGN_RADIUS
	DRAW_RADIUS
	MOVE(COS, 0)
	GAP(0)
	MARK(0)
	MOVE(SIN, 64)
	GAP(64)
	MARK(2)
	ADDQ $128, VOLTAGES
	ADDQ $128, GAPS
	ADDQ $4, MARKS
	DECQ ROWS
	JNZ  bridgeRow

next:
	XORQ $1, HALF
	JNZ  half
	VZEROUPPER
	RET

// func nonzeroAVX2(marks *Marks) uint64
TEXT ·nonzeroAVX2(SB), NOSPLIT, $0-16
	MOVQ  marks+0(FP), MARKS
	VPXOR T0, T0, T0
	XORL  DX, DX
	MOVL  $(512-32), CX

words:
	VPCMPEQQ  (MARKS)(CX*1), T0, T1
	VMOVMSKPD T1, AX
	SHLQ      $4, DX
	ORQ       AX, DX
	SUBL      $32, CX
	JGE       words
	NOTQ      DX
	MOVQ      DX, ret+8(FP)
	VZEROUPPER
	RET

// func shiftAVX2(v []float32, by float32)
TEXT ·shiftAVX2(SB), NOSPLIT, $0-28
	MOVQ         v_base+0(FP), VOLTAGES
	MOVQ         v_len+8(FP), CX
	VBROADCASTSS by+24(FP), KICK

row:
	VADDPS  0(VOLTAGES), KICK, T0
	VADDPS  32(VOLTAGES), KICK, T1
	VMOVUPS T0, 0(VOLTAGES)
	VMOVUPS T1, 32(VOLTAGES)
	VADDPS  64(VOLTAGES), KICK, T0
	VADDPS  96(VOLTAGES), KICK, T1
	VMOVUPS T0, 64(VOLTAGES)
	VMOVUPS T1, 96(VOLTAGES)
	ADDQ    $128, VOLTAGES
	SUBQ    $32, CX
	JNZ     row
	VZEROUPPER
	RET
