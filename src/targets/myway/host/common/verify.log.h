/* The record of a program's calls, and the few values that a board holds. An entry is a name with some numbers. */
#ifndef VERIFY_LOG_H
#define VERIFY_LOG_H

#include <stdint.h>

typedef struct {
    const char *name;
    int count;
    double numbers[6];
    double value;
    void (*vector)(void);
} verify_Entry;

/* The first entry that starts with these numbers. `verify_enter` adds one if there is none. */
verify_Entry *verify_find(const char *name, int count, const double *numbers);
verify_Entry *verify_enter(const char *name, int count, const double *numbers);
void verify_demand(int holds, const char *rule);
void verify_raise(const verify_Entry *attached);

#define VERIFY_KEY(name, ...) name, (int)(sizeof((double[]){__VA_ARGS__}) / sizeof(double)), (double[]){__VA_ARGS__}
#define VERIFY_MADE(...) (verify_find(VERIFY_KEY(__VA_ARGS__)) != 0)
#define VERIFY_CELL(...) verify_enter(VERIFY_KEY(__VA_ARGS__))->value
#define VERIFY_EQUAL(actual, wanted) verify_demand((actual) == (wanted), "start-up must leave " #actual " at " #wanted)
#define VERIFY_AFTER(...) verify_demand(VERIFY_MADE(__VA_ARGS__), "a call comes before " #__VA_ARGS__)
#define VERIFY_QUIET() verify_demand(VERIFY_CELL("masked", 0) != 0, "start-up calls need interrupts off")
#define VERIFY_RECORD(...) (VERIFY_QUIET(), (void)verify_enter(VERIFY_KEY(__VA_ARGS__)))
#define VERIFY_ATTACH(function, ...) (VERIFY_QUIET(), verify_enter(VERIFY_KEY(__VA_ARGS__))->vector = (function))
#define VERIFY_RAISE(...) verify_raise(verify_find(VERIFY_KEY(__VA_ARGS__)))

#define verify_set_clock(counts) (VERIFY_CELL("clock", 0) = (uint32_t)(counts))
/* What a board must have seen by the end of a task. */
void verify_settle(void);
/* Each board says whether the interrupt is enabled, and notes what it must be told in return. */
int verify_admit(const verify_Entry *attached);

/* The calls that both boards have. */
void int_disable(void);
void int_enable(void);
void verify_wait(int32_t microseconds);
void watch_init(void);
void watch_data(void);
void verify_timer_step(const char *name, int timer);

/* The C library has a `wait` of its own. */
#define wait(microseconds) verify_wait(microseconds)
#define timer0_init(microseconds) VERIFY_RECORD("timer#_init", 0, microseconds)
#define timer1_init(microseconds) VERIFY_RECORD("timer#_init", 1, microseconds)
#define timer0_init_vector(function) VERIFY_ATTACH(function, "timer#_init_vector", 0)
#define timer1_init_vector(function) VERIFY_ATTACH(function, "timer#_init_vector", 1)
#define timer0_start() verify_timer_step("timer#_start", 0)
#define timer1_start() verify_timer_step("timer#_start", 1)
#define timer0_enable_int() verify_timer_step("timer#_enable_int", 0)
#define timer1_enable_int() verify_timer_step("timer#_enable_int", 1)

/* An inverter is known by one or two numbers. `init` is the record of its start-up call. */
void verify_set_commands(const verify_Entry *init, float u, float v, float w);
void verify_set_running(const verify_Entry *init, int is_running);
int verify_is(const verify_Entry *entry, const char *name);

#endif
