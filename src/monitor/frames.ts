/** Frames of the SCI monitor: a payload and its CRC-32, stuffed by COBS so that a zero byte only ever ends a frame. */

const CHECK_BYTES = 4;
/** Below COBS's longest block, so every block stands for a zero. */
const LONGEST_FRAME_BYTES = 254;

function crc32(bytes: readonly number[]): number[] {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return [0, 8, 16, 24].map((shift) => (~crc >>> shift) & 0xff);
}

/** It starts with a zero too, which ends whatever noise came before it. */
export function encodeFrame(payload: readonly number[]): Uint8Array {
  const stuffed = [0];
  let block: number[] = [];
  for (const byte of [...payload, ...crc32(payload), 0]) {
    if (byte !== 0) {
      block.push(byte);
      continue;
    }
    stuffed.push(block.length + 1, ...block);
    block = [];
  }
  return Uint8Array.from([...stuffed, 0]);
}

function payloadOf(stuffed: readonly number[]): Uint8Array | undefined {
  const bytes: number[] = [];
  for (let at = 0; at < stuffed.length; ) {
    const end = at + (stuffed[at] as number);
    if (end > stuffed.length) return undefined;
    bytes.push(...stuffed.slice(at + 1, end), 0);
    at = end;
  }
  bytes.pop();
  const check = bytes.splice(-CHECK_BYTES);
  return bytes.length > 0 && crc32(bytes).every((byte, k) => byte === check[k]) ? Uint8Array.from(bytes) : undefined;
}

/** Takes bytes in pieces of any size. After damage it is in step again from the next zero. */
export class FrameReader {
  #pending: number[] = [];
  #damagedFrames = 0;

  get damagedFrames(): number {
    return this.#damagedFrames;
  }

  /** The payloads of the sound frames that these bytes complete. */
  push(bytes: Iterable<number>): Uint8Array[] {
    const payloads: Uint8Array[] = [];
    for (const byte of bytes) {
      if (byte !== 0) {
        if (this.#pending.length <= LONGEST_FRAME_BYTES) this.#pending.push(byte);
      } else if (this.#pending.length > 0) {
        const payload = this.#pending.length <= LONGEST_FRAME_BYTES && payloadOf(this.#pending);
        if (payload) payloads.push(payload);
        else this.#damagedFrames++;
        this.#pending = [];
      }
    }
    return payloads;
  }
}
