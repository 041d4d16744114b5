import { chipOf } from '../../targets/chips.ts';
import { stored } from '../arithmetic/quantise.ts';
import type { Design, Signal } from '../design.ts';
import { evaluate, operandsOf } from '../elaborate/value.ts';
import { fractionBits, isInteger, isIq, type Type, typeNamed } from '../ir/types.ts';
import { inNamingOrder } from './domains.ts';

/** The plant and the probes read a constant without the control, so one of type `int` must be cut for them too. */

interface Known {
  readonly value: number;
  /** Present if the chip works it out, from a global param: 0.7 times 10 is then 7 in float, and a hair less in IQ. */
  readonly type?: Type;
}

const inType = (value: number, type: Type): Known => ({ value: stored(value, type) / 2 ** fractionBits(type), type });

function withOperands(signal: Signal, values: readonly number[]): Signal {
  const args = values.map((value): Signal => ({ kind: 'constant', span: signal.span, value }));
  const [first, second, third] = args as [Signal, Signal, Signal];
  if (signal.kind === 'unary') return { ...signal, operand: first };
  if (signal.kind === 'binary') return { ...signal, left: first, right: second };
  if (signal.kind === 'conditional') return { ...signal, test: first, ifTrue: second, ifFalse: third };
  return signal.kind === 'call' ? { ...signal, args } : signal;
}

function operate(signal: Signal, operands: readonly Known[], real: Type): Known | undefined {
  const types = operands.flatMap(({ type }) => type ?? []);
  const reals = types.filter((type) => !isInteger(type)).sort((a, b) => fractionBits(a) - fractionBits(b));
  const isWhole = reals.length === 0 && operands.every(({ value }) => Number.isInteger(value));
  const type = types.length === 0 || isWhole ? undefined : (reals[0] ?? real);
  const values = operands.map(({ value }) => (type ? inType(value, type).value : value));
  const value = evaluate(withOperands(signal, values));
  if (value === undefined) return undefined;
  if (!type) return { value, type: types[0] };
  if (!isIq(type)) return inType(value, type);
  const scale = 2 ** fractionBits(type);
  const round = signal.kind === 'binary' && signal.operator === '*' ? Math.floor : Math.round;
  return { value: round(value * scale) / scale, type };
}

/** The design as the plant must see it. */
export function withWholeConstants(design: Design): Design {
  const whole = [...design.signals.values()].filter(({ type, hold }) => type === 'int' && !hold);
  if (whole.length === 0) return design;
  const real = typeNamed(design.target.type ?? chipOf(design).defaultType);
  const globals = new Map(design.globals.map(({ name, type }) => [name, type ? typeNamed(type) : real]));
  const known = new Map<string, Known>();
  const knownOf = (signal: Signal): Known | undefined => {
    if (signal.kind === 'named') return known.get(signal.name);
    if (signal.kind === 'param' && signal.global) return inType(signal.value, globals.get(signal.name) ?? real);
    const operands = operandsOf(signal).map(knownOf);
    return operands.every((operand) => operand !== undefined) ? operate(signal, operands, real) : undefined;
  };
  for (const { name, value, type, hold } of inNamingOrder(whole, design)) {
    const found = hold ? undefined : knownOf(value);
    if (found) known.set(name, type ? inType(found.value, typeNamed(type)) : found);
  }

  const signals = new Map(design.signals);
  for (const signal of whole) {
    const value = known.get(signal.name)?.value;
    if (value !== undefined)
      signals.set(signal.name, { ...signal, value: { kind: 'constant', span: signal.span, value } });
  }
  return { ...design, signals };
}
