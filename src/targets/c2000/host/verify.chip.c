/*
 * As much of a C2000 as firmware needs to start and to serve interrupts on a PC: protected registers, clock gates, flags
 * that clear on a write, and the interrupt controller. Counters and converters are not modelled; a test sets their results.
 */
#define VERIFY_STORAGE
#include "PS_device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Long enough for the runtime's delays to pass in a few hundred looks at the timer. */
#define CLOCKS_PER_LOOK 5000
#define ONE_SHOT 4
#define BOTH_LOW 0xA

static int isAllowed, isTrimmed, isClockSet;
static uint16_t blockedGroups;
static int isStopped[8];
static PINT allowedVectors[128];
static uint32_t allowedValues[256];

static volatile struct EPWM_REGS *const pwms[] = {
    &verify_EPwm1Regs, &verify_EPwm2Regs, &verify_EPwm3Regs, &verify_EPwm4Regs, &verify_EPwm5Regs, &verify_EPwm6Regs,
#if PS_F2803X
    &verify_EPwm7Regs,
#endif
};
static volatile struct ECAP_REGS *const captures[] = {
    &verify_ECap1Regs,
#if PS_F2833X
    &verify_ECap2Regs, &verify_ECap3Regs, &verify_ECap4Regs, &verify_ECap5Regs, &verify_ECap6Regs,
#endif
};
static volatile struct EQEP_REGS *const encoders[] = {
    &verify_EQep1Regs,
#if PS_F2833X
    &verify_EQep2Regs,
#endif
};

void verify_fail(const char *fault, const char *subject)
{
    fprintf(stderr, "error at the registers: %s%s\n", fault, subject);
    exit(1);
}

void verify_equal(uint32_t actual, uint32_t expected, const char *name)
{
    if (actual != expected) {
        fprintf(stderr, "error at the registers: %s is %lu, not %lu\n", name, (unsigned long)actual, (unsigned long)expected);
        exit(1);
    }
}

void verify_copy_bits(uint32_t *to, const void *from)
{
    memcpy(to, from, sizeof *to);
}

/* A register in which each 1 clears or sets a bit of another, and which itself reads as 0. */
#define CLEARS(strobe, flags) if ((strobe).all) { (flags).all &= ~(strobe).all; (strobe).all = 0; }
#define SETS(strobe, flags) if ((strobe).all) { (flags).all |= (strobe).all; (strobe).all = 0; }
#define PORT(port) SETS(verify_GpioDataRegs.port##SET, verify_GpioDataRegs.port##DAT) \
    CLEARS(verify_GpioDataRegs.port##CLEAR, verify_GpioDataRegs.port##DAT)

static int drivesPin(int pwm)
{
    const uint32_t mux = pwm == 7 ? verify_GpioCtrlRegs.GPBMUX1.all >> 16 : verify_GpioCtrlRegs.GPAMUX1.all >> 4 * (pwm - 1);

    return (mux & 3) == 1 || (mux >> 2 & 3) == 1;
}

static void actOnPwm(int pwm)
{
    volatile struct EPWM_REGS *regs = pwms[pwm - 1];

    if ((regs->TZCLR.all || regs->TZFRC.all) && !isAllowed) {
        verify_fail("a write without EALLOW to ", "TZCLR or TZFRC");
    }
    if ((regs->TZCLR.all | regs->TZFRC.all) & ONE_SHOT) {
        isStopped[pwm] = regs->TZFRC.all >> 2 & 1;
    }
    CLEARS(regs->TZCLR, regs->TZFLG)
    SETS(regs->TZFRC, regs->TZFLG)
    regs->TZFLG.bit.CBC |= verify_cycle_trip != 0;
    CLEARS(regs->ETCLR, regs->ETFLG)
    if (!verify_SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC && drivesPin(pwm) && !verify_pwm_stopped(pwm)) {
        verify_fail("a gate is free to turn on before the time bases run", "");
    }
}

static void actOnWrites(void)
{
    int unit;

    verify_SysCtrlRegs.PLLSTS.bit.PLLLOCKS = 1;
    blockedGroups &= (uint16_t)~verify_PieCtrlRegs.PIEACK.all;
    verify_PieCtrlRegs.PIEACK.all = 0;
    PORT(GPA)
    PORT(GPB)
#if PS_F2833X
    PORT(GPC)
    if (verify_AdcRegs.ADCTRL2.bit.RST_SEQ1) {
        verify_AdcRegs.ADCTRL2.bit.RST_SEQ1 = 0;
        verify_sequence_ended = 0;
    }
    if (verify_AdcRegs.ADCST.bit.INT_SEQ1_CLR) {
        verify_AdcRegs.ADCST.all = 0;
    }
#else
    PORT(AIO)
    CLEARS(verify_AdcRegs.ADCINTFLGCLR, verify_AdcRegs.ADCINTFLG)
#endif
    verify_act_on_sci();
    verify_act_on_spi();
    for (unit = 1; unit <= PS_PWM_COUNT; unit++) {
        actOnPwm(unit);
    }
    for (unit = 0; unit < PS_CAPTURE_COUNT; unit++) {
        CLEARS(captures[unit]->ECCLR, captures[unit]->ECFLG)
    }
    for (unit = 0; unit < PS_ENCODER_COUNT; unit++) {
        CLEARS(encoders[unit]->QCLR, encoders[unit]->QFLG)
    }
}

/* Whatever has changed since the last call was written under the protection that applied meanwhile. */
static void checkProtection(void)
{
    uint32_t *allowed = allowedValues;
    int id;

    allowedValues[0] |= verify_SysCtrlRegs.PLLSTS.bit.PLLLOCKS;
#define CHECK(block, name) \
    if (*allowed != verify_##block.name && !isAllowed) verify_fail("a write without EALLOW to ", #block "." #name); \
    *allowed++ = verify_##block.name;
    VERIFY_EACH_PROTECTED(CHECK)
    for (id = 0; id < 128; id++) {
        if (allowedVectors[id] != PieVectTable.vectors[id] && !isAllowed) {
            verify_fail("a write without EALLOW to ", "PieVectTable");
        }
        allowedVectors[id] = PieVectTable.vectors[id];
    }
}

void verify_touch(const char *name, int isClocked)
{
    if (!isClocked) {
        verify_fail("a use, with its clock off, of ", name);
    }
    if (!isClockSet && !verify_CpuTimer0Regs.TCR.bit.TSS) {
        verify_CpuTimer0Regs.TIM.all -= CLOCKS_PER_LOOK;
    }
    actOnWrites();
}

void verify_allow(int allow)
{
    actOnWrites();
    checkProtection();
    isAllowed = allow;
}

void verify_settle(void)
{
    if (isAllowed) {
        verify_fail("EALLOW was left on", "");
    }
    verify_allow(0);
}

uint16_t verify_mask(void)
{
    const uint16_t before = verify_masked;

    verify_masked = 1;
    return before;
}

void verify_trim(void)
{
    if (!isAllowed || !verify_SysCtrlRegs.PCLKCR0.bit.ADCENCLK) {
        verify_fail("the factory's trim needs EALLOW and the converter's clock", "");
    }
    isTrimmed = 1;
}

/* The CPU saves IER and clears the interrupt's own bit, and the return restores it. */
static void serve(int number, int vector)
{
    const uint16_t admitted = IER;

    if (verify_masked || !(IER >> (number - 1) & 1)) {
        verify_fail("the CPU does not admit an interrupt that a task needs", "");
    }
    verify_masked = 1;
    IER &= (uint16_t)~(1U << (number - 1));
    PieVectTable.vectors[vector]();
    verify_settle();
    IER = admitted;
    verify_masked = 0;
}

void verify_cpu_interrupt(int number)
{
    serve(number, number);
}

void verify_pie_interrupt(int group, int channel)
{
    const uint16_t everyGroup = 0x0FFF;
    const int isEnabled = (&verify_PieCtrlRegs.PIEIER1.all)[2 * (group - 1)] >> (channel - 1) & 1;

    if (!verify_PieCtrlRegs.PIECTRL.bit.ENPIE || !isEnabled) {
        verify_fail("the PIE does not admit an interrupt that a task needs", "");
    }
    /* All are blocked here, so that acknowledging another group shows. */
    blockedGroups = everyGroup;
    serve(group, 32 + 8 * (group - 1) + channel - 1);
    if (blockedGroups != (everyGroup ^ 1 << (group - 1))) {
        verify_fail("a task did not acknowledge its own PIE group, and that alone", "");
    }
}

/* The result goes to each slot that the firmware has given the channel. */
void verify_convert(int channel, int32_t code)
{
    int slot;
#if PS_F2833X
    const int isPowered = (verify_AdcRegs.ADCTRL3.all & 0xE0) == 0xE0;

    for (slot = 0; slot <= verify_AdcRegs.ADCMAXCONV.bit.MAX_CONV1; slot++) {
        if (((&verify_AdcRegs.ADCCHSELSEQ1.all)[slot / 4] >> 4 * (slot % 4) & 15) == channel) {
            (&verify_AdcMirror.ADCRESULT0)[slot] = (uint16_t)code;
        }
    }
#else
    const int isPowered = (verify_AdcRegs.ADCCTL1.all & 0x40E0) == 0x40E0;

    for (slot = 0; slot < 16; slot++) {
        if (((&verify_AdcRegs.ADCSOC0CTL.all)[slot] >> 6 & 15) == channel) {
            (&verify_AdcResult.ADCRESULT0)[slot] = (uint16_t)code;
        }
    }
#endif
    if (!isPowered || !isTrimmed) {
        verify_fail("the converter is not powered and trimmed", "");
    }
}

void verify_set_clock(uint32_t clocks)
{
    isClockSet = 1;
    verify_CpuTimer0Regs.TIM.all = ~clocks;
}

/* A recording holds the latched values and not the events, so an event is made up wherever a value changes. */
static uint32_t latched[2][4];
static int wasStrobeBefore[2];

static void flagLatch(int unit, int isStrobe)
{
    encoders[unit - 1]->QFLG.all |= isStrobe ? 0x0200 : 0x0400;
    /* The firmware sees each event before the next comes. */
    wasStrobeBefore[unit - 1] = PS_IsEncoderIntrStrobe((Uint16)unit);
    actOnWrites();
}

void verify_encoder_latch(int unit, int latch, uint32_t position)
{
    if (latched[unit - 1][latch] != position && encoders[unit - 1]->QEPCTL.bit.QPEN) {
        *(latch >= PS_FIRST_STROBE ? &encoders[unit - 1]->QPOSSLAT : &encoders[unit - 1]->QPOSILAT) = position;
        flagLatch(unit, latch >= PS_FIRST_STROBE);
    }
    latched[unit - 1][latch] = position;
}

void verify_encoder_event(int unit, int wasStrobe)
{
    if (wasStrobeBefore[unit - 1] != wasStrobe) {
        flagLatch(unit, wasStrobe);
    }
}

int verify_pwm_stopped(int pwm)
{
    return isStopped[pwm] && (pwms[pwm - 1]->TZCTL.all & 0xF) == BOTH_LOW;
}
