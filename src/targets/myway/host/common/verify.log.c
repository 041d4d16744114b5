#include <stdio.h>
#include <stdlib.h>
#include "verify.log.h"

#define VERIFY_ROOM 2048

static verify_Entry verify_entries[VERIFY_ROOM];
static int verify_used;

void verify_demand(int holds, const char *rule)
{
    if (holds) return;
    fprintf(stderr, "error in the calls of PE-OS: %s.\nThe record so far:\n", rule);
    for (int k = 0; k < verify_used; k++) {
        fprintf(stderr, "%s", verify_entries[k].name);
        for (int n = 0; n < verify_entries[k].count; n++) fprintf(stderr, " %g", verify_entries[k].numbers[n]);
        fprintf(stderr, "\n");
    }
    exit(1);
}

int verify_is(const verify_Entry *entry, const char *name)
{
    const char *own = entry->name;
    while (*own && *own == *name) own++, name++;
    return *own == *name;
}

verify_Entry *verify_find(const char *name, int count, const double *numbers)
{
    for (verify_Entry *entry = verify_entries; entry < verify_entries + verify_used; entry++) {
        int same = 0;
        while (same < count && same < entry->count && entry->numbers[same] == numbers[same]) same++;
        if (same == count && verify_is(entry, name)) return entry;
    }
    return 0;
}

verify_Entry *verify_enter(const char *name, int count, const double *numbers)
{
    verify_Entry *entry = verify_find(name, count, numbers);
    if (entry) return entry;
    verify_demand(verify_used < VERIFY_ROOM, "the record is full");
    entry = &verify_entries[verify_used++];
    entry->name = name;
    entry->count = count;
    for (int k = 0; k < count; k++) entry->numbers[k] = numbers[k];
    return entry;
}

void verify_raise(const verify_Entry *attached)
{
    verify_demand(attached != 0, "an interrupt has no function attached");
    verify_demand(VERIFY_CELL("masked", 0) == 0 && verify_admit(attached), "an interrupt is not enabled");
    if (verify_is(attached, "timer#_init_vector")) {
        VERIFY_AFTER("timer#_start", attached->numbers[0]);
        VERIFY_AFTER("timer#_enable_int", attached->numbers[0]);
    }
    attached->vector();
    verify_settle();
}

void int_disable(void) { VERIFY_CELL("masked", 0) = 1; }
void int_enable(void) { VERIFY_CELL("masked", 0) = 0; }
void verify_wait(int32_t microseconds) { VERIFY_CELL("waited", 0) += microseconds; }
void watch_init(void) { VERIFY_RECORD("watch_init", 0); }
void watch_data(void) { VERIFY_AFTER("watch_init", 0); }

void verify_timer_step(const char *name, int timer)
{
    VERIFY_AFTER("timer#_init", timer);
    VERIFY_AFTER("timer#_init_vector", timer);
    VERIFY_RECORD(name, timer);
}

/* The last two numbers of an inverter's start-up call are its frequency and dead time. */
static int verify_place_count(const verify_Entry *init)
{
    verify_demand(init != 0, "an inverter is used before its init");
    return init->count - 2;
}

void verify_set_commands(const verify_Entry *init, float u, float v, float w)
{
    const int count = verify_place_count(init);
    const float commands[] = {u, v, w};
    double key[3] = {init->numbers[0], init->numbers[1], 0};
    for (int leg = 0; leg < 3; leg++) {
        verify_demand(commands[leg] >= -1 && commands[leg] <= 1, "a command lies outside -1 to 1");
        key[count] = leg;
        verify_enter("command", count + 1, key)->value = commands[leg];
    }
    if (!verify_find("first set", count, key)) verify_enter("first set", count, key)->value = VERIFY_CELL("waited", 0);
}

void verify_set_running(const verify_Entry *init, int is_running)
{
    const int count = verify_place_count(init);
    const verify_Entry *first = verify_find("first set", count, init->numbers);
    verify_demand(first != 0, "an inverter starts before it has commands");
    verify_demand((VERIFY_CELL("waited", 0) - first->value) * init->numbers[count] > 0.5e6,
        "an inverter starts within half a period of its first commands");
    verify_enter("running", count, init->numbers)->value = is_running;
}
