import { blame, Culprit, Notice, notice } from '../host';
import { Dither } from './dither';

/** One channel of an ideal converter: code = floor(2^bits * (v - low) / (high - low)), clamped at the rails. */
@final
export class AdcChannel {
  private levels: f64;
  private warned: bool = false;

  constructor(
    private tap: i32,
    bits: i32,
    private lowVolts: f64,
    private highVolts: f64,
  ) {
    this.levels = f64(1 << bits);
  }

  @inline convert(volts: f64): f64 {
    const steps = (this.levels * (volts - this.lowVolts)) / (this.highVolts - this.lowVolts);
    const code = floor(Dither.isOn ? steps + Dither.next() : steps);
    return code >= 0 && code < this.levels ? code : this.clamp(code);
  }

  private clamp(code: f64): f64 {
    // Within a step of a rail the reading is as good as any other, and a signal resting on one is normal.
    if (!this.warned && (code < -1 || code > this.levels)) {
      this.warned = true;
      blame(Culprit.Tap, this.tap);
      notice(Notice.Clamped);
    }
    return code < 0 ? 0 : this.levels - 1;
  }
}
