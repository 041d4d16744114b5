import { error, warning } from '../../language/diagnostic.ts';
import type { Constant } from '../ir/nodes.ts';
import { isWithin } from '../ir/range.ts';
import { describeType, fractionBits, isInteger, limitsOf, type Type } from '../ir/types.ts';
import { type Arithmetic, type Exact, shortNumber } from './value.ts';

/** The C28x flushes anything smaller to zero. */
const SMALLEST_NORMAL_FLOAT = 2 ** -126;
const TOLERATED_ERROR = 0.01;
/** A table entry this far below the largest is rounding noise, like the cosine of a right angle. */
const NEGLIGIBLE_ENTRY = 1e-9;

export function stored(value: number, type: Type): number {
  if (type === 'bool') return Number(value !== 0);
  if (type !== 'float') return Math.trunc(value * 2 ** fractionBits(type)) + 0;
  return Math.abs(value) < SMALLEST_NORMAL_FLOAT ? value * 0 : Math.fround(value);
}

export function fits(value: number, type: Type): boolean {
  const raw = stored(value, type);
  return isWithin([raw, raw], limitsOf(type));
}

function isCoarse(value: number, type: Type): boolean {
  const kept = stored(value, type) / 2 ** fractionBits(type);
  return type !== 'bool' && Math.abs(kept - value) > TOLERATED_ERROR * Math.abs(value);
}

function widerFormatHint(value: number, type: Type): string {
  const bits = Math.min(30 - Math.floor(Math.log2(Math.abs(value))), 30);
  if (isInteger(type) || type === 'float' || bits < 1) return 'Scale it down.';
  return `Scale it down, or use \`type: iq${bits}\` or a format with fewer fraction bits.`;
}

function report(source: Exact, type: Type, { owner, span: ownerSpan, diagnostics }: Arithmetic): void {
  const { value, span = ownerSpan } = source;
  const label = source.name ?? source.formula;
  const subject = label ? `\`${label}\` = ${shortNumber(value)}` : `The constant ${shortNumber(value)} in \`${owner}\``;
  const scale = 2 ** fractionBits(type);
  if (!Number.isFinite(value)) {
    const hint = 'Look for a division by zero, or a root or logarithm of a negative number.';
    diagnostics.push(error('constant-not-finite', span, `${subject} is not a finite number.`, hint));
  } else if (!fits(value, type)) {
    const range = limitsOf(type).map((limit) => shortNumber(limit / scale));
    const message = `${subject} does not fit ${describeType(type)}, which spans ${range.join(' to ')}.`;
    diagnostics.push(error('constant-overflow', span, message, widerFormatHint(value, type)));
  } else {
    const kept = stored(value, type) / scale;
    const message = `${subject} becomes ${shortNumber(kept)} in ${describeType(type)}.`;
    const hint = 'Scale it up, or use a `type` with more fraction bits.';
    diagnostics.push(warning(kept === 0 ? 'constant-vanishes' : 'constant-coarse', span, message, hint));
  }
}

/** Floats round to nearest; IQ and integers cut toward zero. Reports what does not fit or loses over 1 %. */
export function quantise(source: Exact, type: Type, arithmetic: Arithmetic): Constant {
  const { value, name, formula } = source;
  const isGood = fits(value, type);
  if (!isGood || isCoarse(value, type)) report(source, type, arithmetic);
  return { kind: 'constant', type, value: isGood ? stored(value, type) : 1, name, formula };
}

/** Reports only the first entry at fault. */
export function quantiseTable(entries: readonly Exact[], type: Type, arithmetic: Arithmetic): number[] {
  const largest = entries.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const faulty =
    entries.find(({ value }) => !fits(value, type)) ??
    entries.find(({ value }) => Math.abs(value) > NEGLIGIBLE_ENTRY * largest && isCoarse(value, type));
  if (faulty) report(faulty, type, arithmetic);
  return entries.map(({ value }) => (fits(value, type) ? stored(value, type) : 0));
}
