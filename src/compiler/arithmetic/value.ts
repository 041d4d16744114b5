import type { Diagnostic, Span } from '../../language/diagnostic.ts';
import type { Expression } from '../ir/nodes.ts';
import { fractionBits, isInteger, type Type } from '../ir/types.ts';

/** A real constant that has no type yet. It stays in double precision until it meets a signal, and is converted once. */
export interface Exact {
  readonly kind: 'exact';
  readonly value: number;
  /** A parameter or coefficient keeps its name in the C; what is worked out from named ones keeps its formula. */
  readonly name?: string;
  readonly formula?: string;
  /** Where in the circuit the user can change it. */
  readonly span?: Span;
}

export type Value = Exact | Expression;

/** The setting in which operators and functions get their meaning. */
export interface Arithmetic {
  /** What `real` is here: float, an IQ format or i32. */
  readonly real: Type;
  /** A `formula` divides integers as reals. A `kernel` answers for its own overflows, so nothing in it is guarded. */
  readonly dialect: 'c' | 'formula' | 'kernel';
  /** The block or signal that diagnostics and faults name, and its place in the circuit. */
  readonly owner: string;
  readonly span: Span;
  readonly diagnostics: Diagnostic[];
}

export const exact = (value: number): Exact => ({ kind: 'exact', value });

/** The real number that a constant stands for. */
export function constantValue(value: Value): number | undefined {
  if (value.kind === 'exact') return value.value;
  return value.kind === 'constant' ? value.value / 2 ** fractionBits(value.type) : undefined;
}

export const isIntegerValue = (value: Value): value is Expression => value.kind !== 'exact' && isInteger(value.type);

/** Constants that fold in double precision when one of them is real: those that no conversion has rounded. */
export function asExact(value: Value): Exact | undefined {
  if (value.kind === 'exact') return value;
  if (value.kind !== 'constant' || !isInteger(value.type)) return undefined;
  return { kind: 'exact', value: value.value, name: value.name, formula: value.formula };
}

const LONGEST_FORMULA = 60;

/** `spell` writes the formula, given each operand's text. */
export function derived(value: number, operands: readonly Exact[], spell: (texts: string[]) => string): Exact {
  const span = operands.find((operand) => operand.span)?.span;
  if (!operands.some(({ name, formula }) => name ?? formula)) return { kind: 'exact', value, span };
  const text = ({ name, formula, value }: Exact): string => name ?? (formula ? `(${formula})` : shortNumber(value));
  const formula = spell(operands.map(text));
  return { kind: 'exact', value, span, formula: formula.length <= LONGEST_FORMULA ? formula : undefined };
}

/** Seven digits, or all of a 32-bit integer. */
export const shortNumber = (value: number): string =>
  String(Number.isInteger(value) && Math.abs(value) <= 2 ** 32 ? value : Number(value.toPrecision(7)));
