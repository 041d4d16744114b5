/* Every call of PE-OS is in this file. They follow programs for the PE-Expert3: compare them with your PE-OS manual. */
#include "mwio3.h"

#include "PE_board.h"

#define PE_BOARDS 16

static PE_Task PE_carrierTask;
static PE_Task PE_timerTasks[2];
static float PE_results[PE_BOARDS][8];
static uint32_t PE_outputs[PE_BOARDS];

interrupt void PE_OnCarrier(void) { PE_carrierTask(); }
interrupt void PE_OnTimer0(void) { PE_timerTasks[0](); }
interrupt void PE_OnTimer1(void) { PE_timerTasks[1](); }

void PE_Init(void) { int_disable(); watch_init(); }
void PE_InitBoard(int board) { pev_init(board); PE_outputs[board] = 0; }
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

void PE_AttachCarrier(int board, PE_Task task)
{
    PE_carrierTask = task;
    pev_inverter_set_syncint(board, 0);
    int5_init_vector(PE_OnCarrier);
    pev_inverter_enable_up_int5(board);
    int5_enable_int();
}

/* That the dead time is in ns is inferred from one program: measure it. */
void PE_InitPwm(int board, int inverter, int32_t hertz, int32_t dead_ns) { pev_inverter_init(board, inverter, hertz, dead_ns); }
void PE_SetPwm(int board, int inverter, float u, float v, float w) { pev_inverter_set_uvw(board, inverter, u, v, w); }
void PE_StartPwm(int board, int inverter) { pev_inverter_start_pwm(board, inverter); }
void PE_StopPwm(int board, int inverter) { pev_inverter_stop_pwm(board, inverter); }

void PE_InitAdc(int board, int group, float a, float b, float c, float d) { pev_ad_set_range(board, group, a, b, c, d); }

void PE_Convert(int board, int group)
{
    float *results = &PE_results[board][4 * group];
    pev_ad_start(board, group);
    while (pev_ad_in_st(board, group) != 0) {}
    pev_ad_in_grp(board, group, &results[0], &results[1], &results[2], &results[3]);
}

float PE_ReadAdc(int board, int channel) { return PE_results[board][channel]; }

/* Bit n is taken to be channel n, and 1 to be high. */
static uint32_t PE_WithBit(uint32_t word, int bit, bool set) { return (word & ~((uint32_t)1 << bit)) | (uint32_t)set << bit; }
bool PE_ReadInput(int board, int channel) { return (pev_pio_in(board) >> channel & 1) != 0; }

void PE_WriteOutput(int board, int channel, bool high)
{
    PE_outputs[board] = PE_WithBit(PE_outputs[board], channel, high);
    pev_pio_out(board, PE_outputs[board]);
}

#if PE_VIEW >= 9
static uint32_t PE_leds = 0;
void PE_WriteLed(int led, bool on) { PE_leds = PE_WithBit(PE_leds, led, on); led_out(PE_leds); }
#endif

float PE_MathSin(float x) { return mwsin(x); }
float PE_MathCos(float x) { return mwcos(x); }
float PE_MathSqrt(float x) { return mwsqrt(x); }
/* Whether the library's angles run from 0 or from -pi is unknown, so both are taken. */
float PE_MathAtan2(float y, float x) { const float angle = mwarctan2(y, x); return y < 0 && angle > 0 ? angle - 6.2831855f : angle; }
float PE_MathUvwToAb(int32_t k, float u, float v, float w) { float r[2]; uvw2ab(u, v, w, &r[0], &r[1]); return r[k]; }
float PE_MathUvToAb(int32_t k, float u, float v) { float r[2]; uv2ab(u, v, &r[0], &r[1]); return r[k]; }
float PE_MathUwToAb(int32_t k, float u, float w) { float r[2]; uw2ab(u, w, &r[0], &r[1]); return r[k]; }
float PE_MathAbToUvw(int32_t k, float a, float b) { float r[3]; ab2uvw(a, b, &r[0], &r[1], &r[2]); return r[k]; }
float PE_MathAbToDq(int32_t k, float a, float b, float angle) { float r[2]; ab2dq(a, b, angle, &r[0], &r[1]); return r[k]; }
float PE_MathDqToAb(int32_t k, float d, float q, float angle) { float r[2]; dq2ab(d, q, angle, &r[0], &r[1]); return r[k]; }

volatile int PE_libraryFault = 0;

/* The tolerance passes a coarse table, and catches another convention. */
static void PE_Expect(int test, float actual, float wanted)
{
    if (actual > wanted - 0.02f && actual < wanted + 0.02f) return;
    PE_libraryFault = test;
    for (;;) {}
}

void PE_CheckLibrary(void)
{
    PE_Expect(1, PE_MathSin(-6.0f), 0.2794f);
    PE_Expect(2, PE_MathSin(4.0f), -0.7568f);
    PE_Expect(3, PE_MathCos(-4.0f), -0.6536f);
    PE_Expect(4, PE_MathCos(6.0f), 0.9602f);
    PE_Expect(5, PE_MathAtan2(-1.0f, -2.0f), -2.6779f);
    PE_Expect(6, PE_MathSqrt(2.0f), 1.4142f);
    PE_Expect(7, PE_MathUvwToAb(0, 1.0f, 2.0f, 4.0f), -1.6330f);
    PE_Expect(8, PE_MathUvwToAb(1, 1.0f, 2.0f, 4.0f), -1.4142f);
    PE_Expect(9, PE_MathUvToAb(0, 1.0f, 2.0f), 1.2247f);
    PE_Expect(10, PE_MathUvToAb(1, 1.0f, 2.0f), 3.5355f);
    PE_Expect(11, PE_MathUwToAb(0, 1.0f, 2.0f), 1.2247f);
    PE_Expect(12, PE_MathUwToAb(1, 1.0f, 2.0f), -3.5355f);
    PE_Expect(13, PE_MathAbToUvw(0, 1.0f, 2.0f), 0.8165f);
    PE_Expect(14, PE_MathAbToUvw(1, 1.0f, 2.0f), 1.0060f);
    PE_Expect(15, PE_MathAbToUvw(2, 1.0f, 2.0f), -1.8225f);
    PE_Expect(16, PE_MathAbToDq(0, 1.0f, 2.0f, -4.0f), 0.8600f);
    PE_Expect(17, PE_MathAbToDq(1, 1.0f, 2.0f, -4.0f), -2.0641f);
    PE_Expect(18, PE_MathDqToAb(0, 1.0f, 2.0f, -4.0f), -2.1672f);
    PE_Expect(19, PE_MathDqToAb(1, 1.0f, 2.0f, -4.0f), -0.5505f);
}
