#include "mwio.h"

/* The interrupt whose flag is set. */
static const verify_Entry *verify_flagged;
static int verify_is_acknowledged;
static int verify_pair;
static int verify_polls_left = -1;

int verify_admit(const verify_Entry *attached)
{
    const int is_carrier = verify_is(attached, "inverter#_init_up_vector");
    if (is_carrier || verify_is(attached, "timer#_init_vector")) verify_flagged = attached;
    verify_is_acknowledged = 0;
    return !is_carrier || VERIFY_MADE("inverter#_enable_up_int", attached->numbers[0]);
}

void int_ack(void) { verify_is_acknowledged = 1; }

void verify_clear_flag(const char *vector, int unit)
{
    verify_demand(verify_is_acknowledged, "an interrupt must begin with int_ack");
    if (verify_flagged == verify_find(VERIFY_KEY(vector, unit))) verify_flagged = 0;
}

void verify_settle(void) { verify_demand(!verify_flagged, "an interrupt leaves its flag set"); }

void system_init(void) { VERIFY_RECORD("system_init", 0); }

void verify_inverter_init(int inverter, int32_t hertz, int32_t dead_ns)
{
    VERIFY_AFTER("system_init", 0);
    verify_demand(hertz >= 1145 && dead_ns >= 0 && dead_ns <= 24000, "an inverter's settings are out of range");
    VERIFY_RECORD("inverter#_init", inverter, hertz, dead_ns);
}

void verify_inverter_enable(int inverter)
{
    VERIFY_AFTER("inverter#_init", inverter);
    VERIFY_AFTER("inverter#_init_up_vector", inverter);
    VERIFY_RECORD("inverter#_enable_up_int", inverter);
}

void ad_init(int mode)
{
    VERIFY_AFTER("system_init", 0);
    VERIFY_RECORD("ad_init", mode);
}

void ad_set_range(int pair, float a, float b)
{
    VERIFY_AFTER("ad_init", SINGLE_SCAN);
    VERIFY_RECORD("ad_set_range", pair, a, b);
}

void ad_start(int sequence, int pair)
{
    VERIFY_AFTER("ad_set_range", pair, 1, 1);
    verify_demand(sequence == 1, "only sequence 1 is modelled");
    verify_pair = pair;
    verify_polls_left = 2;
}

int ad_in_st(void) { return verify_polls_left > 0 && --verify_polls_left > 0; }

/* The true scale is unknown. This one matches the stand-in for PE_HookAdcVolts. */
void ad_in(int sequence, int slot, float *a, float *b)
{
    verify_demand(sequence == 1 && slot == 0 && verify_polls_left == 0, "a result is read before its conversion ends");
    verify_polls_left = -1;
    *a = (float)(VERIFY_CELL("code", verify_pair) / 2048 - 1);
    *b = (float)(VERIFY_CELL("code", verify_pair + 8) / 2048 - 1);
}

void pro_da_init(void)
{
    VERIFY_AFTER("system_init", 0);
    VERIFY_RECORD("pro_da_init", 0);
}

void pro_da_set_range(int channel, float range)
{
    VERIFY_AFTER("pro_da_init", 0);
    VERIFY_RECORD("pro_da_set_range", channel, range);
}

void pro_da_out(int channel, float value)
{
    VERIFY_AFTER("pro_da_set_range", channel, 1);
    VERIFY_CELL("dac", channel) = value;
}
