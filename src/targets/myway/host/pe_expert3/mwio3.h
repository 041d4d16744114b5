/* Stands in for PE-OS on the PE-Expert3. It has only the calls that are known from programs for that platform. */
#ifndef VERIFY_STAND_IN
#define VERIFY_STAND_IN

#include "verify.log.h"

#define interrupt

void pev_init(int board);
void pev_inverter_init(int board, int inverter, int32_t hertz, int32_t dead_ns);
void pev_inverter_set_uvw(int board, int inverter, float u, float v, float w);
void pev_inverter_start_pwm(int board, int inverter);
void pev_inverter_stop_pwm(int board, int inverter);
void pev_inverter_set_syncint(int board, int32_t microseconds);
void pev_inverter_enable_up_int5(int board);
void int5_init_vector(void (*function)(void));
void int5_enable_int(void);
void pev_ad_set_range(int board, int group, float a, float b, float c, float d);
void pev_ad_start(int board, int group);
int pev_ad_in_st(int board, int group);
void pev_ad_in_grp(int board, int group, float *a, float *b, float *c, float *d);
uint32_t pev_pio_in(int board);
void pev_pio_out(int board, uint32_t word);
void led_out(uint32_t bits);

float mwsin(float x);
float mwcos(float x);
float mwarctan2(float y, float x);
float mwsqrt(float x);
void uvw2ab(float u, float v, float w, float *a, float *b);
void uv2ab(float u, float v, float *a, float *b);
void uw2ab(float u, float w, float *a, float *b);
void ab2uvw(float a, float b, float *u, float *v, float *w);
void ab2dq(float a, float b, float angle, float *d, float *q);
void dq2ab(float d, float q, float angle, float *a, float *b);

#endif
