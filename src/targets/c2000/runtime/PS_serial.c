/* What the serial ports share, and the SCI as a stream of bytes. Loopsmith's programs poll it, and use no interrupt. */
#include "PS_device.h"

#define FIFO_DEPTH (PS_F2803X ? 4 : 16)
#define EIGHT_BITS 0x07
#define PARITY_ON 0x20
#define PARITY_EVEN 0x40
#define BOTH_WAYS 0x03
#define OUT_OF_RESET 0x20
#define ERRORS_INTERRUPT 0x40
#define FIFO_INTERRUPTS 0x20
#define FIFO_LEVEL 0x1F

static Uint16 sciUnit = 1, sciControl = BOTH_WAYS;

static volatile struct SCI_REGS *sci(void)
{
#if PS_F2833X
    if (sciUnit != 1) {
        return sciUnit == 2 ? &ScibRegs : &ScicRegs;
    }
#endif
    return &SciaRegs;
}

void PS_SetLowSpeedClock(Uint16 divisor)
{
    EALLOW;
    SysCtrlRegs.LOSPCP.all = divisor / 2;
    EDIS;
}

void PS_InitSerialPin(Uint16 gpio, Uint16 mux)
{
    PS_SetPinFunction(gpio, mux, PS_PIN_ASYNCHRONOUS);
}

void PS_InitSci(Uint16 unit, Uint32 clocksPerBit, Uint16 parity)
{
    const Uint16 rate = (Uint16)(clocksPerBit / 8 - 1);

    sciUnit = unit;
    EALLOW;
    SysCtrlRegs.PCLKCR0.all |= sciUnit == 1 ? 0x0400U : sciUnit == 2 ? 0x0800U : 0x0020U;
    EDIS;
    sci()->SCICTL1.all = BOTH_WAYS;
    sci()->SCICCR.all = EIGHT_BITS | (parity ? PARITY_ON : 0) | (parity == PS_PARITY_EVEN ? PARITY_EVEN : 0);
    sci()->SCICTL2.all = 0;
    sci()->SCIHBAUD = rate >> 8;
    sci()->SCILBAUD = rate & 0xFF;
    sci()->SCIPRI.bit.FREE = 1;
    sci()->SCIFFTX.all = PS_FIFO_TX_EMPTIED;
    sci()->SCIFFRX.all = PS_FIFO_RX_EMPTIED;
    sci()->SCIFFCT.all = 0;
    sci()->SCICTL1.all = BOTH_WAYS | OUT_OF_RESET;
    sci()->SCIFFTX.all = PS_FIFO_TX_EMPTIED | PS_FIFO_RUNS;
    sci()->SCIFFRX.all = PS_FIFO_RX_EMPTIED | PS_FIFO_RUNS;
}

int16 PS_SciReadByte(void)
{
    if (sci()->SCIFFRX.bit.RXFFST > 0) {
        return (int16)(sci()->SCIRXBUF.all & 0xFF);
    }
    /* A break, as when the cable is pulled, stops the receiver until it is reset. Checksums find what was lost. */
    if (sci()->SCIRXST.bit.RXERROR) {
        sci()->SCICTL1.all = sciControl;
        sci()->SCICTL1.all = sciControl | OUT_OF_RESET;
    }
    if (sci()->SCIFFRX.bit.RXFFOVF) {
        sci()->SCIFFRX.bit.RXFFOVRCLR = 1;
    }
    return -1;
}

Uint16 PS_SciWriteByte(Uint16 byte)
{
    if (sci()->SCIFFTX.bit.TXFFST >= FIFO_DEPTH) {
        return 0;
    }
    sci()->SCITXBUF = byte;
    return 1;
}

static Uint16 interruptGroup(void)
{
    return sciUnit == 3 ? 8 : 9;
}

/* Also clears the flag, so that a byte still waiting raises it anew. */
static void interruptOnEachByte(void)
{
    sci()->SCIFFRX.all = (PS_FIFO_RX_EMPTIED & ~FIFO_LEVEL) | PS_FIFO_RUNS | FIFO_INTERRUPTS | 1;
}

void PS_SetSciVector(PS_Vector serve)
{
    PS_AttachInterrupt(interruptGroup(), 2 * sciUnit - 1, serve);
    PS_AttachInterrupt(interruptGroup(), 2 * sciUnit, serve);
    sciControl = BOTH_WAYS | ERRORS_INTERRUPT;
    sci()->SCICTL1.all = sciControl | OUT_OF_RESET;
    interruptOnEachByte();
}

void PS_InterruptWhenSciIsEmpty(void)
{
    sci()->SCIFFTX.all = PS_FIFO_TX_EMPTIED | PS_FIFO_RUNS | FIFO_INTERRUPTS;
}

void PS_ExitSciIntr(void)
{
    const Uint16 isSending = sci()->SCIFFTX.bit.TXFFST > 0;

    sci()->SCIFFTX.all = PS_FIFO_TX_EMPTIED | PS_FIFO_RUNS | (isSending ? FIFO_INTERRUPTS : 0);
    interruptOnEachByte();
    PS_ACKNOWLEDGE(interruptGroup());
}
