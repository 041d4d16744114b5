import { allocate, Doubles } from '../memory';
import { Extent } from './extent';

/**
 * Keeps the least and greatest value of a signal in each of a fixed number of time slices. Memory does not grow with
 * the run, and no pulse is too narrow to show.
 */
@final
export class Recorder {
  /** Two for each slice, in the order in which they came. */
  readonly values: Doubles;
  private extent: Extent = new Extent();
  private slice: i32 = 0;
  private sliceEndTicks: f64;

  constructor(
    private sliceCount: i32,
    private fromTicks: f64,
    private sliceTicks: f64,
  ) {
    this.values = allocate<f64>(2 * sliceCount);
    // A slice in which the signal has no value stays a gap.
    for (let point = 0; point < 2 * sliceCount; point++) this.values[point] = f64.NaN;
    this.sliceEndTicks = fromTicks + sliceTicks;
  }

  add(terms: Doubles, startTicks: f64, ticks: f64): void {
    if (startTicks + ticks <= this.fromTicks) return;
    let from = startTicks < this.fromTicks ? (this.fromTicks - startTicks) / ticks : 0;
    while (this.slice < this.sliceCount) {
      if (this.sliceEndTicks > startTicks + ticks) {
        if (from < 1) this.extent.cover(terms, from, 1);
        return;
      }
      const to = ticks > 0 ? min((this.sliceEndTicks - startTicks) / ticks, 1) : 1;
      this.extent.cover(terms, from, to);
      this.flush();
      this.extent.reset();
      this.sliceEndTicks = this.fromTicks + this.sliceTicks * (++this.slice + 1);
      from = to;
    }
  }

  /** Writes out the slice in progress, and returns the number of slices that have values. */
  flush(): i32 {
    const extent = this.extent;
    if (extent.least > extent.greatest) return this.slice;
    this.values[2 * this.slice] = extent.leastCameLast ? extent.greatest : extent.least;
    this.values[2 * this.slice + 1] = extent.leastCameLast ? extent.least : extent.greatest;
    return this.slice + 1;
  }
}
