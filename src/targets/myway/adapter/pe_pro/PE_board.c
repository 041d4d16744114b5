/* Every call of PE-OS is in this file. They follow programs for the PE-Pro/F28335: compare them with your PE-OS manual. */
#define DAC_ENABLE
#include "mwio.h"
#include "pro_f28335.h"
#include "pro_f28335.c"

#include "PE_board.h"

static PE_Task PE_carrierTasks[2];
static PE_Task PE_timerTasks[2];
static FLOAT32 PE_results[16];

#ifndef VERIFY_STAND_IN
#pragma INTERRUPT(PE_OnCarrier0)
#pragma INTERRUPT(PE_OnCarrier1)
#pragma INTERRUPT(PE_OnTimer0)
#pragma INTERRUPT(PE_OnTimer1)
#endif

void PE_OnCarrier0(void) { int_ack(); PE_carrierTasks[0](); inverter0_clear_up_flag(); }
void PE_OnCarrier1(void) { int_ack(); PE_carrierTasks[1](); inverter1_clear_up_flag(); }
void PE_OnTimer0(void) { int_ack(); PE_timerTasks[0](); timer0_clear_int_flag(); }
void PE_OnTimer1(void) { int_ack(); PE_timerTasks[1](); timer1_clear_int_flag(); }

void PE_Init(void) { int_disable(); system_init(); watch_init(); }
void PE_EnableInterrupts(void) { int_enable(); }
void PE_DisableInterrupts(void) { int_disable(); }
void PE_Wait(int32_t microseconds) { wait(microseconds); }
void PE_Watch(void) { watch_data(); }

void PE_AttachTimer(int timer, int32_t microseconds, PE_Task task)
{
    PE_timerTasks[timer] = task;
    if (timer == 0) {
        timer0_init(microseconds); timer0_init_vector(PE_OnTimer0); timer0_start(); timer0_enable_int();
    } else {
        timer1_init(microseconds); timer1_init_vector(PE_OnTimer1); timer1_start(); timer1_enable_int();
    }
}

void PE_AttachCarrier(int inverter, PE_Task task)
{
    PE_carrierTasks[inverter] = task;
    if (inverter == 0) {
        inverter0_init_up_vector(PE_OnCarrier0); inverter0_enable_up_int();
    } else {
        inverter1_init_up_vector(PE_OnCarrier1); inverter1_enable_up_int();
    }
}

void PE_InitPwm(int inverter, int32_t hertz, int32_t dead_ns)
{
    if (inverter == 0) inverter0_init(hertz, dead_ns);
    else inverter1_init(hertz, dead_ns);
}

void PE_SetPwm(int inverter, float u, float v, float w)
{
    if (inverter == 0) inverter0_set_uvw(u, v, w);
    else inverter1_set_uvw(u, v, w);
}

void PE_StartPwm(int inverter)
{
    if (inverter == 0) inverter0_start_pwm();
    else inverter1_start_pwm();
}

void PE_InitAdc(void)
{
    int pair;
    ad_init(SINGLE_SCAN);
    for (pair = 0; pair < 8; pair++) {
        ad_set_range(pair, 1.0f, 1.0f);
        PE_results[pair] = PE_results[pair + 8] = 0;
    }
}

void PE_Convert(int pair)
{
    ad_start(1, pair);
    while (ad_in_st() != 0) {}
    ad_in(1, 0, &PE_results[pair], &PE_results[pair + 8]);
}

float PE_ReadAdc(int channel) { return PE_results[channel]; }

static const int PE_dacChannels[4] = {DA_CH_0, DA_CH_1, DA_CH_2, DA_CH_3};

void PE_InitDac(void)
{
    int channel;
    pro_da_init();
    for (channel = 0; channel < 4; channel++) pro_da_set_range(PE_dacChannels[channel], 1.0f);
}

void PE_WriteDac(int channel, float value) { pro_da_out(PE_dacChannels[channel], value); }
