import type { Range } from './ranges.ts';

/** Ranges as the command line and the playground show them. */

/** So that a slightly different run still fits. */
const MARGIN = 1.1;
/** Below this a value counts as near its limit. */
export const NEAR_LIMIT_BITS = Math.log2(MARGIN);

const DIGITS = 6;
const show = (value: number): string => String(Number(value.toPrecision(DIGITS)));

export const RANGE_HEADINGS = ['Signal', 'Format', 'Minimum', 'Maximum', 'Headroom', 'First overflow', 'Fits'];

/** One cell under each of `RANGE_HEADINGS`. */
export function describeRange(range: Range, showSeconds: (seconds: number) => string): string[] {
  const { name, isInside, format, min, max, headroomBits, firstOverflowSeconds, fit } = range;
  return [
    isInside ? `${name} (inside)` : name,
    format,
    show(min),
    show(max),
    Number.isFinite(headroomBits) ? `${headroomBits.toFixed(1)} bits` : 'none',
    firstOverflowSeconds === undefined ? '' : showSeconds(firstOverflowSeconds),
    fit ?? 'none',
  ];
}
