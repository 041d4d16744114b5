import type { CStatement } from '../../language/c/ast.ts';
import { CodeError } from '../../language/c/code-error.ts';
import { withoutReturns } from '../../language/c/early-return.ts';
import { parseFormula, parseStatements } from '../../language/c/parse.ts';
import { preprocess } from '../../language/c/preprocess.ts';
import { type Span, warning } from '../../language/diagnostic.ts';
import { applyBuiltin } from '../arithmetic/functions.ts';
import { constantValue, exact, type Value } from '../arithmetic/value.ts';
import type { UserCode } from '../design.ts';
import { constant } from '../ir/build.ts';
import { isIq } from '../ir/types.ts';
import { type Binding, type Context, find, nested } from '../subset/context.ts';
import { lowerConstant } from '../subset/expressions.ts';
import { lowerStatements } from '../subset/statements.ts';
import type { BlockSetting } from './block-scope.ts';
import { periodMultiple } from './interval.ts';

/** The body of a C block, as the user wrote it for a PC's compiler. */

const SPELLINGS = {
  M_E: Math.E,
  M_LN2: Math.LN2,
  M_LN10: Math.LN10,
  M_LOG2E: Math.LOG2E,
  M_LOG10E: Math.LOG10E,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_1_PI: 1 / Math.PI,
  M_2_PI: 2 / Math.PI,
  M_SQRT2: Math.SQRT2,
  M_SQRT1_2: Math.SQRT1_2,
  int8_t: 'char',
  uint8_t: 'unsigned char',
  int16: 'int16_t',
  int32: 'int32_t',
  Uint16: 'uint16_t',
  Uint32: 'uint32_t',
  float32: 'float',
  _Bool: 'bool',
  register: '',
  // A type in the subset, but a free name in C.
  real: 'real_',
  'exp2(x)': 'pow(2.0, x)',
  'copysign(x, y)': '((y) < 0 ? -fabs(x) : fabs(x))',
  'lround(x)': '((long)round(x))',
};
const PREDEFINED = Object.entries(SPELLINGS)
  .map(([name, text]) => `#define ${name} ${text}`)
  .join('\n');

/** A fault in the user's own code, placed in the circuit. */
export class UserCodeError extends CodeError {}

/** What the code sees besides its ports: the circuit's params, and the time. */
function surroundings(name: string, { params }: UserCode, block: BlockSetting, ports: Context): Binding | undefined {
  const { arithmetic, rateHz, samples, tunable } = block;
  const asValue = (value: Value): Binding => ({ kind: 'value', value });
  const param = params.get(name);
  if (param) return asValue(tunable(param));
  if (name === 'TRUE' || name === 'FALSE') return asValue(constant('i32', Number(name === 'TRUE')));
  if (name === 'PI') return asValue(exact(Math.PI));
  if (name !== 't' || !samples) return find(ports.scope, name);
  // Only a whole divisor need not fit an IQ format, and a PWM's real rate is seldom whole.
  const isOdd = isIq(arithmetic.real) && !Number.isInteger(rateHz);
  const product = isOdd && periodMultiple((rate) => 1 / rate, arithmetic.real, { clockHz: rateHz, clocks: samples });
  return asValue(product || applyBuiltin('ratio', [samples(), exact(rateHz)], arithmetic));
}

/** An input is read-only, so one that the code assigns gets a copy of the same name. Tokens are a space apart. */
function copiesOfInputs(text: string, { instance }: BlockSetting): CStatement[] {
  const isAssigned = (name: string): boolean =>
    new RegExp(`(\\+\\+|--) ${name}\\b| ${name} ([-+*/]?= |\\+\\+|--)`).test(text);
  const span = { start: 0, end: 0 };
  return [...instance.inputs.keys()].filter(isAssigned).map((name) => ({
    kind: 'declaration',
    span,
    type: ['real'],
    declarators: [{ name, span, lengths: [], initial: [{ kind: 'name', name, span }] }],
  }));
}

/** C allows it, and the port is then cut off from the code without a word. */
function warnOfHiddenPorts(
  body: readonly CStatement[],
  { instance, arithmetic }: BlockSetting,
  locate: (span: Span) => Span,
): void {
  for (const { name, span } of body.flatMap((node) => (node.kind === 'declaration' ? node.declarators : []))) {
    const isOutput = instance.schema.ports.some((port) => port.name === name && port.kind === 'output');
    if (!isOutput && !instance.inputs.has(name)) continue;
    const outcome = isOutput ? 'the output of that name stays 0' : 'the input of that name is not read';
    const message = `This declares a variable \`${name}\`, so ${outcome}.`;
    const hint = 'Ports need no declaration. Remove it, or give the variable another name.';
    arithmetic.diagnostics.push(warning('c-hidden-port', locate(span), message, hint));
  }
}

/** Appends to `ports.out`. */
export function lowerUserCode(code: UserCode, block: BlockSetting, ports: Context): void {
  let origin = (span: Span): Span => span;
  const locate = (span: Span): Span => code.locate(origin(span));
  try {
    const holds = (condition: string): boolean => constantValue(lowerConstant(parseFormula(condition), ports)) !== 0;
    const preprocessed = preprocess(code.text, PREDEFINED, holds);
    origin = preprocessed.origin;
    const scope = { names: new Map(), outer: (name: string) => surroundings(name, code, block, ports) };
    const body = parseStatements(preprocessed.text);
    warnOfHiddenPorts(body, block, locate);
    lowerStatements(
      [...copiesOfInputs(preprocessed.text, block), ...withoutReturns(body)],
      nested(ports, { scope, out: ports.out, locate }),
    );
  } catch (thrown) {
    if (thrown instanceof RangeError) {
      throw new UserCodeError(
        'nested-too-deeply',
        'The C code is nested too deeply.',
        'Give parts of it their own variables.',
      );
    }
    if (!(thrown instanceof CodeError)) throw thrown;
    throw new UserCodeError(thrown.code, thrown.message, thrown.hint, thrown.span && locate(thrown.span));
  }
}
