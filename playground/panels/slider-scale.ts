import type { KnobRange } from '../../src/compiler/design.ts';
import { formatEngineering } from '../../src/language/number.ts';

/** A slider's whole-numbered positions, and the round values that they stand for. */
export interface SliderScale {
  readonly lastPosition: number;
  valueAt(position: number): number;
  positionOf(value: number): number;
}

const POSITIONS = 100;
const POSITIONS_PER_DECADE = 48;
const LOG_DIGITS = 3;
const EXACT_DIGITS = 12;

export function sliderScale({ from, to, step: given, isLogarithmic }: KnobRange): SliderScale {
  if (isLogarithmic) {
    const decades = Math.log10(to / from);
    const lastPosition = Math.ceil(decades * POSITIONS_PER_DECADE);
    return {
      lastPosition,
      valueAt: (position) =>
        Math.min(
          Math.max(Number((from * 10 ** ((decades * position) / lastPosition)).toPrecision(LOG_DIGITS)), from),
          to,
        ),
      positionOf: (value) => (value > 0 ? Math.round((lastPosition * Math.log10(value / from)) / decades) : 0),
    };
  }
  const step = given ?? 10 ** Math.floor(Math.log10((to - from) / POSITIONS));
  return {
    lastPosition: Math.floor((to - from) / step + 1e-9),
    valueAt(position) {
      const value = from + position * step;
      return Math.abs(value) < step * 1e-9 ? 0 : Number(value.toPrecision(EXACT_DIGITS));
    },
    positionOf: (value) => Math.round((value - from) / step),
  };
}

/** As someone would type it: `0.4`, `47uF`, `8k`. */
export function literalFor(value: number, unit = ''): string {
  const isPlain = Math.abs(value) >= 0.01 && Math.abs(value) < 1000;
  return (isPlain ? String(value) : formatEngineering(value, '', EXACT_DIGITS).replace('µ', 'u')) + unit;
}
