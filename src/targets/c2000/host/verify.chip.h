/* The CPU of the host model, and what a test may ask of the model. See verify.chip.c. */
#include <stdint.h>

#ifndef VERIFY_STORAGE
#define VERIFY_STORAGE extern
#endif

#define interrupt
typedef void (*PINT)(void);
VERIFY_STORAGE volatile struct PIE_VECT_TABLE { PINT vectors[128]; } PieVectTable;
VERIFY_STORAGE volatile uint16_t IER, IFR;
VERIFY_STORAGE uint16_t verify_masked;
/* Set while the F2833x's sequencer stands at the end of its sequence. */
VERIFY_STORAGE int verify_sequence_ended;
/* While it is set, every generator has the cause of a cycle-by-cycle trip. */
VERIFY_STORAGE int verify_cycle_trip;

#define EALLOW verify_allow(1)
#define EDIS verify_allow(0)
#define DINT (verify_masked = 1)
#define EINT (verify_masked = 0)
#define ERTM ((void)0)
#define __disable_interrupts() verify_mask()
#define __restore_interrupts(status) (verify_masked = (status))
#define PS_FACTORY_TRIM() verify_trim()
#define PS_STAY() verify_fail("the program halted", "")

/* The bits of the signal that each of these calls was last given, by unit. */
enum { VERIFY_PWM_A, VERIFY_PWM_B, VERIFY_PHASE, VERIFY_APWM, VERIFY_DAC, VERIFY_CALL_COUNT };
VERIFY_STORAGE uint32_t verify_handed[VERIFY_CALL_COUNT][8];
#define PS_TRACE(call, unit, input) verify_copy_bits(&verify_handed[VERIFY_##call][unit], &(input))
void verify_copy_bits(uint32_t *to, const void *from);

void verify_touch(const char *name, int isClocked);
void verify_allow(int allow);
uint16_t verify_mask(void);
void verify_trim(void);

/* Prints the fault and exits. */
void verify_fail(const char *fault, const char *subject);
void verify_equal(uint32_t actual, uint32_t expected, const char *name);
#define VERIFY_EQUAL(name, expected) verify_equal(name, expected, #name)

/* Acts on all writes so far, and checks that the firmware has left protection on. */
void verify_settle(void);
void verify_pie_interrupt(int group, int channel);
void verify_cpu_interrupt(int number);

/* Each of these plays the part of a peripheral. */
void verify_convert(int channel, int32_t code);
void verify_set_clock(uint32_t clocks);
void verify_encoder_event(int unit, int wasStrobe);
void verify_encoder_latch(int unit, int latch, uint32_t position);
/* 1 while software holds the generator stopped. */
int verify_pwm_stopped(int pwm);

/* Stands in a transmit buffer once the model has taken a write. */
#define VERIFY_UNWRITTEN 0x10000UL

/* See verify.chip.sci.c. */
void verify_act_on_sci(void);
int verify_pop_SCIRXBUF(void);
/* One character's time on the wire each way. Taking gives -1 while the line is idle. */
void verify_sci_give(int byte);
int verify_sci_take(void);
/* The line is held low, which stops the receiver. */
void verify_sci_break(void);
float verify_float_of(uint32_t bits);

/* See verify.chip.spi.c. A device is known by the state of the select pins, and a word by its place among that device's. */
void verify_act_on_spi(void);
int verify_pop_SPIRXBUF(void);
void verify_spi_bus(int unit, int enable);
void verify_spi_select_pin(int gpio);
/* SPICCR in reset, SPICTL and SPIBRR come first. Without a sync pin, give -1. */
void verify_spi_device(int select, int format, int control, int rate, int syncGpio, int syncLevel, int xint, int cycleStart);
enum { VERIFY_SPI_FIRST = 1, VERIFY_SPI_AFTER_SYNC = 2, VERIFY_SPI_AFTER_SIGNAL = 4 };
void verify_spi_word(int fixed, int dataMask, int flags);
void verify_spi_reply(int select, int at, uint32_t mask, uint32_t bits);
uint32_t verify_spi_sent(int select, int at);
/* Serves the SPI's interrupts until the bus is quiet. Finishing also lets each conversion end. */
void verify_spi_transfer(void);
void verify_spi_finish(void);
void verify_spi_at_rest(int select, int endsWithSync);
