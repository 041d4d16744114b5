import { call, cast, constant, operate } from '../ir/build.ts';
import type { Expression } from '../ir/nodes.ts';
import { fractionBits, isIq, machineType } from '../ir/types.ts';
import { convert, typed } from './convert.ts';
import { binary, commonType, unary } from './operators.ts';
import { type Arithmetic, asExact, shortNumber, type Value } from './value.ts';

/** Products whose factor need not fit the format of the signal. */

const MANTISSA_BITS = 30;
/** The 64-bit product and its rounding term then still fit. */
const LONGEST_SHIFT = 62;

/**
 * For a factor that is a count times a constant, as a handler's period is. It may be far less than one step of its
 * format, so the count and the constant are applied in turn, and the factor itself is never rounded.
 */
function timesCount(operand: Expression, factor: Expression): Expression | undefined {
  const [count, mantissa, bits] = factor.kind === 'call' && factor.kernel === 'iq_scaled' ? factor.args : [];
  if (count?.type !== 'i32' || mantissa?.kind !== 'constant' || bits?.kind !== 'constant') return undefined;
  const shift = bits.value + fractionBits(factor.type) - MANTISSA_BITS;
  if (shift < 1 || shift > LONGEST_SHIFT) return undefined;
  const product = call('iq_scaled', operand.type, operand, count, constant('i32', shift));
  return call('iq_scaled', operand.type, product, mantissa, constant('i32', MANTISSA_BITS));
}

/** How far `part` is along `whole`, in IQ30 however coarse their own format is. */
export function fraction(part: Value, whole: Value, arithmetic: Arithmetic): Value {
  const type = commonType([part, whole], arithmetic);
  if (type === 'float') return binary('/', part, whole, arithmetic);
  const operands = [part, whole].map((value) => convert(value, type, arithmetic));
  return call('iq_div', 'iq30', ...operands, constant('i32', fractionBits('iq30')));
}

/** In fixed point the product has the signal's format and is rounded to nearest. A constant gets its own binary point. */
export function scaled(signal: Value, factor: Value, arithmetic: Arithmetic): Value {
  const known = asExact(factor);
  const isFloatOne = factor.kind === 'constant' && factor.type === 'float' && factor.value === 1;
  if (known?.value === 1 || isFloatOne) return signal;
  if (known?.value === -1) return unary('-', signal, arithmetic);
  const operand = typed(signal, arithmetic);
  if (known?.value === 0) return constant(operand.type, 0);
  if (!known && factor.kind !== 'exact' && isIq(factor.type) && machineType(operand.type) === 'i32') {
    const bits = constant('i32', fractionBits(factor.type));
    return timesCount(operand, factor) ?? call('iq_scaled', operand.type, operand, factor, bits);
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
    const share = typed(topBits(31), arithmetic);
    return call('iq_mul', type, share, convert(whole, type, arithmetic), constant('i32', 31));
  }
  // A float holds 24 bits exactly; more could round up to a whole turn.
  const share = binary('*', convert(topBits(24), type, arithmetic), constant(type, 2 ** -24), arithmetic);
  return scaled(share, whole, arithmetic);
}
