import { CodeError } from '../../language/c/code-error.ts';
import type { BinaryOperator } from '../../language/expression.ts';
import { call, cast, constant, isComparison, operate } from '../ir/build.ts';
import type { Expression } from '../ir/nodes.ts';
import { isWithin, rangeOf, rangeOfOperation } from '../ir/range.ts';
import { isUnsigned, limitsOf, type Type, widthBits } from '../ir/types.ts';
import type { Arithmetic } from './value.ts';

/** C's integer arithmetic with a 32-bit `int`, and a definite result wherever C gives none. */

const RANKS: readonly Type[] = ['i32', 'u32', 'i64', 'u64'];

export const promoted = (type: Type): Type => (RANKS.includes(type) ? type : 'i32');

export function commonInteger(types: readonly Type[]): Type {
  return RANKS.findLast((rank) => types.includes(rank)) ?? 'i32';
}

const WRAPPING_KERNELS: Partial<Record<BinaryOperator, string>> = {
  '+': 'wrap_add',
  '-': 'wrap_sub',
  '*': 'wrap_mul',
  '<<': 'wrap_shl',
};

/**
 * The operands share a machine type, and the result has the left one's type. Constants that overflow are not folded,
 * so that the range check sees them.
 */
export function wrapping(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  const kernel = WRAPPING_KERNELS[operator];
  const isSafe =
    !kernel ||
    isUnsigned(left.type) ||
    (operator === '<<' && left.kind === 'constant' && right.kind === 'constant') ||
    isWithin(rangeOfOperation(operator, rangeOf(left), rangeOf(right)), limitsOf(left.type));
  return isSafe ? operate(operator, left, right) : call(kernel, left.type, left, right);
}

function shift(operator: '<<' | '>>', value: Expression, count: Expression): Expression {
  const largest = widthBits(value.type) - 1;
  if (isWithin(rangeOf(count), [0, largest])) return wrapping(operator, value, count);
  if (count.kind === 'constant') {
    throw new CodeError('shift-count', `A shift by ${count.value} has no meaning.`, `Shift by 0 to ${largest} bits.`);
  }
  return wrapping(operator, value, operate('&', count, constant('i32', largest)));
}

function divide(operator: '/' | '%', left: Expression, right: Expression, { owner, span }: Arithmetic): Expression {
  const [low, high] = rangeOf(right);
  if (low > 0 || high < -1) return operate(operator, left, right);
  const message = `\`${owner}\` divides an integer by zero.`;
  const fault = { code: 'division-by-zero', span, message, hint: 'Test the divisor first.' };
  const divisor: Expression = { kind: 'guard', type: right.type, operand: right, fault };
  return call(`${left.type}_${operator === '/' ? 'div' : 'rem'}`, left.type, left, divisor);
}

export function integerOperation(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  arithmetic: Arithmetic,
): Expression {
  const isShift = operator === '<<' || operator === '>>';
  const type = isShift ? promoted(left.type) : commonInteger([left.type, right.type]);
  const [a, b] = [cast(left, type), cast(right, isShift ? 'i32' : type)];
  if (arithmetic.dialect === 'kernel' || isComparison(operator)) return operate(operator, a, b);
  if (isShift) return shift(operator, a, b);
  return operator === '/' || operator === '%' ? divide(operator, a, b, arithmetic) : wrapping(operator, a, b);
}
