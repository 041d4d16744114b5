import { Doubles } from '../memory';

/** A waveform inside one step is a polynomial of this degree on 0 <= s <= 1, constant term first. */
export const DEGREE = 8;
/** Its coefficients, padded to whole pairs. */
export const PADDED_TERMS = 10;

// Six-point Gauss-Legendre quadrature on 0..1, by distance from the middle.
export const GAUSS_OFFSETS: StaticArray<f64> = [0.11930959304159845, 0.33060469323313224, 0.46623475710157597];
export const GAUSS_WEIGHTS: StaticArray<f64> = [0.23395696728634552, 0.1803807865240693, 0.08566224618958517];

/**
 * Turns the forward differences of the values at s = 0, 1/8, … 1 into coefficients, in place.
 * Term k of each is at `terms[k * stride]`.
 */
export function fromDifferences(terms: Doubles, stride: i32 = 1): void {
  // Horner's rule on Newton's form: each round multiplies the tail by (8 s - k) / (k + 1).
  for (let k = DEGREE - 1; k >= 0; k--) {
    const inverse = 1.0 / (k + 1);
    for (let term = k; term < DEGREE; term++) {
      const higher = terms[(term + 1) * stride] * inverse;
      terms[term * stride] -= k * higher;
      terms[(term + 1) * stride] = DEGREE * higher;
    }
  }
}

/** Turns the values at s = 0, 1/4, … 1 into coefficients, in place. Returns the size of its last differences. */
export function quarticThrough(terms: Doubles): f64 {
  const first = terms[1] - terms[0];
  const second = terms[2] - terms[1] - first;
  const third = terms[3] - terms[0] - 3 * (terms[2] - terms[1]);
  const fourth = terms[4] - terms[1] - 3 * (terms[3] - terms[2]) - third;
  terms[1] = 4 * first - 2 * second + (4.0 / 3) * third - fourth;
  terms[2] = 8 * (second - third) + (22.0 / 3) * fourth;
  terms[3] = (32.0 / 3) * third - 16 * fourth;
  terms.setPair(4, f64x2((32.0 / 3) * fourth, 0));
  terms.setPair(6, f64x2.splat(0));
  terms[8] = 0;
  return abs(fourth) + abs(third) / 64;
}

/** The values at two points. */
export function valuesAt(terms: Doubles, points: v128): v128 {
  const square = f64x2.mul(points, points);
  const fourth = f64x2.mul(square, square);
  const low = f64x2.add(line(terms, 0, points), f64x2.mul(square, line(terms, 2, points)));
  const high = f64x2.add(line(terms, 4, points), f64x2.mul(square, line(terms, 6, points)));
  const top = f64x2.add(high, f64x2.mul(fourth, v128.load64_splat(terms.from(8).address)));
  return f64x2.add(low, f64x2.mul(fourth, top));
}

function line(terms: Doubles, first: i32, points: v128): v128 {
  const address = terms.from(first).address;
  return f64x2.add(v128.load64_splat(address), f64x2.mul(points, v128.load64_splat(address, 8)));
}

export function differentiate(terms: Doubles, result: Doubles): void {
  result.setPair(0, f64x2.mul(terms.pair(1), f64x2(1, 2)));
  result.setPair(2, f64x2.mul(terms.pair(3), f64x2(3, 4)));
  result.setPair(4, f64x2.mul(terms.pair(5), f64x2(5, 6)));
  result.setPair(6, f64x2.mul(terms.pair(7), f64x2(7, 8)));
  result.setPair(8, f64x2.splat(0));
}

export function mean(terms: Doubles): f64 {
  const low = f64x2.add(f64x2.mul(terms.pair(0), f64x2(1, 1.0 / 2)), f64x2.mul(terms.pair(2), f64x2(1.0 / 3, 1.0 / 4)));
  const high = f64x2.add(
    f64x2.mul(terms.pair(4), f64x2(1.0 / 5, 1.0 / 6)),
    f64x2.mul(terms.pair(6), f64x2(1.0 / 7, 1.0 / 8)),
  );
  return sumOfPair(f64x2.add(low, high)) + terms[8] * (1.0 / 9);
}

export function meanSquare(terms: Doubles): f64 {
  let sum = f64x2.splat(0);
  for (let node = 0; node < 3; node++) {
    const values = inline.always(valuesAt(terms, f64x2(0.5 - GAUSS_OFFSETS[node], 0.5 + GAUSS_OFFSETS[node])));
    sum = f64x2.add(sum, f64x2.mul(f64x2.mul(values, values), f64x2.splat(GAUSS_WEIGHTS[node])));
  }
  return sumOfPair(sum);
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
