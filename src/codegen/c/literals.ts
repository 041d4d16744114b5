import { shortNumber } from '../../compiler/arithmetic/value.ts';
import type { Constant } from '../../compiler/ir/nodes.ts';
import { fractionBits, isIq, isUnsigned, type Type, widthBits } from '../../compiler/ir/types.ts';

export function typeName(type: Type): string {
  if (type === 'float' || type === 'bool') return type;
  return isIq(type) ? `${type}_t` : `${isUnsigned(type) ? 'uint' : 'int'}${widthBits(type)}_t`;
}

/** The fewest digits that give the same float. */
function floatLiteral(value: number): string {
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  const shortest = Number.isInteger(value) && Math.abs(value) <= 2 ** 32 ? value : Number(value.toPrecision(digits));
  const size = Math.abs(shortest);
  const text =
    size !== 0 && (size < 1e-3 || size >= 1e10) ? shortest.toExponential().replace('+', '') : String(shortest);
  return `${Object.is(value, -0) ? '-' : ''}${text}${/[.e]/.test(text) ? '' : '.0'}f`;
}

/** Where `int` has 16 bits, a bare 0x8000 is unsigned. */
function signedHexSuffix(value: number): string {
  return value >= 2 ** 31 ? 'LL' : value >= 0x8000 && value <= 0xffff ? 'L' : '';
}

export function literal({ type, value, hex }: Pick<Constant, 'type' | 'value' | 'hex'>): string {
  if (type === 'float') return floatLiteral(value);
  if (type === 'bool') return value ? 'true' : 'false';
  if (value === -(2 ** 31)) return 'INT32_MIN';
  const isHex = hex && value > 0;
  const digits = isHex ? `0x${value.toString(16)}` : BigInt(value).toString();
  return digits + (isUnsigned(type) ? 'u' : isHex ? signedHexSuffix(value) : '');
}

/** What the literal alone does not show: where it comes from, and the number that an IQ value stands for. */
export function remarkOn({ type, value, formula }: Pick<Constant, 'type' | 'value' | 'formula'>): string | undefined {
  const scale = 2 ** fractionBits(type);
  // The shortest decimal that converts to this value is most likely what the user wrote.
  const candidates = [1, 2, 3, 4, 5, 6].map((digits) => Number((value / scale).toPrecision(digits)));
  const real = candidates.find((candidate) => Math.trunc(candidate * scale) === value) ?? value / scale;
  return [formula, isIq(type) && value !== 0 && shortNumber(real)].filter(Boolean).join(' = ') || undefined;
}
