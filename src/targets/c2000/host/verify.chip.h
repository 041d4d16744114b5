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

#define EALLOW verify_allow(1)
#define EDIS verify_allow(0)
#define DINT (verify_masked = 1)
#define EINT (verify_masked = 0)
#define ERTM ((void)0)
#define __disable_interrupts() verify_mask()
#define __restore_interrupts(status) (verify_masked = (status))
#define PS_FACTORY_TRIM() verify_trim()
#define PS_STAY() verify_fail("the program halted", "")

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

/* The serial ports: see verify.chip.sci.c. */
void verify_act_on_sci(void);
int verify_pop_SCIRXBUF(void);
/* One character's time on the wire each way. Taking gives -1 while the line is idle. */
void verify_sci_give(int byte);
int verify_sci_take(void);
/* The line is held low, which stops the receiver. */
void verify_sci_break(void);
float verify_float_of(uint32_t bits);
