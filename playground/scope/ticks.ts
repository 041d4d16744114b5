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
