import { BINARY_OPERATIONS } from '../../language/arithmetic.ts';
import type { BinaryOperator } from '../../language/expression.ts';
import type { Expression } from './nodes.ts';
import { type Interval, limitsOf } from './types.ts';

/** Bounds on integer expressions, which spare the C needless wrapping and the simulation needless checks. */

/** Looking no deeper keeps the compiler linear. */
const DEPTH = 4;

export const isWithin = ([low, high]: Interval, [min, max]: Interval): boolean => low >= min && high <= max;

/** The range of the true result, before any wrapping. */
export function rangeOfOperation(operator: BinaryOperator, a: Interval, b: Interval): Interval {
  const corners = (operation: (x: number, y: number) => number): Interval => {
    const values = a.flatMap((x) => b.map((y) => operation(x, y)));
    return [Math.min(...values), Math.max(...values)];
  };
  if (operator === '+' || operator === '-' || operator === '*') return corners(BINARY_OPERATIONS[operator]);
  if (operator === '<<' && a[0] >= 0) return corners((x, y) => x * 2 ** y);
  if (operator === '>>') return corners((x, y) => Math.floor(x / 2 ** y));
  if (operator === '/' && b[0] > 0) return corners((x, y) => Math.trunc(x / y));
  if (operator === '%' && b[0] > 0) return [a[0] < 0 ? 1 - b[1] : 0, b[1] - 1];
  if (operator === '&' && b[0] >= 0) return [0, b[1]];
  return [-Infinity, Infinity];
}

function unclampedRange(expression: Expression, depth: number): Interval | undefined {
  if (expression.kind === 'constant') return [expression.value, expression.value];
  if (expression.kind === 'read') return expression.variable.range;
  if (depth === 0) return undefined;
  const inner = (operand: Expression): Interval => rangeOf(operand, depth - 1);
  switch (expression.kind) {
    case 'cast':
      return expression.operand.type === 'float' ? undefined : inner(expression.operand);
    case 'binary':
      return rangeOfOperation(expression.operator, inner(expression.left), inner(expression.right));
    case 'select': {
      const both = [...inner(expression.ifTrue), ...inner(expression.ifFalse)];
      return [Math.min(...both), Math.max(...both)];
    }
    default:
      return undefined;
  }
}

export function rangeOf(expression: Expression, depth: number = DEPTH): Interval {
  const limits = limitsOf(expression.type);
  const range = unclampedRange(expression, depth);
  return range && isWithin(range, limits) ? range : limits;
}

const sameScalar = (a: Expression, b: Expression): boolean =>
  a.kind === 'cast' && b.kind === 'cast'
    ? a.type === b.type && sameScalar(a.operand, b.operand)
    : a.kind === 'read' && b.kind === 'read' && a.variable === b.variable && !a.index && !b.index;

/** Whether a mask sets or clears a bit so that the value cannot equal the constant. */
function maskRulesOut(value: Expression, other: Expression): boolean {
  if (value.kind !== 'binary' || other.kind !== 'constant') return false;
  const mask = [value.left, value.right].find((operand) => operand.kind === 'constant');
  if (!mask) return false;
  const [bits, wanted] = [BigInt(mask.value), BigInt(other.value)];
  return value.operator === '|' ? (bits & ~wanted) !== 0n : value.operator === '&' && (wanted & ~bits) !== 0n;
}

/** The outcome of a comparison, if it is the same for all values of its operands. */
export function decidedByRange(operator: BinaryOperator, left: Expression, right: Expression): boolean | undefined {
  if (left.type === 'float') return undefined;
  const compare = (x: number, y: number): boolean => BINARY_OPERATIONS[operator](x, y) === 1;
  if (sameScalar(left, right)) return compare(0, 0);
  const [a, b] = [rangeOf(left), rangeOf(right)];
  // Beyond 2^53 the bounds are rounded, so they prove nothing.
  if (![...a, ...b].every(Number.isSafeInteger)) return undefined;
  if (operator === '==' || operator === '!=') {
    const differ = a[1] < b[0] || b[1] < a[0] || maskRulesOut(left, right) || maskRulesOut(right, left);
    return differ ? operator === '!=' : undefined;
  }
  const atOneExtreme = compare(a[0], b[1]);
  return atOneExtreme === compare(a[1], b[0]) ? atOneExtreme : undefined;
}
