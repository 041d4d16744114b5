/** Scheduled times fall on a grid of 2^-16 clock periods, about 0.1 ps. */
const GRID_BITS = 16;
/** Ticks are finer still, so that the picosecond transients of an on-resistance and a stray capacitance are resolved. */
const MOST_TICK_BITS = 32;
const BLIND_STEP_BITS = 10;

export const NEVER: i64 = i64.MAX_VALUE;

/** Time is a 64-bit count of ticks, and a clock period is a power of two of them. */
export class Clock {
  static now: i64 = 0;
  static stop: i64 = 0;
  static clockLevel: i32 = 0;
  static gridLevel: i32 = 0;
  static tickSeconds: f64 = 0;
  static hertz: f64 = 0;
  /** No eigenvalue tells of a pulse in a nonlinear function, so it is looked at a thousand times in a run at least. */
  static longestBlindTicks: i64 = 0;
  private static gridPerClock: f64 = 0;

  static start(hertz: f64, stopSeconds: f64): void {
    Clock.hertz = hertz;
    Clock.clockLevel = min(MOST_TICK_BITS, (clz(i64(stopSeconds * hertz) + 1) as i32) - 3);
    Clock.gridLevel = max(Clock.clockLevel - GRID_BITS, 0);
    Clock.gridPerClock = f64(i64(1) << (Clock.clockLevel - Clock.gridLevel));
    Clock.tickSeconds = 1 / (hertz * f64(i64(1) << Clock.clockLevel));
    Clock.stop = Clock.ticksOfSeconds(stopSeconds);
    Clock.longestBlindTicks = i64(1) << max(Clock.levelOf(Clock.stop) - BLIND_STEP_BITS, Clock.gridLevel + 4);
  }

  @inline static ticksOfClocks(clocks: f64): i64 {
    const grid = i64(nearest(clocks * Clock.gridPerClock));
    return grid > NEVER >> (Clock.gridLevel + 1) ? NEVER : grid << Clock.gridLevel;
  }

  @inline static ticksOfSeconds(seconds: f64): i64 {
    return Clock.ticksOfClocks(seconds * Clock.hertz);
  }

  @inline static seconds(ticks: i64): f64 {
    return f64(ticks) * Clock.tickSeconds;
  }

  /**
   * Events this close are one instant. Two edges meant to coincide are worked out by different sums, and a rounding
   * step between them would short a bridge leg.
   */
  @inline static get slop(): i64 {
    return (i64(2) << Clock.gridLevel) + (Clock.now >> 50);
  }

  /** The largest k with 2^k <= ticks. */
  @inline static levelOf(ticks: i64): i32 {
    return 63 - (clz(ticks) as i32);
  }
}
