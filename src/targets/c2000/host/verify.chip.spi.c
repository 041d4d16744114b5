/*
 * The SPI and the devices on it. Each device is told the words that it should be sent, first those of start-up and then a
 * cycle that repeats. It checks each word and the pins around it, keeps the data bits, and gives the reply that a test has set.
 */
#include "PS_device.h"

#undef SPIRXBUF
#define DEPTH (PS_F2803X ? 4 : 16)
#define MOST_WORDS 1024

typedef struct {
    uint16_t fixed, dataMask, flags, sent, reply;
} Word;

typedef struct {
    int format, control, rate, syncGpio, syncLevel, xint;
    int count, cycleStart, at, hasSynced, hasSignalled, cycles;
    Word words[MOST_WORDS];
} Device;

static Device devices[16];
static Device *newest;
static int spiUnit, enableGpio, selectGpios[4], selectCount, wasReleased;
static uint16_t received[DEPTH];
static int receivedCount;

static volatile struct SPI_REGS *port(void)
{
#if PS_F2803X
    if (spiUnit == 2) return &verify_SpibRegs;
#endif
    return &verify_SpiaRegs;
}

static int levelOf(int gpio)
{
    const uint32_t bits = gpio < 32 ? verify_GpioDataRegs.GPADAT.all
#if PS_F2833X
        : gpio >= 64 ? verify_GpioDataRegs.GPCDAT.all
#endif
        : verify_GpioDataRegs.GPBDAT.all;

    return bits >> gpio % 32 & 1;
}

static int isSyncActive(const Device *device)
{
    return device->syncGpio >= 0 && levelOf(device->syncGpio) == device->syncLevel;
}

static void demand(int holds, const char *fault)
{
    if (!holds) verify_fail("an SPI device ", fault);
}

static void exchange(uint16_t buffer)
{
    Device *device = devices;
    Word *word;
    int k, bits;

    for (k = 0; k < selectCount; k++) device += levelOf(selectGpios[k]) << k;
    demand(device->at < device->count && !levelOf(enableGpio), "is sent a word while none is selected");
    demand(port()->SPICCR.all == (device->format | 0x80) && port()->SPICTL.all == device->control &&
            port()->SPIBRR == device->rate && port()->SPIFFTX.all >> 13 == 7, "has the wrong clock or word length");
    demand(receivedCount < DEPTH, "overflows the FIFO");
    bits = (device->format & 15) + 1;
    word = &device->words[device->at];
    word->sent = buffer >> (16 - bits);
    demand((word->sent & ~word->dataMask) == word->fixed, "is sent the wrong word");
    demand(wasReleased == !!(word->flags & VERIFY_SPI_FIRST), "is not enabled for exactly one command");
    demand(!isSyncActive(device) && (device->hasSynced || !(word->flags & VERIFY_SPI_AFTER_SYNC)), "has a wrong sync pin");
    demand(device->hasSignalled || !(word->flags & VERIFY_SPI_AFTER_SIGNAL), "is read before it has signalled");
    /* Above the word's own bits the register holds what was there before. */
    received[receivedCount++] = (uint16_t)(word->reply | 0xFFFFu << bits);
    wasReleased = device->hasSynced = device->hasSignalled = 0;
    if (++device->at == device->count && device->cycleStart < device->count) {
        device->at = device->cycleStart;
        device->cycles++;
    }
}

void verify_act_on_spi(void)
{
    int k;

    if (!spiUnit) return;
    wasReleased |= levelOf(enableGpio);
    for (k = 0; k < 16; k++) devices[k].hasSynced |= devices[k].count > 0 && isSyncActive(&devices[k]);
    if (port()->SPITXBUF != VERIFY_UNWRITTEN) exchange((uint16_t)port()->SPITXBUF);
    port()->SPITXBUF = VERIFY_UNWRITTEN;
    port()->SPIFFRX.bit.RXFFST = receivedCount;
}

int verify_pop_SPIRXBUF(void)
{
    int k;

    demand(receivedCount > 0, "is read with the FIFO empty");
    port()->SPIRXBUF[0] = received[0];
    for (k = 1; k < receivedCount; k++) received[k - 1] = received[k];
    receivedCount--;
    return 0;
}

void verify_spi_bus(int unit, int enable)
{
    spiUnit = unit;
    enableGpio = enable;
    port()->SPITXBUF = VERIFY_UNWRITTEN;
}

void verify_spi_select_pin(int gpio)
{
    selectGpios[selectCount++] = gpio;
}

void verify_spi_device(int select, int format, int control, int rate, int syncGpio, int syncLevel, int xint, int cycleStart)
{
    newest = &devices[select];
    newest->format = format;
    newest->control = control;
    newest->rate = rate;
    newest->syncGpio = syncGpio;
    newest->syncLevel = syncLevel;
    newest->xint = xint;
    newest->cycleStart = cycleStart;
}

void verify_spi_word(int fixed, int dataMask, int flags)
{
    const Word word = { (uint16_t)fixed, (uint16_t)dataMask, (uint16_t)flags, 0, 0xFFFF };

    demand(newest->count < MOST_WORDS, "has more words than the model holds");
    newest->words[newest->count++] = word;
}

void verify_spi_reply(int select, int at, uint32_t mask, uint32_t bits)
{
    Word *word = &devices[select].words[at];

    word->reply = (uint16_t)((word->reply & ~mask) | (bits & mask));
}

uint32_t verify_spi_sent(int select, int at)
{
    return devices[select].words[at].sent;
}

void verify_spi_transfer(void)
{
    for (verify_settle(); receivedCount > 0; verify_settle()) {
        demand(port()->SPIFFRX.bit.RXFFIENA && receivedCount == port()->SPIFFRX.bit.RXFFIL, "would raise no interrupt");
        verify_pie_interrupt(6, 2 * spiUnit - 1);
    }
}

/* A device signals when the next word awaits that, and the commands or the sync pin before it have started a conversion. */
static Device *converting(void)
{
    Device *device;

    for (device = devices; device < devices + 16; device++) {
        const int flags = device->at < device->count ? device->words[device->at].flags : 0;

        if (flags & VERIFY_SPI_AFTER_SIGNAL && !device->hasSignalled &&
                (device->hasSynced || !(flags & VERIFY_SPI_AFTER_SYNC))) {
            return device;
        }
    }
    return 0;
}

void verify_spi_finish(void)
{
    Device *device;

    for (verify_spi_transfer(); (device = converting()); verify_spi_transfer()) {
        device->hasSignalled = 1;
        verify_pie_interrupt(device->xint <= 2 ? 1 : 12, device->xint <= 2 ? device->xint + 3 : device->xint - 2);
    }
    demand(levelOf(enableGpio), "is left enabled");
}

void verify_spi_at_rest(int select, int endsWithSync)
{
    const Device *device = &devices[select];

    demand(device->at == device->cycleStart, "is left with words unsent");
    demand(isSyncActive(device) == (endsWithSync && device->cycles > 0), "is left with a wrong sync pin");
}
