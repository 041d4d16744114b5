import { formatQuantity } from '../quantity.ts';

const MIN_DIGITS = 3;
const MAX_DIGITS = 14;

/** Significant digits that tell `value` from its neighbour at `step`, including steps of 2.5. */
export function digitsToResolve(value: number, step: number): number {
  const decades = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step));
  return Math.min(Math.max(decades + 2, MIN_DIGITS), MAX_DIGITS);
}

export function tickLabels(ticks: readonly number[], step: number, unit: string | undefined): string[] {
  // Rounding leaves a zero tick at 1e-17 or so.
  const isZero = (tick: number): boolean => Math.abs(tick) < step / 1000;
  return ticks.map((tick) => (isZero(tick) ? '0' : formatQuantity(tick, unit, digitsToResolve(tick, step))));
}

/** Rounding changes the time between the cursors by at most 1 %. */
const LEAST_STEPS_BETWEEN_CURSORS = 50;

/** What the cursors' times are rounded to: no finer than the plot's points, unless they were placed in a closer view. */
export function cursorStep(pointSeconds: number, apartSeconds: number): number {
  const finest = Math.floor(Math.log10((Math.abs(apartSeconds) || Infinity) / LEAST_STEPS_BETWEEN_CURSORS));
  return 10 ** Math.min(Math.ceil(Math.log10(pointSeconds)), finest);
}
