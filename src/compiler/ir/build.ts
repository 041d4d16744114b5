import { BINARY_OPERATIONS } from '../../language/arithmetic.ts';
import type { BinaryOperator } from '../../language/expression.ts';
import type { Assignment, Constant, Expression, Variable } from './nodes.ts';
import { decidedByRange } from './range.ts';
import { isUnsigned, machineType, type Type, widthBits } from './types.ts';

/** Constructors for the IR. They fold constants exactly as the machine would. */

const COMPARISONS: ReadonlySet<BinaryOperator> = new Set(['<', '<=', '>', '>=', '==', '!=']);
export const isComparison = (operator: BinaryOperator): boolean => COMPARISONS.has(operator);

export const constant = (type: Type, value: number): Constant => ({ kind: 'constant', type, value });
export const truth = (value: boolean): Constant => constant('bool', Number(value));

export function read(variable: Variable, index?: Expression): Expression {
  return { kind: 'read', type: variable.type, variable, index };
}

export function assign(variable: Variable, value: Expression, index?: Expression): Assignment {
  return { kind: 'assign', variable, index, value };
}

export function call(kernel: string, type: Type, ...args: Expression[]): Expression {
  return { kind: 'call', type, kernel, args };
}

export function select(test: Expression, ifTrue: Expression, ifFalse: Expression): Expression {
  if (test.kind === 'constant') return test.value ? ifTrue : ifFalse;
  return { kind: 'select', type: ifTrue.type, test, ifTrue, ifFalse };
}

export function not(operand: Expression): Expression {
  if (operand.kind === 'constant') return truth(!operand.value);
  if (operand.kind === 'binary' && (operand.operator === '==' || operand.operator === '!=')) {
    return { ...operand, operator: operand.operator === '==' ? '!=' : '==' };
  }
  return { kind: 'unary', type: 'bool', operator: '!', operand };
}

/** Nothing for a 64-bit result that a double cannot hold. */
function wrapped(type: Type, value: bigint): Constant | undefined {
  const result = (isUnsigned(type) ? BigInt.asUintN : BigInt.asIntN)(widthBits(type), value);
  return BigInt(Number(result)) === result ? constant(type, Number(result)) : undefined;
}

export function cast(operand: Expression, type: Type): Expression {
  if (operand.type === type) return operand;
  if (operand.kind === 'constant') {
    const { value } = operand;
    const folded = type === 'float' ? constant(type, Math.fround(value)) : wrapped(type, BigInt(Math.trunc(value)));
    if (folded) return folded.value === value ? { ...operand, type } : folded;
  }
  const inner = operand.kind === 'cast' && machineType(operand.operand.type) === machineType(operand.type);
  return inner ? cast(operand.operand, type) : { kind: 'cast', type, operand };
}

const INTEGER_OPERATIONS: Partial<Record<BinaryOperator, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

function fold(operator: BinaryOperator, left: Constant, right: Constant): Constant | undefined {
  const result = BINARY_OPERATIONS[operator](left.value, right.value);
  if (isComparison(operator)) return constant('bool', result);
  if (left.type === 'float') {
    return Number.isFinite(Math.fround(result)) ? constant('float', Math.fround(result)) : undefined;
  }
  const operation = INTEGER_OPERATIONS[operator];
  return operation && wrapped(left.type, operation(BigInt(left.value), BigInt(right.value)));
}

function logical(operator: '&&' | '||', left: Expression, right: Expression): Expression {
  const decisive = Number(operator === '||');
  if (left.kind === 'constant') return left.value === decisive ? left : right;
  if (right.kind === 'constant') return right.value === decisive ? right : left;
  return { kind: 'binary', type: 'bool', operator, left, right };
}

/** An integer divisor must not be zero. */
export function operate(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  if (operator === '&&' || operator === '||') return logical(operator, left, right);
  const folded = left.kind === 'constant' && right.kind === 'constant' && fold(operator, left, right);
  if (folded) return folded;
  if (!isComparison(operator)) return { kind: 'binary', type: left.type, operator, left, right };
  // C compilers warn about a comparison that can go only one way.
  const decided = decidedByRange(operator, left, right);
  return decided === undefined ? { kind: 'binary', type: 'bool', operator, left, right } : truth(decided);
}
