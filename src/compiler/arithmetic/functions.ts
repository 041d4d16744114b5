import { FUNCTIONS, type FunctionName } from '../../language/arithmetic.ts';
import { CodeError } from '../../language/c/code-error.ts';
import { call, cast, constant, operate } from '../ir/build.ts';
import type { Expression } from '../ir/nodes.ts';
import { fractionBits, isInteger, isIq, isUnsigned, type Type } from '../ir/types.ts';
import { convert } from './convert.ts';
import { binary, commonType, divideFixed } from './operators.ts';
import { fraction, scaled, scalePhase } from './scaling.ts';
import { type Arithmetic, asExact, derived, type Exact, isIntegerValue, type Value } from './value.ts';

const TURN = 2 * Math.PI;

/** What the C subset adds to the circuit language's functions, for constants. */
const FURTHER_FUNCTIONS = {
  round: (x: number) => Math.sign(x) * Math.round(Math.abs(x)),
  trunc: Math.trunc,
  fmod: (x: number, y: number) => x % y,
  hypot: Math.hypot,
  log2: Math.log2,
  clamp: (x: number, low: number, high: number) => Math.max(Math.min(x, high), low),
  half: (x: number) => x / 2,
  sin_turns: (x: number) => Math.sin(TURN * x),
  cos_turns: (x: number) => Math.cos(TURN * x),
  atan2_turns: (y: number, x: number) => Math.atan2(y, x) / TURN + Number(y < 0),
  ratio: (a: number, b: number) => a / b,
  fraction: (part: number, whole: number) => part / whole,
  scale_integer: (n: number, x: number) => Math.trunc(n * x),
  scaled: (x: number, factor: number) => x * factor,
  scale_phase: (phase: number, whole: number) => (phase / 2 ** 32) * whole,
};

export type Builtin = FunctionName | keyof typeof FURTHER_FUNCTIONS;
const IN_DOUBLE: Readonly<Record<Builtin, (...args: number[]) => number>> = { ...FUNCTIONS, ...FURTHER_FUNCTIONS };
export const BUILTINS = Object.keys(IN_DOUBLE) as readonly Builtin[];

const MATH_H_NAMES: ReadonlyMap<string, Builtin> = new Map([
  ['fabs', 'abs'],
  ['labs', 'abs'],
  ['fmin', 'min'],
  ['fmax', 'max'],
]);

/** Also knows the spellings of math.h, such as `fabs` and `sinf`. */
export function builtinNamed(name: string): Builtin | undefined {
  const find = (text: string): Builtin | undefined => MATH_H_NAMES.get(text) ?? BUILTINS.find((b) => b === text);
  return find(name) ?? find(name.replace(/f$/, ''));
}

/** These work on the stored value, so integers stay integers and IQ formats need no kernel of their own. */
const ORDERING: ReadonlySet<Builtin> = new Set(['min', 'max', 'clamp', 'abs']);

function ordering(name: Builtin, args: readonly Expression[], type: Type): Expression {
  if (name === 'abs' && isUnsigned(type)) return args[0] as Expression;
  return call(`${type === 'float' ? 'f32' : isUnsigned(type) ? 'u32' : 'i32'}_${name}`, type, ...args);
}

function scaleInteger(count: Value, factor: Value, arithmetic: Arithmetic): Value {
  const type = commonType([factor], arithmetic);
  if (!isIq(type)) return convert(binary('*', count, factor, arithmetic), 'i32', arithmetic);
  const shift = constant('i32', fractionBits(type));
  return call('iq_mul', 'i32', convert(count, 'i32', arithmetic), convert(factor, type, arithmetic), shift);
}

function foldInDouble(name: Builtin, args: readonly Value[]): Value | undefined {
  const known = args.map(asExact);
  if (!known.every((arg): arg is Exact => arg !== undefined)) return undefined;
  const result = IN_DOUBLE[name](...known.map(({ value }) => value));
  const isWhole = name === 'scale_integer' || (ORDERING.has(name) && args.every(isIntegerValue));
  if (isWhole && Number.isFinite(result)) return cast(constant('i64', result), result < 2 ** 31 ? 'i32' : 'u32');
  return derived(result, known, (texts) => `${name}(${texts.join(', ')})`);
}

export function applyBuiltin(name: Builtin, args: readonly Value[], arithmetic: Arithmetic): Value {
  const count = IN_DOUBLE[name].length;
  if (args.length !== count) {
    const message = `\`${name}\` is given ${args.length} arguments.`;
    throw new CodeError('argument-count', message, `Give it ${count}.`);
  }
  const folded = foldInDouble(name, args);
  if (folded) return folded;

  const { real } = arithmetic;
  const [first, second] = args as [Value, Value];
  if (name === 'scale_integer') return scaleInteger(first, second, arithmetic);
  if (name === 'scaled') return scaled(first, second, arithmetic);
  if (name === 'fraction') return fraction(first, second, arithmetic);
  if (name === 'scale_phase') return scalePhase(first, second, arithmetic);
  if (name === 'ratio') {
    if (isIq(real)) return divideFixed(first, second, arithmetic);
    return binary('/', convert(first, real, arithmetic), second, arithmetic);
  }

  const common = commonType(args, arithmetic);
  const all = (type: Type): Expression[] => args.map((arg) => convert(arg, type, arithmetic));
  if (ORDERING.has(name)) return ordering(name, all(common), common);
  // Rounding an integer, or taking its sign, must not squeeze it into an IQ format first.
  const needsNoFraction = ['floor', 'ceil', 'round', 'trunc', 'sign'].includes(name) && common === 'i32';
  const type = isInteger(common) && !(needsNoFraction && arithmetic.dialect === 'formula') ? real : common;
  const operands = all(type);
  if (name === 'half') {
    const operand = operands[0] as Expression;
    return type === 'float' ? operate('*', operand, constant(type, 0.5)) : operate('>>', operand, constant('i32', 1));
  }
  if (type === 'float') return call(`f32_${name}`, type, ...operands);
  if (name === 'fmod') return call('i32_rem', type, ...operands);
  if (name === 'hypot') return call('iq_hypot', type, ...operands);
  return call(`iq_${name}`, type, ...operands, constant('i32', fractionBits(type)));
}
