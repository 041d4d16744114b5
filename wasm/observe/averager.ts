import { Doubles } from '../memory';
import { Outbox } from './outbox';
import { GAUSS_OFFSETS, GAUSS_WEIGHTS, sumOfPair, valuesAt } from './polynomial';

const RECORD_LENGTH = 3;

/**
 * Integrates a signal over each of a row of equal time slices, and sends each as: probe, mean, mean square. Unlike
 * point samples these miss no pulse, and unlike a measure's window a slice does not cut the solver's steps.
 */
@final
export class Averager {
  static outbox: Outbox | null = null;

  private sum: f64 = 0;
  private sumOfSquares: f64 = 0;
  private slice: f64 = 0;

  constructor(
    private probe: i32,
    private fromTicks: f64,
    private sliceTicks: f64,
    private sliceCount: f64,
  ) {}

  add(terms: Doubles, startTicks: f64, ticks: f64): void {
    // Times count from the first slice, since a short slice late in a run is finer than a double there.
    const start = startTicks - this.fromTicks;
    if (ticks <= 0 || start + ticks <= 0) return;
    let from = max(-start / ticks, 0);
    while (this.slice < this.sliceCount) {
      const to = (this.sliceTicks * (this.slice + 1) - start) / ticks;
      this.integrate(terms, from, min(to, 1), ticks);
      // The last slice of a run ends within rounding of its last step.
      if ((to - 1) * ticks > 1e-7 * this.sliceTicks) return;
      this.send();
      from = min(to, 1);
    }
  }

  private integrate(terms: Doubles, from: f64, to: f64, ticks: f64): void {
    const width = to - from;
    const middle = from + width / 2;
    let sum = f64x2.splat(0);
    let sumOfSquares = sum;
    for (let node = 0; node < 3; node++) {
      const reach = GAUSS_OFFSETS[node] * width;
      const values = valuesAt(terms, f64x2(middle - reach, middle + reach));
      const weighted = f64x2.mul(values, f64x2.splat(GAUSS_WEIGHTS[node]));
      sum = f64x2.add(sum, weighted);
      sumOfSquares = f64x2.add(sumOfSquares, f64x2.mul(weighted, values));
    }
    this.sum += sumOfPair(sum) * width * ticks;
    this.sumOfSquares += sumOfPair(sumOfSquares) * width * ticks;
  }

  private send(): void {
    const outbox = changetype<Outbox>(Averager.outbox);
    const record = outbox.reserve(RECORD_LENGTH);
    record[0] = this.probe;
    record[1] = this.sum / this.sliceTicks;
    record[2] = this.sumOfSquares / this.sliceTicks;
    outbox.commit(RECORD_LENGTH);
    this.sum = this.sumOfSquares = 0;
    this.slice++;
  }
}
