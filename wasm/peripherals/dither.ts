/**
 * While a frequency response is measured, each quantiser adds up to half a step either way before it rounds. That makes
 * it linear in the mean, so a signal of a few steps or less passes with its true gain.
 */
@final
export class Dither {
  static isOn: bool = false;
  private static count: i32 = 0;

  /** Irrational and unlike any other's, so the offsets fill their range evenly and two quantisers do not agree. */
  private stride: f64 = sqrt<f64>(4 * Dither.count++ + 2);
  private phase: f64 = 0;

  next(): f64 {
    this.phase += this.stride;
    this.phase -= floor(this.phase);
    return this.phase - 0.5;
  }
}
