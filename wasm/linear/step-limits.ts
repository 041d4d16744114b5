import { Clock, NEVER } from '../clock';
import { Notice, notice } from '../host';
import { Cache, Doubles, View } from '../memory';
import { Eigenvalues } from './eigenvalues';

/** A step turns no live mode by more than this, so a short polynomial describes every waveform inside it. */
const MOST_RADIANS_PER_STEP = 1.25;
/** The error of that polynomial grows with this power of the step. */
const ERROR_ORDER = 9.0;
/** After this many time constants a mode is below rounding. */
const DEAD_AFTER = 34.0;
/** The polynomial needs eight whole sub-steps. */
export const LEAST_STEP_LEVEL = 3;

let eigenvalues: Eigenvalues | null = null;
let warnedTooFast = false;

/**
 * How long a step may be, as a power of two of ticks. The state is advanced exactly whatever the step; the limit is
 * there so that nothing can hide between its ends. Fast modes limit it only until they have died away.
 */
@unmanaged
@final
export class StepLimits {
  /** The level allowed just after a disturbance. */
  firstLevel: i32;
  /** By level: the ticks since the last disturbance that it takes. */
  leastAge: View<i64>;

  static of(matrix: Doubles, size: i32, stride: i32): StepLimits {
    if (eigenvalues === null) eigenvalues = new Eigenvalues(size);
    const modes = eigenvalues as Eigenvalues;
    modes.solve(matrix, stride);

    const limits = Cache.object<StepLimits>();
    limits.leastAge = Cache.view<i64>(64);
    limits.leastAge[max(Clock.levelOf(Clock.stop), LEAST_STEP_LEVEL) + 1] = NEVER;
    for (let mode = 0; mode < size; mode++) {
      limits.respect(modes.real(mode) * Clock.tickSeconds, modes.imaginary(mode) * Clock.tickSeconds);
    }
    if (limits.leastAge[LEAST_STEP_LEVEL] > 0 && !warnedTooFast) {
      warnedTooFast = true;
      notice(Notice.TooFast);
    }
    limits.firstLevel = LEAST_STEP_LEVEL;
    while (limits.leastAge[limits.firstLevel + 1] === 0) limits.firstLevel++;
    return limits;
  }

  private respect(growthPerTick: f64, radiansPerTick: f64): void {
    let excess = Math.log(Math.hypot(growthPerTick, radiansPerTick) / MOST_RADIANS_PER_STEP);
    for (let level = 0; level < 64; level++, excess += Math.LN2) {
      if (!(excess > 0)) continue;
      const age = growthPerTick < 0 ? i64(ceil(min(ERROR_ORDER * excess, DEAD_AFTER) / -growthPerTick)) : NEVER;
      this.leastAge[level] = max(this.leastAge[level], age);
    }
  }
}
