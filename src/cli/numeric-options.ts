import { readSignedNumber } from '../language/number.ts';
import type { Invocation } from './commands.ts';
import { Failure } from './failure.ts';

/** An option's value as a quantity between two bounds, or undefined if it was not given. */
export function quantityOption(
  { options }: Invocation,
  key: string,
  unit: string,
  least: number,
  most: number,
): number | undefined {
  const [text] = options.get(key) ?? [];
  if (text === undefined) return undefined;
  const reading = readSignedNumber(text);
  if ('message' in reading) throw new Failure(`--${key}: ${reading.message}`, reading.hint);
  if ((reading.unit ?? unit) === unit && reading.value >= least && reading.value <= most) return reading.value;
  throw new Failure(
    `--${key}: \`${text}\` is out of range.`,
    `Give a value from ${least} to ${`${most} ${unit}`.trim()}.`,
  );
}

export function wholeOption(invocation: Invocation, key: string, least: number, most: number): number | undefined {
  const value = quantityOption(invocation, key, '', least, most);
  if (value === undefined || Number.isInteger(value)) return value;
  throw new Failure(`--${key}: ${value} is not a whole number.`, `Give a whole number from ${least} to ${most}.`);
}

const MOST_THREADS = 256;

export const threadCountOf = (invocation: Invocation): number | undefined =>
  wholeOption(invocation, 'jobs', 1, MOST_THREADS);
