/* The FIFOs of whichever SCI has its clock. A test plays the wire. */
#include "PS_device.h"

#undef SCIRXBUF
#define DEPTH (PS_F2803X ? 4 : 16)

typedef struct {
    uint16_t bytes[DEPTH];
    int first, count;
} Fifo;

static Fifo sent, received;
static int hasStarted;

static volatile struct SCI_REGS *port(void)
{
#if PS_F2833X
    if (verify_SysCtrlRegs.PCLKCR0.bit.SCIBENCLK) return &verify_ScibRegs;
    if (verify_SysCtrlRegs.PCLKCR0.bit.SCICENCLK) return &verify_ScicRegs;
#endif
    return &verify_SciaRegs;
}

static void push(Fifo *fifo, uint16_t byte)
{
    fifo->bytes[(fifo->first + fifo->count++) % DEPTH] = byte;
}

static uint16_t pop(Fifo *fifo)
{
    const uint16_t byte = fifo->bytes[fifo->first];

    fifo->first = (fifo->first + 1) % DEPTH;
    fifo->count--;
    return byte;
}

static int isRunning(void)
{
    return (port()->SCICTL1.all & 0x23) == 0x23 && port()->SCIFFTX.all >> 13 == 7 && port()->SCIFFRX.bit.RXFIFORESET;
}

void verify_act_on_sci(void)
{
    volatile struct SCI_REGS *regs = port();

    if (!hasStarted && !regs->SCICTL1.all) return;
    if (hasStarted && regs->SCITXBUF != VERIFY_UNWRITTEN) {
        if (sent.count == DEPTH || !isRunning()) verify_fail("a byte was written that the SCI cannot take", "");
        push(&sent, regs->SCITXBUF & 0xFF);
    }
    hasStarted = 1;
    regs->SCITXBUF = VERIFY_UNWRITTEN;
    if (!regs->SCICTL1.bit.SWRESET) regs->SCIRXST.all = 0;
    if (regs->SCIFFRX.bit.RXFFOVRCLR) regs->SCIFFRX.all &= 0x3FFF;
    regs->SCIFFTX.bit.TXFFST = sent.count;
    regs->SCIFFRX.bit.RXFFST = received.count;
}

int verify_pop_SCIRXBUF(void)
{
    if (received.count == 0) verify_fail("a read from the SCI's empty FIFO", "");
    port()->SCIRXBUF[0].all = pop(&received);
    return 0;
}

void verify_sci_give(int byte)
{
    verify_act_on_sci();
    if (!isRunning() || port()->SCIRXST.bit.RXERROR) return;
    if (received.count == DEPTH) {
        port()->SCIFFRX.bit.RXFFOVF = 1;
        pop(&received);
    }
    push(&received, (uint16_t)byte);
}

int verify_sci_take(void)
{
    verify_act_on_sci();
    return sent.count > 0 ? pop(&sent) : -1;
}

void verify_sci_break(void)
{
    port()->SCIRXST.bit.RXERROR = 1;
}

float verify_float_of(uint32_t bits)
{
    union { uint32_t bits; float real; } word;

    word.bits = bits;
    return word.real;
}
