import { isRequired, unitSymbol } from '../../elements/describe.ts';
import { BINARY_OPERATIONS, FUNCTIONS, isFunctionName, UNARY_OPERATIONS } from '../../language/arithmetic.ts';
import { type Expression, operandsOf } from '../../language/expression.ts';
import { formatEngineering } from '../../language/number.ts';
import type { Template } from '../sheet.ts';
import { abridge } from '../text.ts';
import { textOf } from './syntax.ts';

const MAX_VALUE_CHARACTERS = 18;
/** Beyond this many settings, as on a machine, no few of them are the main ones. */
const MAX_REQUIRED = 3;
const MAX_SHOWN = 4;
const DIGITS = 4;
/** A signal block's other values need their keys to be understood. */
const FREQUENCY_KEYS = ['fs', 'freq'];
const RANGE_KEYS = [
  ['low', 'high'],
  ['min_output', 'max_output'],
];

export interface Values {
  readonly source: string;
  readonly params: ReadonlyMap<string, Expression>;
}

/** The values that a figure would print beside the symbol. */
export function captionOf(template: Template, given: ReadonlyMap<string, Expression>, values: Values): string[] {
  const { schema, keys } = template;
  const all = keys.filter(({ kind }) => kind === 'param');
  const declared = (name: string) => schema?.params.find((param) => param.name === name);
  const required = schema?.params.filter(isRequired) ?? [];
  let shown = all.filter(({ name }) => given.has(name));
  const hasPins = keys.some(({ kind }) => kind === 'pin');
  if (schema && hasPins) {
    // What a power part may leave out is a parasitic or a starting value, unless it is a count, as turns are.
    const isMain = (name: string): boolean =>
      required.length > 0 ? required.some((param) => param.name === name) : !declared(name)?.unit;
    shown = required.length > MAX_REQUIRED ? [] : shown.filter(({ name }) => isMain(name));
  } else if (schema) {
    const numeric = shown.filter(({ name }) => ['number', 'list'].includes(declared(name)?.type ?? ''));
    // Per-unit bases are the same all over a drive, and an observer's settings repeat those of its machine.
    shown = numeric.filter(({ name }) => !name.startsWith('base_'));
    if (schema.peripheral) shown = shown.filter(({ name }) => declared(name)?.unit === 'Hz');
    else if (shown.some(({ name }) => ['Ω', 'H'].includes(unitSymbol(declared(name)?.unit))))
      shown = shown.filter(({ name }) => FREQUENCY_KEYS.includes(name));
  }
  const numbers = shown.map(({ name }) => evaluate(given.get(name) as Expression, values.params));
  const isRatio =
    schema?.model &&
    shown.length === 2 &&
    required.length === 0 &&
    keys.filter(({ kind }) => kind === 'pin').length >= 4;
  if (isRatio && numbers.every(Number.isFinite)) return [numbers.map((turns) => withUnit(turns, '')).join(' : ')];

  const numberAt = (key: string): number => numbers[shown.findIndex(({ name }) => name === key)] ?? Number.NaN;
  const range = RANGE_KEYS.find((ends) => ends.map(numberAt).every(Number.isFinite)) ?? [];
  const lines = shown.flatMap(({ name }, index) => {
    const unit = unitSymbol(declared(name)?.unit);
    if (range.includes(name)) return name === range[0] ? rangeText(range.map(numberAt), unit) : [];
    const number = numbers[index] as number;
    const isKnown = Number.isFinite(number);
    const written = abridge(textOf(values.source, given.get(name) as Expression), MAX_VALUE_CHARACTERS);
    const text = isKnown ? withUnit(number, unit) : written;
    const isOnlyOfItsUnit = shown.filter((other) => unitSymbol(declared(other.name)?.unit) === unit).length === 1;
    const needsKey = !hasPins && !schema?.peripheral && !FREQUENCY_KEYS.includes(name);
    const isPlain = isKnown && isOnlyOfItsUnit && !needsKey && ['Hz', 'V', 'A', 'H', 'F', 'Ω'].includes(unit);
    const isTheValue = unit !== '' && required.length === 1 && required[0]?.name === name && all.length <= 2;
    if (text === name) return [];
    return isPlain || isTheValue ? text : `${name} = ${text}`;
  });
  return lines.slice(0, MAX_SHOWN);
}

const rangeText = ([low = 0, high = 0]: readonly number[], unit: string): string =>
  low === -high && high > 0 ? `±${withUnit(high, unit)}` : `${withUnit(low, unit)} to ${withUnit(high, unit)}`;

/** A constant as it is written, or its value if that is too long to print. */
export function constantText(written: Expression, { source, params }: Values): string {
  const text = textOf(source, written).replace(/\s+/g, ' ');
  const value = text.length > MAX_VALUE_CHARACTERS ? evaluate(written, params) : Number.NaN;
  return Number.isFinite(value) ? withUnit(value, '') : abridge(text, 2 * MAX_VALUE_CHARACTERS);
}

function withUnit(value: number, unit: string): string {
  const isPlain = unit === '' && Math.abs(value) >= 0.001 && Math.abs(value) < 1e5;
  const text = isPlain ? String(Number(value.toPrecision(DIGITS))) : formatEngineering(value, unit, DIGITS);
  return text.replace(' deg', '°').replace(/^-/, '−');
}

/** NaN where only the compiler can tell, as for a subcircuit's own params. The budget ends cycles. */
function evaluate(written: Expression, params: Values['params']): number {
  let budget = 200;
  const numberOf = (term: Expression | undefined): number => {
    if (!term || budget-- < 0) return Number.NaN;
    if (term.kind === 'number') return term.value;
    if (term.kind === 'name')
      return term.name === 'pi' && !params.has('pi') ? Math.PI : numberOf(params.get(term.name));
    const operands = operandsOf(term).map(numberOf);
    const [a = 0, b = 0] = operands;
    if (operands.some(Number.isNaN)) return Number.NaN;
    if (term.kind === 'unary') return UNARY_OPERATIONS[term.operator](a);
    if (term.kind === 'binary') return BINARY_OPERATIONS[term.operator](a, b);
    const name = term.kind === 'call' ? term.callee.text.toLowerCase() : '';
    return isFunctionName(name) ? FUNCTIONS[name](a, b) : Number.NaN;
  };
  return numberOf(written);
}
