#include <stdbool.h>
#include "mwio3.h"
#include "verify.math.h"

#define VERIFY_INVERTER verify_find(VERIFY_KEY("pev_inverter_init", board, inverter))
/* Half the codes of the simulation's converter. */
#define VERIFY_MIDDLE 8388608.0f

int verify_admit(const verify_Entry *attached)
{
    return !verify_is(attached, "int5_init_vector") || VERIFY_MADE("int5_enable_int", 0);
}

/* No known program acknowledges an interrupt on this platform. */
void verify_settle(void) {}

void pev_init(int board) { VERIFY_RECORD("pev_init", board); }

void pev_inverter_init(int board, int inverter, int32_t hertz, int32_t dead_ns)
{
    VERIFY_AFTER("pev_init", board);
    VERIFY_RECORD("pev_inverter_init", board, inverter, hertz, dead_ns);
}

void pev_inverter_set_uvw(int board, int inverter, float u, float v, float w) { verify_set_commands(VERIFY_INVERTER, u, v, w); }
void pev_inverter_start_pwm(int board, int inverter) { verify_set_running(VERIFY_INVERTER, 1); }
void pev_inverter_stop_pwm(int board, int inverter) { verify_set_running(VERIFY_INVERTER, 0); }

void pev_inverter_set_syncint(int board, int32_t microseconds)
{
    VERIFY_AFTER("pev_inverter_init", board, 0);
    VERIFY_RECORD("pev_inverter_set_syncint", board, microseconds);
}

void pev_inverter_enable_up_int5(int board)
{
    VERIFY_AFTER("pev_inverter_set_syncint", board, 0);
    VERIFY_RECORD("pev_inverter_enable_up_int5", board);
}

void int5_init_vector(void (*function)(void)) { VERIFY_ATTACH(function, "int5_init_vector", 0); }

void int5_enable_int(void)
{
    VERIFY_AFTER("int5_init_vector", 0);
    VERIFY_RECORD("int5_enable_int", 0);
}

void pev_ad_set_range(int board, int group, float a, float b, float c, float d)
{
    VERIFY_AFTER("pev_init", board);
    VERIFY_RECORD("pev_ad_set_range", board, group, a, b, c, d);
}

/* A conversion goes from 3 to 1, where it has ended, and reading it leaves 0. */
void pev_ad_start(int board, int group)
{
    VERIFY_AFTER("pev_ad_set_range", board, group);
    VERIFY_CELL("conversion", board, group) = 3;
}

int pev_ad_in_st(int board, int group)
{
    double *left = &VERIFY_CELL("conversion", board, group);
    if (*left > 1) *left -= 1;
    return *left > 1;
}

void pev_ad_in_grp(int board, int group, float *a, float *b, float *c, float *d)
{
    float *const results[] = {a, b, c, d};
    verify_demand(VERIFY_CELL("conversion", board, group) == 1, "a result is read before its conversion ends");
    VERIFY_CELL("conversion", board, group) = 0;
    const double *ranges = verify_find(VERIFY_KEY("pev_ad_set_range", board, group))->numbers + 2;
    for (int k = 0; k < 4; k++) {
        *results[k] = (float)(VERIFY_CELL("code", board, 4 * group + k) - VERIFY_MIDDLE) * ((float)ranges[k] / VERIFY_MIDDLE);
    }
}

uint32_t pev_pio_in(int board)
{
    uint32_t word = 0;
    VERIFY_AFTER("pev_init", board);
    for (int k = 0; k < 16; k++) word |= (uint32_t)VERIFY_CELL("input", board, k) << k;
    return word;
}

void pev_pio_out(int board, uint32_t word)
{
    VERIFY_AFTER("pev_init", board);
    for (int k = 0; k < 16; k++) VERIFY_CELL("output", board, k) = word >> k & 1;
}

void led_out(uint32_t bits)
{
    for (int k = 0; k < 4; k++) VERIFY_CELL("led", k) = bits >> k & 1;
}

float mwsin(float x) { return f32_sin(x); }
float mwcos(float x) { return f32_cos(x); }
float mwarctan2(float y, float x) { return f32_atan2(y, x); }
float mwsqrt(float x) { return f32_sqrt(x); }

#define VERIFY_PAIR(first, second, kernel, ...) *first = kernel(0, __VA_ARGS__), *second = kernel(1, __VA_ARGS__)

void uvw2ab(float u, float v, float w, float *a, float *b) { VERIFY_PAIR(a, b, f32_abc_to_alphabeta, u, v, w); }
void uv2ab(float u, float v, float *a, float *b) { VERIFY_PAIR(a, b, f32_ab_to_alphabeta, u, v); }
void uw2ab(float u, float w, float *a, float *b) { VERIFY_PAIR(a, b, f32_ac_to_alphabeta, u, w); }
void ab2dq(float a, float b, float angle, float *d, float *q) { VERIFY_PAIR(d, q, f32_alphabeta_to_dq, a, b, angle); }
void dq2ab(float d, float q, float angle, float *a, float *b) { VERIFY_PAIR(a, b, f32_dq_to_alphabeta, d, q, angle); }

void ab2uvw(float a, float b, float *u, float *v, float *w)
{
    VERIFY_PAIR(u, v, f32_alphabeta_to_abc, a, b);
    *w = f32_alphabeta_to_abc(2, a, b);
}
