import { Doubles } from '../memory';
import { differentiate, PADDED_TERMS, valuesAt } from './polynomial';

const MOST_SPLITS = 4;
const SLOPES = changetype<Doubles>(memory.data(8 * PADDED_TERMS, 16));
const CURVATURES = changetype<Doubles>(memory.data(8 * PADDED_TERMS, 16));

/** The least and greatest value so far. Values must be added in order of time. */
@unmanaged
@final
export class Extent {
  least: f64 = f64.POSITIVE_INFINITY;
  greatest: f64 = f64.NEGATIVE_INFINITY;
  leastCameLast: bool = false;

  reset(): void {
    this.least = f64.POSITIVE_INFINITY;
    this.greatest = f64.NEGATIVE_INFINITY;
  }

  @inline add(value: f64): void {
    if (value < this.least) {
      this.least = value;
      this.leastCameLast = true;
    }
    if (value > this.greatest) {
      this.greatest = value;
      this.leastCameLast = false;
    }
  }

  /** Adds a stretch of a polynomial, with the turning points inside it. */
  cover(terms: Doubles, from: f64, to: f64): void {
    inline.always(differentiate(terms, SLOPES));
    this.coverPart(terms, from, to, 0);
  }

  private coverPart(terms: Doubles, from: f64, to: f64, splits: i32): void {
    const ends = f64x2(from, to);
    const values = inline.always(valuesAt(terms, ends));
    const slopes = inline.always(valuesAt(SLOPES, ends));
    const first = f64x2.extract_lane(values, 0);
    const last = f64x2.extract_lane(values, 1);
    const firstSlope = f64x2.extract_lane(slopes, 0);
    const lastSlope = f64x2.extract_lane(slopes, 1);
    this.add(first);
    const width = to - from;
    const promised = (firstSlope + lastSlope) * width;
    if (firstSlope * lastSlope < 0) {
      // A waveform this smooth stays under its end tangents, so most turns can be seen to set no record.
      const reach = max(abs(firstSlope), abs(lastSlope)) * width + abs(last - first);
      const isPeak = firstSlope > 0;
      if (isPeak ? first + reach > this.greatest : first - reach < this.least) {
        // Where the cubic through the ends turns, by one Newton step from where a parabola would.
        const fall = (firstSlope - lastSlope) * width;
        const bow = 6 * (last - first) - 3 * promised;
        const secant = (firstSlope * width) / fall;
        const guess = secant + (bow * secant * (1 - secant)) / (fall - bow * (1 - 2 * secant));
        this.add(turningValue(terms, from, to, from + guess * width, isPeak));
      }
    } else if (splits < MOST_SPLITS) {
      // If the rise is much less than the end slopes promise, the waveform may turn twice in between.
      const shortfall = 3 * (last - first) - promised;
      if (shortfall * promised < 0 && abs(shortfall) > 1e-13 * abs(first)) {
        this.coverPart(terms, from, (from + to) / 2, splits + 1);
        this.coverPart(terms, (from + to) / 2, to, splits + 1);
      }
    }
    this.add(last);
  }
}

/** Newton's method on the slope, inside a bracket. */
function turningValue(terms: Doubles, from: f64, to: f64, guess: f64, isPeak: bool): f64 {
  inline.always(differentiate(SLOPES, CURVATURES));
  let low = from;
  let high = to;
  let s = guess > from && guess < to ? guess : (from + to) / 2;
  let value = 0.0;
  for (let round = 0; round < 40; round++) {
    const point = f64x2.splat(s);
    value = f64x2.extract_lane(inline.always(valuesAt(terms, point)), 0);
    const slope = f64x2.extract_lane(inline.always(valuesAt(SLOPES, point)), 0);
    const step = slope / f64x2.extract_lane(inline.always(valuesAt(CURVATURES, point)), 0);
    if (isPeak ? slope > 0 : slope < 0) low = s;
    else high = s;
    const inside = s - step >= low && s - step <= high;
    // The top of the parabola here is off by the cube of the step.
    if (inside && abs(step) < 1e-3) return value - (slope * step) / 2;
    s = inside ? s - step : (low + high) / 2;
  }
  return value;
}
