import { type Diagnostic, error, type Span, warning } from '../../language/diagnostic.ts';
import type { Argument, Expression } from '../../language/expression.ts';
import { canonicalUnit } from '../../language/number.ts';
import type { Literal } from './value.ts';

/** Things that are well formed, but seldom mean what was meant. */

type Binary = Extract<Expression, { kind: 'binary' }>;

const RELATIONS = new Set(['<', '<=', '>', '>=']);

export function operatorPitfall(
  { operator, left, right, span }: Binary,
  isRightConstant: boolean,
): Diagnostic | undefined {
  const isMask = right.kind === 'number' && (right.prefix === '0x' || right.value === 1);
  if (operator === '^' && isRightConstant && !isMask) {
    const hint = 'For a power write `pow(x, y)`. Write a bit mask in hexadecimal, such as 0x2.';
    return warning('xor-as-power', span, '`^` is exclusive or, as in C, and not a power.', hint);
  }
  // Brackets widen a span, so this is true only without them.
  const isBare = left.kind === 'binary' && left.span.start === left.left.span.start;
  if (RELATIONS.has(operator) && isBare && RELATIONS.has(left.operator)) {
    const message = 'The second comparison sees only the 0 or 1 of the first.';
    return warning('chained-comparison', span, message, 'Write `a < x && x < b`.');
  }
  return undefined;
}

/** On a plain number these point to a misreading, such as a duty given as a time. */
const TELLING_UNITS = new Set(['s', 'Hz', 'deg', 'rpm']);
/** Nobody has megahenries, but SPICE reads `M` as milli. */
const NEVER_MEGA = new Set(['H', 'F', 's', 'Wb']);

export function unitPitfall(
  { unit, prefix }: Literal,
  key: string,
  declared: string | undefined,
  span: Span,
): Diagnostic | undefined {
  const wanted = declared && (canonicalUnit(declared) ?? declared);
  if (unit && wanted && unit !== wanted) {
    const hint = `Give it in ${wanted}. Units are checked, never converted.`;
    return error('wrong-unit', span, `\`${key}\` is in ${wanted}, but this value is in ${unit}.`, hint);
  }
  if (unit && !wanted && TELLING_UNITS.has(unit)) {
    const hint = 'Check what the parameter means, then remove the unit.';
    return warning('wrong-unit', span, `\`${key}\` has no unit, but this value is in ${unit}.`, hint);
  }
  if (prefix === 'M' && wanted && NEVER_MEGA.has(wanted)) {
    const hint = 'Write `m` for milli, or `meg` if you do mean mega.';
    return warning('mega-or-milli', span, `\`M\` is mega, which makes \`${key}\` millions of ${wanted}.`, hint);
  }
  return undefined;
}

/** `1,5k` among arguments is two of them. Only the scale on the second tells it from `1,5`, two plain numbers. */
export function commaPitfall(before: Argument | undefined, { key, value }: Argument): Diagnostic | undefined {
  if (!before || key || value.kind !== 'number' || value.span.start !== before.value.span.end + 1) return undefined;
  const isScaled = value.prefix !== undefined || value.unit !== undefined;
  const first = before.value.kind === 'unary' ? before.value.operand : before.value;
  const isPlainInteger = first.kind === 'number' && Number.isInteger(first.value) && !first.prefix && !first.unit;
  if (!isPlainInteger || !(isScaled || before.key)) return undefined;
  const span = { start: before.value.span.start, end: value.span.end };
  const message = 'This comma separates two values, and is no decimal point.';
  return error('decimal-comma', span, message, 'Write a point, or put a space after the comma.');
}

const TAKE_RADIANS = new Set(['sin', 'cos', 'tan']);

export function anglePitfall(name: string, literal: Literal | undefined, span: Span): Diagnostic | undefined {
  if (literal?.unit !== 'deg' || !TAKE_RADIANS.has(name)) return undefined;
  const message = `\`${name}\` takes radians, but this value is in deg.`;
  return error('wrong-unit', span, message, 'Multiply it by `pi / 180`.');
}
