import { BINARY_OPERATIONS, isBitwise, UNARY_OPERATIONS } from '../../language/arithmetic.ts';
import { CodeError } from '../../language/c/code-error.ts';
import type { BinaryOperator, UnaryOperator } from '../../language/expression.ts';
import { call, cast, constant, isComparison, not, operate, select, truth } from '../ir/build.ts';
import type { Expression } from '../ir/nodes.ts';
import { describeType, fractionBits, isInteger, isIq, type Type } from '../ir/types.ts';
import { convert, convertOnPurpose, typed } from './convert.ts';
import { commonInteger, integerOperation, promoted, wrapping } from './integers.ts';
import { fits } from './quantise.ts';
import { type Arithmetic, asExact, derived, isIntegerValue, type Value } from './value.ts';

const bits = (type: Type): Expression => constant('i32', fractionBits(type));

/** The one type in which values are added, compared or chosen between. */
export function commonType(values: readonly Value[], { real, dialect }: Arithmetic): Type {
  const types = values.flatMap((value) => (value.kind === 'exact' ? [] : [value.type]));
  const [first, second] = new Set(types.filter((type) => !isInteger(type)));
  if (first && second) {
    const message = `${describeType(first)} meets ${describeType(second)} without a cast.`;
    throw new CodeError('mixed-formats', message, 'Cast one operand to the format of the other.');
  }
  if (first) return first;
  const staysWhole = (value: Value): boolean =>
    value.kind !== 'exact' || (dialect === 'formula' && types.length > 0 && wholeOperand(value) !== undefined);
  return values.every(staysWhole) ? commonInteger(types) : real;
}

/** An integer, or a real constant that happens to be one. */
export function wholeOperand(value: Value): Expression | undefined {
  if (value.kind !== 'exact') return isInteger(value.type) ? value : undefined;
  if (!Number.isInteger(value.value) || !fits(value.value, 'i32')) return undefined;
  return { ...constant('i32', value.value), name: value.name, formula: value.formula };
}

function bitwiseOperand(value: Value, arithmetic: Arithmetic): Expression {
  if (isIntegerValue(value)) return value;
  // As in C, a mask with its top bit set is unsigned.
  const isHighMask = value.kind === 'exact' && value.value >= 2 ** 31;
  if (arithmetic.dialect === 'formula') return convertOnPurpose(value, isHighMask ? 'u32' : 'i32', arithmetic);
  throw new CodeError('integer-needed', 'A bitwise operator takes integers.', 'Cast the operand, as in `(int32_t)x`.');
}

/** The product keeps the format of the operand that is not `real`, so a gain never changes a signal's format. */
function multiplyFixed(left: Expression, right: Expression, { real }: Arithmetic): Expression {
  if (isInteger(left.type)) return cast(wrapping('*', cast(left, 'i32'), right), right.type);
  if (isInteger(right.type)) return wrapping('*', left, cast(right, 'i32'));
  const [kept, dropped] = left.type === real ? [right.type, left.type] : [left.type, right.type];
  return call('iq_mul', kept, left, right, bits(dropped));
}

/** A whole operand stays an integer where that gives the same quotient, since it need not then fit the format. */
export function divideFixed(left: Value, right: Value, arithmetic: Arithmetic): Expression {
  const { real } = arithmetic;
  const [wholeLeft, wholeRight] = [wholeOperand(left), wholeOperand(right)];
  if (wholeLeft && wholeRight) return call('iq_div', real, cast(wholeLeft, 'i32'), cast(wholeRight, 'i32'), bits(real));
  const dividend = left.kind !== 'exact' && isIq(left.type) ? left : convert(left, real, arithmetic);
  const divisor = wholeRight ? cast(wholeRight, 'i32') : typed(right, arithmetic);
  return call('iq_div', dividend.type, dividend, divisor, bits(divisor.type));
}

/** An integer may lie far outside an IQ format, so it is not converted to be compared. */
function compareWithInteger(operator: BinaryOperator, integer: Expression, other: Value): Expression | undefined {
  if (other.kind !== 'exact') {
    if (!isIq(other.type) || integer.kind === 'constant') return undefined;
    const scaled = operate('*', cast(integer, 'i64'), constant('i64', 2 ** fractionBits(other.type)));
    return operate(operator, scaled, cast(other, 'i64'));
  }
  if (!fits(Math.abs(other.value) + 1, 'u32')) return undefined;
  if (!Number.isInteger(other.value) && (operator === '==' || operator === '!=')) return truth(operator === '!=');
  const bound = (operator === '<' || operator === '>=' ? Math.ceil : Math.floor)(other.value) + 0;
  if (integer.type === 'bool' && operator === '>' && bound === 0) return integer;
  const type = fits(bound, promoted(integer.type)) ? promoted(integer.type) : 'i64';
  const name = bound === other.value ? other.name : undefined;
  return operate(operator, cast(integer, type), { ...constant(type, bound), name });
}

const MIRRORED: Partial<Record<BinaryOperator, BinaryOperator>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

function mixedComparison(operator: BinaryOperator, left: Value, right: Value): Expression | undefined {
  if (isIntegerValue(left)) return compareWithInteger(operator, left, right);
  return isIntegerValue(right) ? compareWithInteger(MIRRORED[operator] ?? operator, right, left) : undefined;
}

function foldInDouble(operator: BinaryOperator, left: Value, right: Value, { dialect }: Arithmetic): Value | undefined {
  const [a, b] = [asExact(left), asExact(right)];
  if (!a || !b || (dialect !== 'formula' && isIntegerValue(left) && isIntegerValue(right))) return undefined;
  const result = BINARY_OPERATIONS[operator](a.value, b.value);
  return isComparison(operator) ? truth(result === 1) : derived(result, [a, b], ([x, y]) => `${x} ${operator} ${y}`);
}

export function binary(operator: BinaryOperator, left: Value, right: Value, arithmetic: Arithmetic): Value {
  const both = (type: Type): [Expression, Expression] => [
    convert(left, type, arithmetic),
    convert(right, type, arithmetic),
  ];
  if (operator === '&&' || operator === '||') return operate(operator, ...both('bool'));
  if (isBitwise(operator)) {
    return integerOperation(operator, bitwiseOperand(left, arithmetic), bitwiseOperand(right, arithmetic), arithmetic);
  }
  const early =
    foldInDouble(operator, left, right, arithmetic) ??
    (isComparison(operator) ? mixedComparison(operator, left, right) : undefined);
  if (early) return early;

  const { real, dialect } = arithmetic;
  const isScaling = operator === '*' || operator === '/';
  const hasIq = [left, right].some((value) => value.kind !== 'exact' && isIq(value.type));
  let type = isScaling && hasIq ? 'iq1' : commonType([left, right], arithmetic);
  if (dialect === 'formula' && isInteger(type) && (operator === '/' || (isScaling && real === 'float'))) type = real;

  if (isInteger(type)) return integerOperation(operator, ...both(type), arithmetic);
  if (operator === '%') return call(type === 'float' ? 'f32_fmod' : 'i32_rem', type, ...both(type));
  if (type === 'float') return operate(operator, ...both(type));
  if (operator === '*') return multiplyFixed(typed(left, arithmetic), typed(right, arithmetic), arithmetic);
  return operator === '/' ? divideFixed(left, right, arithmetic) : wrapping(operator, ...both(type));
}

export function unary(operator: UnaryOperator, value: Value, arithmetic: Arithmetic): Value {
  if (operator === '+') return value;
  if (operator === '!') return not(convert(value, 'bool', arithmetic));
  if (operator === '~') {
    const integer = bitwiseOperand(value, arithmetic);
    // Compilers take `~` on a comparison for a slip.
    if (integer.type === 'bool') return select(integer, constant('i32', -2), constant('i32', -1));
    const operand = cast(integer, promoted(integer.type));
    if (operand.kind === 'constant') return operate('^', operand, cast(constant('i32', -1), operand.type));
    return { kind: 'unary', type: operand.type, operator, operand };
  }
  if (value.kind === 'exact') return derived(UNARY_OPERATIONS[operator](value.value), [value], ([x]) => `-${x}`);
  const operand = isInteger(value.type) ? cast(value, promoted(value.type)) : value;
  const { type } = operand;
  if (type === 'float' && operand.kind === 'constant') return constant(type, -operand.value);
  const isPlain = type === 'float' || (arithmetic.dialect === 'kernel' && operand.kind !== 'constant');
  return isPlain ? { kind: 'unary', type, operator, operand } : wrapping('-', constant(type, 0), operand);
}

export function conditional(test: Value, ifTrue: Value, ifFalse: Value, arithmetic: Arithmetic): Value {
  const condition = convert(test, 'bool', arithmetic);
  const [a, b] = [asExact(ifTrue), asExact(ifFalse)];
  if (condition.kind === 'constant' && a && b && !(isIntegerValue(ifTrue) && isIntegerValue(ifFalse))) {
    return condition.value ? a : b;
  }
  const type = commonType([ifTrue, ifFalse], arithmetic);
  return select(condition, convert(ifTrue, type, arithmetic), convert(ifFalse, type, arithmetic));
}
