import { CodeError } from '../../language/c/code-error.ts';
import { call, cast, constant, operate } from '../ir/build.ts';
import type { Expression } from '../ir/nodes.ts';
import { fractionBits, type Type } from '../ir/types.ts';

/** In a handler `fs` is not a constant, but one over the time since the last interrupt. */

export interface Interval {
  readonly clockHz: number;
  /** An i32, at least 1. */
  readonly clocks: () => Expression;
}

const NEEDS_RATE = 'needs-rate';

export function needsRate(owner: string): CodeError {
  const message = `\`${owner}\` is designed for a fixed sampling rate, and a handler has none.`;
  return new CodeError(NEEDS_RATE, message, 'Move it out of the handler, and feed it through a global variable.');
}

export const isNeedForRate = (thrown: unknown): boolean => thrown instanceof CodeError && thrown.code === NEEDS_RATE;

export const liveRate = ({ clockHz, clocks }: Interval): Expression =>
  operate('/', constant('float', Math.fround(clockHz)), cast(clocks(), 'float'));

/** Far apart, so that a formula which only nearly follows the period shows itself. */
const TRIAL_RATES_HZ = [1, 997, 1e6];
const LARGEST_SHIFT = 62;

/** A constant that is a multiple of the period, in fixed point: one product, with no step that could overflow. */
export function periodMultiple(
  valueAt: (rateHz: number) => number,
  type: Type,
  interval: Interval,
): Expression | undefined {
  const [factor = 0, ...others] = TRIAL_RATES_HZ.map((rateHz) => valueAt(rateHz) * rateHz);
  if (!others.every((other) => Math.abs(other - factor) <= 1e-9 * Math.abs(factor))) return undefined;
  const countsPerClock = (factor / interval.clockHz) * 2 ** fractionBits(type);
  const shift = Math.min(29 - Math.floor(Math.log2(Math.abs(countsPerClock))), LARGEST_SHIFT);
  if (!(shift >= 1)) return undefined;
  const multiplier = constant('i32', Math.round(countsPerClock * 2 ** shift));
  return call('iq_scaled', type, interval.clocks(), multiplier, constant('i32', shift));
}
