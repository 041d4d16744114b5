/* The analogue comparators of the F2803x, each with its 10-bit DAC. */
#include "PS_device.h"

#if PS_F2803X

#define DAC_FULL_SCALE 1023
#define MUX_ANALOGUE 2

static PS_Scale dacs[3];

static volatile struct COMP_REGS *registersOf(Uint16 unit)
{
    return unit == 1 ? &Comp1Regs : unit == 2 ? &Comp2Regs : &Comp3Regs;
}

void PS_InitComparator(Uint16 unit, Uint16 usePinB, Uint16 invert, Uint16 dacCode)
{
    volatile struct COMP_REGS *regs;

    PS_SetPinFunction(PS_AIO(2 * unit), MUX_ANALOGUE, PS_PIN_INPUT);
    if (usePinB) {
        PS_SetPinFunction(PS_AIO(8 + 2 * unit), MUX_ANALOGUE, PS_PIN_INPUT);
    }
    PS_InitScale(&dacs[unit - 1], DAC_FULL_SCALE);
    EALLOW;
    /* The comparators use the converter's band gap. */
    SysCtrlRegs.PCLKCR0.bit.ADCENCLK = 1;
    SysCtrlRegs.PCLKCR3.all |= 1U << (unit - 1);
    AdcRegs.ADCCTL1.bit.ADCBGPWD = 1;
    regs = registersOf(unit);
    regs->COMPCTL.all = 0;
    regs->COMPCTL.bit.COMPSOURCE = usePinB != 0;
    regs->COMPCTL.bit.CMPINV = invert != 0;
    regs->COMPCTL.bit.COMPDACEN = 1;
    regs->DACVAL.all = dacCode;
    EDIS;
    PS_DelayMs(1);
}

void PS_InitComparatorOut(Uint16 unit, Uint16 gpio)
{
    PS_SetPinFunction(gpio, unit == 2 && gpio == 34 ? 1 : 3, PS_PIN_OUTPUT);
}

void PS_SetComparatorDacRangeIq(Uint16 unit, int32 low, int32 high)
{
    PS_SetScaleIq(&dacs[unit - 1], low, high);
}

void PS_SetComparatorDacIq(Uint16 unit, int32 input)
{
    PS_TRACE(DAC, unit, input);
    registersOf(unit)->DACVAL.all = (Uint16)PS_CountsIq(&dacs[unit - 1], input, 0);
}

#if PS_FLOAT
void PS_SetComparatorDacPeakOffset(Uint16 unit, float peakToPeak, float offset, float inversePeakToPeak)
{
    (void)peakToPeak;
    PS_SetScale(&dacs[unit - 1], offset, inversePeakToPeak);
}

void PS_SetComparatorDac(Uint16 unit, float input)
{
    PS_TRACE(DAC, unit, input);
    registersOf(unit)->DACVAL.all = (Uint16)PS_Counts(&dacs[unit - 1], input, 0);
}
#endif

#endif
