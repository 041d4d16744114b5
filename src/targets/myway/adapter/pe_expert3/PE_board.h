/* What the program asks of a PE-Expert3, beside its hooks. Inverters, groups and timers are 0 or 1. */
#ifndef PE_BOARD_H
#define PE_BOARD_H

#include <stdbool.h>
#include <stdint.h>

/* From `pe_view` on the target line. */
#define PE_VIEW 9

typedef void (*PE_Task)(void);

void PE_Init(void);
void PE_InitBoard(int board);
void PE_EnableInterrupts(void);
void PE_DisableInterrupts(void);
void PE_Wait(int32_t microseconds);
/* Gives PE-View's scope a sample. */
void PE_Watch(void);
void PE_AttachTimer(int timer, int32_t microseconds, PE_Task task);
/* For inverter 0 of one board. */
void PE_AttachCarrier(int board, PE_Task task);

void PE_InitPwm(int board, int inverter, int32_t hertz, int32_t dead_ns);
/* Each from -1 to 1. */
void PE_SetPwm(int board, int inverter, float u, float v, float w);
void PE_StartPwm(int board, int inverter);
void PE_StopPwm(int board, int inverter);

/* A group has four channels, each with its result at 5 V. */
void PE_InitAdc(int board, int group, float a, float b, float c, float d);
void PE_Convert(int board, int group);
float PE_ReadAdc(int board, int channel);

bool PE_ReadInput(int board, int channel);
void PE_WriteOutput(int board, int channel, bool high);
void PE_WriteLed(int led, bool on);

/* Myway's library. `k` picks one of a transform's results. */
float PE_MathSin(float x);
float PE_MathCos(float x);
float PE_MathAtan2(float y, float x);
float PE_MathSqrt(float x);
float PE_MathUvwToAb(int32_t k, float u, float v, float w);
float PE_MathUvToAb(int32_t k, float u, float v);
float PE_MathUwToAb(int32_t k, float u, float w);
float PE_MathAbToUvw(int32_t k, float a, float b);
float PE_MathAbToDq(int32_t k, float a, float b, float angle);
float PE_MathDqToAb(int32_t k, float d, float q, float angle);

/* Never returns if the library's scales or signs differ from the simulation's. PE_libraryFault then numbers the test. */
void PE_CheckLibrary(void);

#endif
