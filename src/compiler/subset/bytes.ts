import { convertOnPurpose } from '../arithmetic/convert.ts';
import type { Arithmetic, Value } from '../arithmetic/value.ts';
import { cast, constant, operate } from '../ir/build.ts';

/** A `char` wraps at 8 bits as it does on a PC. The C28x has no such type, so it is kept in 16. */

export type Byte = 'signed' | 'unsigned';

export function byteOf(words: readonly string[]): Byte | undefined {
  if (!words.includes('char')) return undefined;
  return words.includes('unsigned') ? 'unsigned' : 'signed';
}

export function narrowed(value: Value, byte: Byte | undefined, arithmetic: Arithmetic): Value {
  if (!byte) return value;
  const low = operate('&', convertOnPurpose(value, 'i32', arithmetic), constant('i32', 255));
  const sign = constant('i32', 128);
  return cast(byte === 'signed' ? operate('-', operate('^', low, sign), sign) : low, 'i16');
}
