/* Stands in for PE-OS on the PE-Pro/F28335. It has only the calls that are known from programs for that board. */
#ifndef VERIFY_STAND_IN
#define VERIFY_STAND_IN

#include "verify.log.h"

typedef float FLOAT32;
enum { SINGLE_SCAN = 1 };
enum { DA_CH_0, DA_CH_1, DA_CH_2, DA_CH_3 };

void system_init(void);
void int_ack(void);
void ad_init(int mode);
void ad_set_range(int pair, float a, float b);
void ad_start(int sequence, int pair);
int ad_in_st(void);
void ad_in(int sequence, int slot, float *a, float *b);
void pro_da_init(void);
void pro_da_set_range(int channel, float range);
void pro_da_out(int channel, float value);

void verify_inverter_init(int inverter, int32_t hertz, int32_t dead_ns);
void verify_inverter_enable(int inverter);
void verify_clear_flag(const char *vector, int unit);

#define VERIFY_INVERTER(n) verify_find(VERIFY_KEY("inverter#_init", n))
#define inverter0_init(hertz, dead_ns) verify_inverter_init(0, hertz, dead_ns)
#define inverter1_init(hertz, dead_ns) verify_inverter_init(1, hertz, dead_ns)
#define inverter0_set_uvw(u, v, w) verify_set_commands(VERIFY_INVERTER(0), u, v, w)
#define inverter1_set_uvw(u, v, w) verify_set_commands(VERIFY_INVERTER(1), u, v, w)
#define inverter0_start_pwm() verify_set_running(VERIFY_INVERTER(0), 1)
#define inverter1_start_pwm() verify_set_running(VERIFY_INVERTER(1), 1)
#define inverter0_init_up_vector(function) VERIFY_ATTACH(function, "inverter#_init_up_vector", 0)
#define inverter1_init_up_vector(function) VERIFY_ATTACH(function, "inverter#_init_up_vector", 1)
#define inverter0_enable_up_int() verify_inverter_enable(0)
#define inverter1_enable_up_int() verify_inverter_enable(1)
#define inverter0_clear_up_flag() verify_clear_flag("inverter#_init_up_vector", 0)
#define inverter1_clear_up_flag() verify_clear_flag("inverter#_init_up_vector", 1)
#define timer0_clear_int_flag() verify_clear_flag("timer#_init_vector", 0)
#define timer1_clear_int_flag() verify_clear_flag("timer#_init_vector", 1)

#endif
