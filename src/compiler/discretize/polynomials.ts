import { quantiseTable } from '../arithmetic/quantise.ts';
import { type Arithmetic, exact } from '../arithmetic/value.ts';
import { fractionBits } from '../ir/types.ts';

/** From a transfer function in s to one in z. */

export type Polynomial = readonly number[];
export type Ratio = readonly [numerator: Polynomial, denominator: Polynomial];

/** Each replaces s with (1 + memory) fs (1 - 1/z) / (1 + memory / z). `word` is its name as a block's `method`. */
export const METHODS = {
  backward_euler: { memory: 0, word: 'backward_euler', title: 'backward Euler' },
  bilinear: { memory: 1, word: 'trapezoidal', title: 'bilinear' },
} as const;
export type Method = keyof typeof METHODS;

/** Times (1 + factor / z). */
const timesBinomial = (terms: Polynomial, factor: number): Polynomial =>
  [...terms, 0].map((term, k) => term + factor * (terms[k - 1] ?? 0));

const withoutTrailingZeros = (terms: Polynomial): Polynomial =>
  terms.slice(
    0,
    Math.max(
      terms.findLastIndex((term) => term !== 0),
      0,
    ) + 1,
  );

/** In s the highest power comes first; in z the present sample does, and a0 is 1. */
export function toZ(inS: Ratio, rateHz: number, method: Method): Ratio {
  const { memory } = METHODS[method];
  const byPower = inS.map((terms) => withoutTrailingZeros(terms.toReversed()));
  const order = Math.max(...byPower.map(({ length }) => length)) - 1;
  const [b, a] = byPower.map((coefficients) => {
    let sum: Polynomial = new Array<number>(order + 1).fill(0);
    coefficients.forEach((coefficient, power) => {
      let terms: Polynomial = [coefficient * ((1 + memory) * rateHz) ** power];
      for (let k = 0; k < order; k++) terms = timesBinomial(terms, k < power ? -1 : memory);
      sum = sum.map((term, k) => term + (terms[k] ?? 0));
    });
    return withoutTrailingZeros(sum);
  }) as [Polynomial, Polynomial];
  const normalised = (terms: Polynomial): Polynomial => terms.map((term) => term / (a[0] ?? 0));
  return [normalised(b), normalised(a)];
}

function sizeAt(terms: Polynomial, radiansPerSample: number): number {
  const part = (wave: (angle: number) => number): number =>
    terms.reduce((sum, term, k) => sum + term * wave(k * radiansPerSample), 0);
  return Math.hypot(part(Math.cos), part(Math.sin));
}

/** The ratios of neighbouring coefficients are near the sizes of the roots. */
function lowestCorner(inS: Ratio): number {
  const corners = inS.flatMap((terms) => terms.map((term, k) => Math.abs(term / (terms[k - 1] ?? 0))));
  return Math.min(...corners.filter((corner) => corner > 0));
}

/** The largest relative change in the response from storing the coefficients, from below the lowest corner upward. */
export function roundingError(inS: Ratio, inZ: Ratio, rateHz: number, arithmetic: Arithmetic): number {
  const scale = 2 ** fractionBits(arithmetic.real);
  const slips = inZ.map((terms) =>
    quantiseTable(
      terms.map((term) => exact(term)),
      arithmetic.real,
      arithmetic,
    ).map((kept, k) => kept / scale - (terms[k] ?? 0)),
  );
  let worst = 0;
  // These steps miss the corner itself, where a notch has no gain to compare with.
  for (let angle = (0.3 * lowestCorner(inS)) / rateHz; angle > 0 && angle < 2; angle *= 2) {
    const errors = inZ.map((terms, side) => sizeAt(slips[side] ?? [], angle) / sizeAt(terms, angle) || 0);
    worst = Math.max(worst, ...errors);
  }
  return worst;
}
