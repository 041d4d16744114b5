/* Frames on the SCI: a payload and its CRC-32, stuffed by COBS, then a zero. Each byte has a word of its own. */
#include "PS_device.h"

#define CHECK_BYTES 4
#define LONGEST_SENT 72
#define LONGEST_RECEIVED 24
/* What the CRC comes to over any payload followed by its own check. */
#define SOUND_REMAINDER 0xDEBB20E3UL

static Uint16 outgoing[LONGEST_SENT];
static Uint16 outgoingLength = 0, sentLength = 0, blockStart = 0;
static Uint32 outgoingCrc = 0;
static Uint16 incoming[LONGEST_RECEIVED];
static Uint16 incomingLength = 0;

static Uint32 crcWith(Uint32 crc, Uint16 byte)
{
    static const Uint32 ofNibble[16] = {
        0x00000000UL, 0x1DB71064UL, 0x3B6E20C8UL, 0x26D930ACUL, 0x76DC4190UL, 0x6B6B51F4UL, 0x4DB26158UL, 0x5005713CUL,
        0xEDB88320UL, 0xF00F9344UL, 0xD6D6A3E8UL, 0xCB61B38CUL, 0x9B64C2B0UL, 0x86D3D2D4UL, 0xA00AE278UL, 0xBDBDF21CUL,
    };

    crc ^= byte;
    crc = (crc >> 4) ^ ofNibble[crc & 15];
    return (crc >> 4) ^ ofNibble[crc & 15];
}

/* Each block starts with the distance to the next, and a zero ends a block. */
static void stuff(Uint16 byte)
{
    if (byte == 0) {
        outgoing[blockStart] = outgoingLength - blockStart;
        blockStart = outgoingLength;
    }
    outgoing[outgoingLength++] = byte;
}

void PS_PutInFrame(Uint32 value, Uint16 bytes)
{
    for (; bytes > 0; bytes--, value >>= 8) {
        outgoingCrc = crcWith(outgoingCrc, (Uint16)(value & 0xFF));
        stuff((Uint16)(value & 0xFF));
    }
}

void PS_BeginFrame(Uint16 type)
{
    outgoingLength = 1;
    sentLength = 0;
    blockStart = 0;
    outgoingCrc = 0xFFFFFFFFUL;
    PS_PutInFrame(type, 1);
}

void PS_EndFrame(void)
{
    PS_PutInFrame(~outgoingCrc, CHECK_BYTES);
    stuff(0);
}

Uint16 PS_SendFrame(void)
{
    while (sentLength < outgoingLength && PS_SciWriteByte(outgoing[sentLength])) {
        sentLength++;
    }
    return sentLength == outgoingLength;
}

/* In place: the payload then starts at the second word. */
static int16 unstuff(Uint16 length)
{
    Uint32 crc = 0xFFFFFFFFUL;
    Uint16 nextBlock = incoming[0];
    Uint16 at;

    if (length > LONGEST_RECEIVED || length < CHECK_BYTES + 2) {
        return PS_FRAME_DAMAGED;
    }
    for (at = 1; at < length; at++) {
        if (at == nextBlock) {
            nextBlock += incoming[at];
            incoming[at] = 0;
        }
        crc = crcWith(crc, incoming[at]);
    }
    return nextBlock == length && crc == SOUND_REMAINDER ? (int16)(length - 1 - CHECK_BYTES) : PS_FRAME_DAMAGED;
}

int16 PS_ReceiveFrame(const Uint16 **payload)
{
    int16 byte;

    *payload = incoming + 1;
    while ((byte = PS_SciReadByte()) >= 0) {
        const Uint16 length = incomingLength;

        if (byte == 0 && length > 0) {
            incomingLength = 0;
            return unstuff(length);
        }
        if (byte != 0 && length < LONGEST_RECEIVED) {
            incoming[length] = (Uint16)byte;
        }
        if (byte != 0 && length <= LONGEST_RECEIVED) {
            incomingLength++;
        }
    }
    return 0;
}
