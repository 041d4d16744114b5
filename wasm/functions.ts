/** Double-precision functions for the plant's nonlinear terms. Being in the core, they give the same bits in every browser. */

/** pi / 2 in two parts. The first has 33 bits, so its product with a quadrant count below 2^20 is exact. */
const QUARTER_TURN_HIGH = 1.5707963267341256;
const QUARTER_TURN_LOW = 6.077100506506192e-11;
const MOST_QUADRANTS = 1e6;

/** Writes the sine and then the cosine. Every machine model needs both, several times a step, so they share SIMD lanes. */
export function sinCos(x: f64, address: usize): void {
  const quadrants = nearest(x * (2 / Math.PI));
  if (!(abs(quadrants) < MOST_QUADRANTS)) {
    v128.store(address, f64x2(Math.sin(x), Math.cos(x)));
    return;
  }
  const rest = x - quadrants * QUARTER_TURN_HIGH - quadrants * QUARTER_TURN_LOW;
  const square = f64x2.splat(rest * rest);
  const fourth = f64x2.mul(square, square);
  // The series of sin(r) / r and of cos(r), which are good to 1e-15 within an eighth of a turn.
  const terms0 = multiplyAdd(square, f64x2(-1.0 / 6, -1.0 / 2), f64x2(1, 1));
  const terms2 = multiplyAdd(square, f64x2(-1.0 / 5040, -1.0 / 720), f64x2(1.0 / 120, 1.0 / 24));
  const terms4 = multiplyAdd(square, f64x2(-1.0 / 39916800, -1.0 / 3628800), f64x2(1.0 / 362880, 1.0 / 40320));
  const terms6 = multiplyAdd(
    square,
    f64x2(-1.0 / 1307674368000, -1.0 / 87178291200),
    f64x2(1.0 / 6227020800, 1.0 / 479001600),
  );
  const series = multiplyAdd(
    f64x2.mul(fourth, fourth),
    multiplyAdd(fourth, terms6, terms4),
    multiplyAdd(fourth, terms2, terms0),
  );
  let pair = f64x2.mul(series, f64x2(rest, 1));
  const quadrant = i32(quadrants);
  if (quadrant & 1) pair = f64x2.mul(v128.shuffle<f64>(pair, pair, 1, 0), f64x2(1, -1));
  v128.store(address, quadrant & 2 ? f64x2.neg(pair) : pair);
}

function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

export function tan(x: f64): f64 {
  return Math.tan(x);
}

export function asin(x: f64): f64 {
  return Math.asin(x);
}

export function acos(x: f64): f64 {
  return Math.acos(x);
}

export function atan(x: f64): f64 {
  return Math.atan(x);
}

export function sinh(x: f64): f64 {
  return Math.sinh(x);
}

export function cosh(x: f64): f64 {
  return Math.cosh(x);
}

export function tanh(x: f64): f64 {
  return Math.tanh(x);
}

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}

export function log10(x: f64): f64 {
  return Math.log10(x);
}

export function atan2(y: f64, x: f64): f64 {
  return Math.atan2(y, x);
}

export function pow(base: f64, exponent: f64): f64 {
  return base ** exponent;
}
