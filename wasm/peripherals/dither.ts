/**
 * While a frequency response is measured, each quantiser adds up to half a step either way before it rounds. That makes
 * it linear in the mean, so a signal of a few steps or less passes with its true gain.
 */
export class Dither {
  static isOn: bool = false;
  private static state: u64 = 1;

  /** Knuth's 64-bit congruential generator. An evenly spread sequence is quieter, but a loop locks on to it. */
  static next(): f64 {
    Dither.state = Dither.state * ((u64(0x5851f42d) << 32) | 0x4c957f2d) + 1;
    return f64(i32(Dither.state >> 32)) / 4294967296.0;
  }
}
