import { type Boundary, GAUGE_FIELDS } from '../compiler/boundary.ts';
import type { Gauge } from '../compiler/ir/nodes.ts';
import { describeType, fractionBits, isIq } from '../compiler/ir/types.ts';
import { type Diagnostic, type Span, warning } from '../language/diagnostic.ts';
import { NEAR_LIMIT_BITS } from './range-table.ts';
import { atTime } from './reports.ts';

/** What a fixed-point value did in a run. */
export interface Range {
  readonly name: string;
  /** The block or signal whose type sets the format. */
  readonly owner: string;
  readonly span: Span;
  readonly isBlock: boolean;
  /** Covers the owner's inputs, intermediate results and state, and not its output. */
  readonly isInside: boolean;
  /** `iq24`, or `int`. */
  readonly format: string;
  /** Before any wrapping. */
  readonly min: number;
  readonly max: number;
  /** How often the value could double and still fit; negative after an overflow. */
  readonly headroomBits: number;
  readonly firstOverflowSeconds?: number;
  /** The finest format that holds these values with a margin. Absent if none does, and for integers. */
  readonly fit?: string;
}

const FINEST_FORMAT = 30;

function rangeOf({ type, ...gauge }: Gauge, least: number, greatest: number, overflowSeconds: number): Range {
  const bits = fractionBits(type);
  const headroomBits = 31 - Math.log2(Math.max(-least, greatest, 1));
  const fitting = Math.min(Math.floor(bits + headroomBits - NEAR_LIMIT_BITS), FINEST_FORMAT);
  return {
    ...gauge,
    format: isIq(type) ? type : 'int',
    min: least / 2 ** bits,
    max: greatest / 2 ** bits,
    headroomBits,
    ...(Number.isFinite(overflowSeconds) && { firstOverflowSeconds: overflowSeconds }),
    ...(isIq(type) && fitting >= 1 && { fit: `iq${fitting}` }),
  };
}

/** In the order of the source. A row for the inside is left out where the owner's output says as much. */
export function collectRanges(memory: WebAssembly.Memory, { gauges }: Boundary): Range[] {
  const view = new DataView(memory.buffer);
  const { least, greatest, overflowSeconds } = GAUGE_FIELDS;
  const ranges = [...gauges].flatMap(([gauge, address]) => {
    const field = (offset: number): number => view.getFloat64(address + offset, true);
    const hasRun = field(least) <= field(greatest);
    return hasRun ? [rangeOf(gauge, field(least), field(greatest), field(overflowSeconds))] : [];
  });
  const keyOf = ({ owner, format }: Range): string => `${owner} ${format}`;
  const shown = new Map<string, number>();
  for (const range of ranges.filter(({ isInside }) => !isInside)) {
    shown.set(keyOf(range), Math.min(shown.get(keyOf(range)) ?? Infinity, range.headroomBits));
  }
  // The exact result of an operation differs from the stored one by its rounding.
  const addsNews = (range: Range): boolean =>
    range.firstOverflowSeconds !== undefined ||
    (range.format !== 'int' &&
      Math.min(range.headroomBits, 16) < Math.min(shown.get(keyOf(range)) ?? Infinity, 16) - 0.01) ||
    (range.format !== 'int' && !shown.has(keyOf(range)));
  return ranges
    .filter((range) => !range.isInside || addsNews(range))
    .sort((a, b) => a.span.start - b.span.start || Number(a.isInside) - Number(b.isInside));
}

export const overflowsIn = (ranges: readonly Range[]): Range[] =>
  ranges
    .filter(({ firstOverflowSeconds }) => firstOverflowSeconds !== undefined)
    .sort((a, b) => (a.firstOverflowSeconds as number) - (b.firstOverflowSeconds as number));

/** Later overflows mostly follow from the first. */
const MOST_WARNINGS = 3;

export function overflowWarnings(ranges: readonly Range[]): Diagnostic[] {
  return overflowsIn(ranges)
    .slice(0, MOST_WARNINGS)
    .map(({ name, span, format, min, max, firstOverflowSeconds = 0 }) => {
      const isInteger = format === 'int';
      const limit = 2 ** (31 - (isInteger ? 0 : Number(format.slice(2))));
      const type = describeType(isInteger ? 'i32' : (format as `iq${number}`));
      const isBounded = Number.isFinite(min) && Number.isFinite(max);
      const cause = isBounded ? `leaves ${type}, which spans ±${limit}` : 'is divided by zero, or is no number';
      const message = `${atTime(firstOverflowSeconds)}, a value in \`${name}\` ${cause}. What follows from it is wrong.`;
      let hint =
        'Give it a format with fewer fraction bits. `loopsmith range`, or the Ranges tab, finds one that fits.';
      if (isInteger) hint = 'Scale it down or limit it. A counter that is meant to wrap should be unsigned.';
      return warning('overflow', span, message, isBounded ? hint : 'Keep the divisor away from zero.');
    });
}
