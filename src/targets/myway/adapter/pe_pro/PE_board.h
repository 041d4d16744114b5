/* What the program asks of a PE-Pro/F28335, beside its hooks. Inverters and timers are 0 or 1. */
#ifndef PE_BOARD_H
#define PE_BOARD_H

#include <stdbool.h>
#include <stdint.h>

typedef void (*PE_Task)(void);

void PE_Init(void);
void PE_EnableInterrupts(void);
void PE_DisableInterrupts(void);
void PE_Wait(int32_t microseconds);
/* Gives PE-View's scope a sample. */
void PE_Watch(void);
void PE_AttachTimer(int timer, int32_t microseconds, PE_Task task);
void PE_AttachCarrier(int inverter, PE_Task task);

void PE_InitPwm(int inverter, int32_t hertz, int32_t dead_ns);
/* Each from -1 to 1. */
void PE_SetPwm(int inverter, float u, float v, float w);
void PE_StartPwm(int inverter);

/* Pair n is An and Bn, which are the channels n and n + 8. Results and values are in PE-OS's scale for a range of 1. */
void PE_InitAdc(void);
void PE_Convert(int pair);
float PE_ReadAdc(int channel);
void PE_InitDac(void);
void PE_WriteDac(int channel, float value);

#endif
