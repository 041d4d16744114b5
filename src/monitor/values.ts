/** The monitor sends every value as 32 bits. A format below 32 is a signed number with that many fraction bits. */

const UNSIGNED_FORMAT = 0x40;
export const FLOAT_FORMAT = 0x80;

const scratch = new DataView(new ArrayBuffer(4));

export function valueOfBits(bits: number, format: number): number {
  if (format === UNSIGNED_FORMAT) return bits >>> 0;
  if (format !== FLOAT_FORMAT) return (bits | 0) / 2 ** format;
  scratch.setUint32(0, bits);
  return scratch.getFloat32(0);
}

/** As for a constant in a circuit, fixed point cuts toward zero. Nothing if the format cannot hold the value. */
export function bitsOfValue(value: number, format: number): number | undefined {
  if (format === FLOAT_FORMAT) {
    scratch.setFloat32(0, value);
    return Number.isFinite(scratch.getFloat32(0)) ? scratch.getUint32(0) : undefined;
  }
  const raw = Math.trunc(format === UNSIGNED_FORMAT ? value : value * 2 ** format);
  return raw === (format === UNSIGNED_FORMAT ? raw >>> 0 : raw | 0) ? raw >>> 0 : undefined;
}
