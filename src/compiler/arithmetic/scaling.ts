import { call, cast, constant, operate } from '../ir/build.ts';
import { fractionBits, isIq } from '../ir/types.ts';
import { convert, typed } from './convert.ts';
import { binary, commonType, unary } from './operators.ts';
import { type Arithmetic, asExact, shortNumber, type Value } from './value.ts';

/** Products whose factor need not fit the format of the signal. */

const MANTISSA_BITS = 30;
/** The 64-bit product and its rounding term then still fit. */
const LONGEST_SHIFT = 62;

/** In fixed point the product has the signal's format and is rounded to nearest. A constant gets its own binary point. */
export function scaled(signal: Value, factor: Value, arithmetic: Arithmetic): Value {
  const known = asExact(factor);
  const isFloatOne = factor.kind === 'constant' && factor.type === 'float' && factor.value === 1;
  if (known?.value === 1 || isFloatOne) return signal;
  if (known?.value === -1) return unary('-', signal, arithmetic);
  const operand = typed(signal, arithmetic);
  if (known?.value === 0) return constant(operand.type, 0);
  if (!known && factor.kind !== 'exact' && isIq(factor.type) && isIq(operand.type)) {
    return call('iq_scaled', operand.type, operand, factor, constant('i32', fractionBits(factor.type)));
  }
  if (!known || operand.type === 'float') return binary('*', operand, factor, arithmetic);
  const shift = Math.min(MANTISSA_BITS - 1 - Math.floor(Math.log2(Math.abs(known.value))), LONGEST_SHIFT);
  // The plain product reports a factor that is too large or not finite.
  if (!(shift >= 1)) return binary('*', operand, factor, arithmetic);
  const mantissa = {
    ...constant('i32', Math.round(known.value * 2 ** shift) + 0),
    formula: `${shortNumber(known.value)} * 2^${shift}`,
  };
  return call('iq_scaled', isIq(operand.type) ? operand.type : 'i32', operand, mantissa, constant('i32', shift));
}

/** `whole` times the part of a turn that a 32-bit phase stands for. */
export function scalePhase(phase: Value, whole: Value, arithmetic: Arithmetic): Value {
  const type = commonType([whole], arithmetic);
  const topBits = (count: number): Value =>
    cast(operate('>>', convert(phase, 'u32', arithmetic), constant('u32', 32 - count)), 'i32');
  if (type !== 'float') {
    const fraction = typed(topBits(31), arithmetic);
    return call('iq_mul', type, fraction, convert(whole, type, arithmetic), constant('i32', 31));
  }
  // A float holds 24 bits exactly; more could round up to a whole turn.
  const fraction = binary('*', convert(topBits(24), type, arithmetic), constant(type, 2 ** -24), arithmetic);
  return scaled(fraction, whole, arithmetic);
}
