/* The monitor on the SCI: live inputs, and streams of outputs. Tasks only queue samples; the main loop does the rest. */
#include "PS_device.h"

#define VERSION 1
#define SAMPLES_PER_FRAME 8
#define LONGEST_NAME 48
#define SIGN_BIT 0x80000000UL

enum { ASK_STATUS = 1, ASK_CATALOGUE, SELECT, SET_INPUT };
enum { STATUS = 0x81, INPUT_ENTRY, OUTPUT_ENTRY, STREAM_SAMPLES, SNAPSHOT_SAMPLES, SNAPSHOT_END };
enum { STOPPED, CONTINUOUS, SNAPSHOT };

static PS_SciInput *inputs = 0;
static volatile PS_SciOutput *outputs = 0;
static Uint16 inputCount = 0, outputCount = 0;

static volatile PS_SciSample *queue = 0;
static Uint16 capacity = 0, oldest = 0;
/* Tasks change these, so the main loop changes them only with interrupts off, or while the mode is stopped. */
static volatile Uint16 vacant = 0, waiting = 0, snapshotRoom = 0, isResting = 0;
static volatile Uint32 overflowed = 0;
static volatile Uint16 mode = STOPPED;

static Uint16 run = 0, rejected = 0;
static Uint16 isStatusDue = 0, isEntryDue = 0, nextOutputEntry = 0;

void PS_InitSciMonitor(PS_SciInput *inputTable, PS_SciOutput *outputTable, PS_SciSample *buffer, Uint16 samples)
{
    inputs = inputTable;
    outputs = outputTable;
    queue = buffer;
    capacity = samples;
}

void PS_AddSciInput(const char *name, Uint16 format, Uint32 initial, Uint32 least, Uint32 most)
{
    PS_SciInput *input = &inputs[inputCount++];

    input->name = name;
    input->format = format;
    input->bits = initial;
    input->least = least;
    input->most = most;
    input->isDue = 0;
}

void PS_AddSciOutput(const char *name, Uint16 format, Uint16 step, Uint32 periodClocks)
{
    volatile PS_SciOutput *output = &outputs[outputCount++];

    output->name = name;
    output->format = format;
    output->step = step;
    output->periodClocks = periodClocks;
    output->bits = 0;
    output->isSelected = 0;
    nextOutputEntry = outputCount;
}

int32 PS_GetSciInput(Uint16 index)
{
    return (int32)inputs[index].bits;
}

Uint32 PS_GetSciOutput(Uint16 index)
{
    return outputs[index].bits;
}

static void enqueue(Uint32 tag, Uint32 bits)
{
    const Uint16 status = __disable_interrupts();

    /* A full buffer rests until it is half empty, so that what is sent comes in unbroken stretches of every output. */
    isResting = waiting > (isResting ? capacity / 2 : capacity - 1);
    if (mode == SNAPSHOT ? snapshotRoom > 0 : !isResting) {
        queue[vacant].tag = tag;
        queue[vacant].bits = bits;
        vacant = vacant + 1 == capacity ? 0 : vacant + 1;
        waiting++;
        snapshotRoom -= mode == SNAPSHOT;
    } else if (mode == CONTINUOUS) {
        overflowed++;
    }
    __restore_interrupts(status);
}

void PS_SetSciOutput(Uint16 index, Uint32 bits)
{
    volatile PS_SciOutput *output = &outputs[index];

    output->bits = bits;
    if (mode == STOPPED || !output->isSelected) {
        return;
    }
    if (output->runsToSkip > 0) {
        output->runsToSkip--;
        return;
    }
    output->runsToSkip = mode == CONTINUOUS ? output->step - 1 : 0;
    enqueue(output->counter++ << 8 | index, bits);
}

/* Interrupts stay on, however many outputs there are: while the mode is stopped, tasks take no sample. */
static void startRun(Uint16 newMode)
{
    Uint16 k;

    mode = STOPPED;
    for (k = 0; k < outputCount; k++) {
        outputs[k].runsToSkip = 0;
        outputs[k].counter = 0;
    }
    oldest = 0;
    vacant = 0;
    waiting = 0;
    overflowed = 0;
    snapshotRoom = capacity;
    run++;
    mode = newMode;
}

static void selectOutputs(Uint16 newMode, const Uint16 *mask, Uint16 maskBytes)
{
    Uint16 k;

    mode = STOPPED;
    for (k = 0; k < outputCount; k++) {
        outputs[k].isSelected = k / 8 < maskBytes && (mask[k / 8] >> k % 8 & 1);
    }
    startRun(newMode);
}

/* A number that rises with the value. Whatever is not finite lies beyond every finite float. */
static Uint32 rankOf(Uint32 bits, Uint16 format)
{
    if (format == PS_SCI_FLOAT && bits >= SIGN_BIT) {
        return 0 - bits;
    }
    return bits ^ SIGN_BIT;
}

/* The answer tells the value in force, so it also shows a refusal. */
static void setInput(PS_SciInput *input, const Uint16 *bytes)
{
    const Uint32 bits = bytes[0] | (Uint32)bytes[1] << 8 | (Uint32)bytes[2] << 16 | (Uint32)bytes[3] << 24;
    const Uint32 rank = rankOf(bits, input->format);

    if (rank >= rankOf(input->least, input->format) && rank <= rankOf(input->most, input->format)) {
        input->bits = bits;
    }
    input->isDue = 1;
    isEntryDue = 1;
}

static void obey(const Uint16 *command, int16 length)
{
    Uint16 k;

    if (length == 1 && command[0] == ASK_STATUS) {
        isStatusDue = 1;
    } else if (length == 1 && command[0] == ASK_CATALOGUE) {
        for (k = 0; k < inputCount; k++) {
            inputs[k].isDue = 1;
        }
        nextOutputEntry = 0;
        isEntryDue = 1;
        isStatusDue = 1;
    } else if (length >= 2 && command[0] == SELECT && command[1] <= SNAPSHOT) {
        selectOutputs(command[1], command + 2, (Uint16)length - 2);
        isStatusDue = 1;
    } else if (length == 6 && command[0] == SET_INPUT && command[1] < inputCount) {
        setInput(&inputs[command[1]], command + 2);
    } else {
        rejected++;
    }
}

static void frameStatus(void)
{
    Uint16 k, mask = 0;

    PS_BeginFrame(STATUS);
    PS_PutInFrame(VERSION, 1);
    PS_PutInFrame(inputCount, 1);
    PS_PutInFrame(outputCount, 1);
    PS_PutInFrame(capacity, 2);
    PS_PutInFrame(PS_cpuKilohertz * 1000, 4);
    PS_PutInFrame(mode, 1);
    PS_PutInFrame(run, 1);
    PS_PutInFrame(rejected, 2);
    PS_PutInFrame(overflowed, 4);
    for (k = 0; k < outputCount; k++) {
        mask |= outputs[k].isSelected << k % 8;
        if (k % 8 == 7 || k + 1 == outputCount) {
            PS_PutInFrame(mask, 1);
            mask = 0;
        }
    }
    PS_EndFrame();
}

/* A name in the catalogue of a SimCoder program ends at its value. */
static void endWithName(const char *name)
{
    Uint16 k;

    for (k = 0; k < LONGEST_NAME && name[k] && name[k] != '='; k++) {
        PS_PutInFrame((Uint16)name[k], 1);
    }
    PS_EndFrame();
}

/* Inputs come first, so that the answer to a new value never waits for the catalogue. */
static void frameEntry(void)
{
    Uint16 k;

    for (k = 0; k < inputCount; k++) {
        if (inputs[k].isDue) {
            inputs[k].isDue = 0;
            PS_BeginFrame(INPUT_ENTRY);
            PS_PutInFrame(k, 1);
            PS_PutInFrame(inputs[k].format, 1);
            PS_PutInFrame(inputs[k].bits, 4);
            PS_PutInFrame(inputs[k].least, 4);
            PS_PutInFrame(inputs[k].most, 4);
            endWithName(inputs[k].name);
            return;
        }
    }
    isEntryDue = nextOutputEntry < outputCount;
    if (isEntryDue) {
        k = nextOutputEntry++;
        PS_BeginFrame(OUTPUT_ENTRY);
        PS_PutInFrame(k, 1);
        PS_PutInFrame(outputs[k].format, 1);
        PS_PutInFrame(outputs[k].step, 2);
        PS_PutInFrame(outputs[k].periodClocks, 4);
        endWithName(outputs[k].name);
    }
}

static void frameSamples(void)
{
    const Uint16 available = waiting;
    const Uint16 count = available < SAMPLES_PER_FRAME ? available : SAMPLES_PER_FRAME;
    Uint16 k, status;

    PS_BeginFrame(mode == SNAPSHOT ? SNAPSHOT_SAMPLES : STREAM_SAMPLES);
    PS_PutInFrame(run, 1);
    for (k = 0; k < count; k++) {
        PS_PutInFrame(queue[oldest].tag, 4);
        PS_PutInFrame(queue[oldest].bits, 4);
        oldest = oldest + 1 == capacity ? 0 : oldest + 1;
    }
    PS_EndFrame();
    status = __disable_interrupts();
    waiting -= count;
    __restore_interrupts(status);
}

static void frameNext(void)
{
    /* Read before `waiting`: once there is no room, no task adds to that. */
    const Uint16 isSnapshotTaken = mode == SNAPSHOT && snapshotRoom == 0;

    if (isStatusDue) {
        isStatusDue = 0;
        frameStatus();
    } else if (isEntryDue) {
        frameEntry();
    } else if (waiting > 0) {
        frameSamples();
    } else if (isSnapshotTaken) {
        PS_BeginFrame(SNAPSHOT_END);
        PS_PutInFrame(run, 1);
        PS_PutInFrame(capacity, 2);
        PS_EndFrame();
        startRun(SNAPSHOT);
    }
}

void PS_ServeSciMonitor(void)
{
    const Uint16 *command;
    const int16 length = PS_ReceiveFrame(&command);

    if (length != 0) {
        obey(command, length);
    }
    if (PS_SendFrame()) {
        frameNext();
    }
}
