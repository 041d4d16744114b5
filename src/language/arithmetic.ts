import type { BinaryOperator, UnaryOperator } from './expression.ts';

/** What the operators and functions of an expression mean for constants, in double precision. */

const BITWISE: ReadonlySet<string> = new Set(['~', '&', '|', '^', '<<', '>>']);
export const isBitwise = (operator: string): boolean => BITWISE.has(operator);

const isUnsigned = (a: number): boolean => a >= 2 ** 31;
const isWord = (a: number): boolean => a >= -(2 ** 31) && a < 2 ** 32;

/** On 32 bits, and unsigned if an operand is too large to be signed, as in C. What has no meaning there is NaN. */
function bitwise(bits: number, ...operands: number[]): number {
  if (!operands.every(isWord)) return Number.NaN;
  return operands.some(isUnsigned) ? bits >>> 0 : bits;
}

const shifted = (bits: number, a: number, count: number): number =>
  count >= 0 && count < 32 ? bitwise(bits, a) : Number.NaN;

export const UNARY_OPERATIONS: Readonly<Record<UnaryOperator, (a: number) => number>> = {
  '-': (a) => -a,
  '+': (a) => a,
  '!': (a) => Number(a === 0),
  '~': (a) => bitwise(~a, a),
};

export const BINARY_OPERATIONS: Readonly<Record<BinaryOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<<': (a, b) => shifted(a << b, a, b),
  '>>': (a, b) => shifted(isUnsigned(a) ? a >>> b : a >> b, a, b),
  '&': (a, b) => bitwise(a & b, a, b),
  '|': (a, b) => bitwise(a | b, a, b),
  '^': (a, b) => bitwise(a ^ b, a, b),
  '&&': (a, b) => Number(a !== 0 && b !== 0),
  '||': (a, b) => Number(a !== 0 || b !== 0),
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
};

/** Angles are in radians. A function's `length` is its number of arguments. */
export const FUNCTIONS = {
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  pow: Math.pow,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  min: Math.min,
  max: Math.max,
} as const satisfies Record<string, (a: number, b: number) => number>;

export type FunctionName = keyof typeof FUNCTIONS;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}
