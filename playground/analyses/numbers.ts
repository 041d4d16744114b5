import { formatEngineering, readSignedNumber } from '../../src/language/number.ts';
import type { Refusal } from '../../src/simulator/analysis/work.ts';
import type { Field } from '../fields.ts';

/** Ends the reading of a form at its first fault. */
export class FormError extends Error implements Refusal {
  readonly hint: string;

  constructor({ message, hint }: Refusal) {
    super(message);
    this.hint = hint;
  }
}

export function numberIn(field: Field, least: number, most: number): number {
  const name = field.element.firstChild?.textContent;
  const reading = readSignedNumber(field.value());
  if ('message' in reading) throw new FormError({ ...reading, message: `${name}: ${reading.message}` });
  if (reading.value >= least && reading.value <= most) return reading.value;
  const hint = `Give a value from ${formatEngineering(least)} to ${formatEngineering(most)}.`;
  throw new FormError({ message: `${name} is out of range.`, hint });
}

export const wholeNumberIn = (field: Field, least: number, most: number): number =>
  Math.round(numberIn(field, least, most));

export function readForm<Value>(read: () => Value, onFault: (refusal: Refusal) => void): Value | undefined {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof FormError)) throw thrown;
    onFault(thrown);
    return undefined;
  }
}
