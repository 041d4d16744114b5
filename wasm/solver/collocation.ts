import { Clock } from '../clock';
import { blame, Culprit, Fault, raise } from '../host';
import { allocate, Doubles, NONE } from '../memory';
import { System } from '../network/system';
import { Feedback, larger } from './feedback';
import { State } from './state';

const MOST_PASSES = 4;
/** A few steps at the least length carry a term over a jump or a cusp. This many mean that it has no solution. */
const MOST_FORCED_STEPS = 1000;
/** A parabola through early times misses the end by at least this many times what a centred one misses inside. */
const END_MAGNIFICATION = 3.0;
/** The error goes with the cube of the step. */
const ROOM_TO_DOUBLE = 1.0 / 12;
const UNBENT_STEPS = 16;
const GROWTH_AT_POLE = 8.0;
/** Peaks fade over some thousand steps, so that one spike does not loosen the tolerance for good. */
const PEAK_MEMORY = 0.999;

/**
 * Chooses the parabola of each nonlinear term for one step, and the step's length.
 *
 * The linear system is advanced exactly under the parabolas, and the terms are then computed afresh at an inner time
 * and at the end. If they miss, the parabolas are bent through those values and tried at another inner time.
 */
export class Collocation {
  private static longestTicks: i64 = 0;
  /** Below this, `fitQuickly` has lately been enough. */
  private static quickTicks: i64 = 0;
  private static forcedSteps: i32 = 0;
  private static unbentSteps: u32 = 0;
  /** The steps have shrunk from a calm length, when the terms had `calmPeaks`. */
  private static isClosingIn: bool = false;
  private static calmPeaks: Doubles = NONE;
  private static inner: Doubles = NONE;
  private static innerMisses: Doubles = NONE;
  private static endMisses: Doubles = NONE;

  static prepare(): void {
    Collocation.longestTicks = Clock.longestBlindTicks;
    Collocation.inner = allocate<f64>(System.width);
    Collocation.calmPeaks = allocate<f64>(Feedback.count);
    Collocation.innerMisses = allocate<f64>(Feedback.count);
    Collocation.endMisses = allocate<f64>(Feedback.count);
  }

  /** Advances by at most `wantedTicks` into `end`, and returns the ticks taken. */
  static advance(wantedTicks: i64, end: Doubles): i64 {
    const leastTicks = max(min(i64(8) << Clock.gridLevel, wantedTicks >> 8), 8);
    let ticks = min(wantedTicks, Collocation.longestTicks);
    while (ticks > leastTicks) {
      const error = Collocation.fit(ticks, end);
      if (error <= 1) {
        if (ticks === Collocation.longestTicks && error < ROOM_TO_DOUBLE)
          Collocation.longestTicks = min(2 * ticks, Clock.longestBlindTicks);
        Collocation.forcedSteps = 0;
        Collocation.notePeaks();
        return ticks;
      }
      const halvings = error < 8 ? 0 : error < 1000 ? 1 : 2;
      ticks = max(i64(1) << (Clock.levelOf(ticks - 1) - halvings), leastTicks);
      if (ticks < calmTicks() && Collocation.longestTicks >= calmTicks()) Collocation.noteCalmPeaks();
      Collocation.longestTicks = ticks;
      if (!(error < 1000)) Collocation.flatten();
    }

    if (ticks < wantedTicks) {
      if (Collocation.isClosingIn) Collocation.demandBounded();
      if (++Collocation.forcedSteps > MOST_FORCED_STEPS) Feedback.fail();
      Collocation.longestTicks = 2 * leastTicks;
    }
    State.topology.propagator.advance(State.here.x, ticks, end);
    return ticks;
  }

  /** Returns the error of the last pass, as a multiple of the tolerance. */
  private static fit(ticks: i64, end: Doubles): f64 {
    const propagator = State.topology.propagator;
    // A power of two near the middle costs one product.
    const middleTicks = i64(1) << Clock.levelOf(ticks - (ticks >> 2) - (ticks >> 4));
    if (ticks < min(Collocation.quickTicks, Collocation.longestTicks)) {
      const quickError = Collocation.fitQuickly(ticks, middleTicks, end);
      if (quickError <= 1) return quickError;
      Collocation.quickTicks = ticks - (ticks >> 2);
    } else if (ticks >= Collocation.quickTicks) {
      Collocation.quickTicks += (Collocation.quickTicks >> 7) + (ticks >> 10);
    }

    let error = f64.POSITIVE_INFINITY;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const innerTicks = middleTicks >> (pass & 1);
      propagator.advance(State.here.x, innerTicks, Collocation.inner);
      const innerError = Collocation.measure(Collocation.inner, Collocation.innerMisses);
      propagator.advance(State.here.x, ticks, end);
      const endError = Collocation.measure(end, Collocation.endMisses);
      const lastError = error;
      error = max(innerError, endError);
      if (error <= 1 && (pass > 0 || !Collocation.isDueForBending(ticks))) break;
      // Once the end fits, what is left inside is the parabola's own error, and more passes would not help.
      if (!(error < lastError) || (pass > 0 && endError < error / 4)) break;
      Collocation.bend(Clock.seconds(innerTicks), Clock.seconds(ticks));
    }
    return error;
  }

  /** A stale parabola that just fits would keep the steps from ever growing, so now and then it is bent regardless. */
  @inline private static isDueForBending(ticks: i64): bool {
    return ticks === Collocation.longestTicks && (++Collocation.unbentSteps & (UNBENT_STEPS - 1)) === 0;
  }

  /**
   * For a step well short of the limit, as between PWM edges: bends through two early times, which cost one product
   * each, and checks at the end. Reaching out to the end shows any error more plainly than an inner time would.
   */
  private static fitQuickly(ticks: i64, middleTicks: i64, end: Doubles): f64 {
    const propagator = State.topology.propagator;
    propagator.advance(State.here.x, middleTicks >> 1, Collocation.inner);
    propagator.advance(State.here.x, middleTicks, end);
    const exists =
      Collocation.findMisses(Collocation.inner, Collocation.innerMisses) &&
      Collocation.findMisses(end, Collocation.endMisses);
    if (!exists) return f64.POSITIVE_INFINITY;
    Collocation.bend(Clock.seconds(middleTicks >> 1), Clock.seconds(middleTicks));
    propagator.advance(State.here.x, ticks, end);
    return Collocation.measure(end, Collocation.endMisses) / END_MAGNIFICATION;
  }

  /** False if the terms have no value at `x`. */
  @inline private static findMisses(x: Doubles, misses: Doubles): bool {
    if (!Feedback.evaluate(State.topology, x)) return false;
    const values = Feedback.values;
    const parabolas = x.from(Feedback.firstValueColumn);
    for (let term = 0, count = Feedback.count; term < count; term++) misses[term] = values[term] - parabolas[2 * term];
    return true;
  }

  private static measure(x: Doubles, misses: Doubles): f64 {
    if (!Collocation.findMisses(x, misses)) return f64.POSITIVE_INFINITY;
    let error = 0.0;
    for (let term = 0, count = Feedback.count; term < count; term++) {
      error = larger(error, abs(misses[term]) / Feedback.tolerance(term));
    }
    return error;
  }

  private static bend(innerSeconds: f64, endSeconds: f64): void {
    const x = State.here.x;
    const perInner = 1 / innerSeconds;
    const perEnd = 1 / endSeconds;
    const perGap = 1 / (endSeconds - innerSeconds);
    for (let term = 0; term < Feedback.count; term++) {
      const innerSlope = Collocation.innerMisses[term] * perInner;
      const halfCurvature = (Collocation.endMisses[term] * perEnd - innerSlope) * perGap;
      x[Feedback.valueColumn(term) + 1] += innerSlope - halfCurvature * innerSeconds;
      x[Feedback.firstCurvatureColumn + term] += 2 * halfCurvature;
    }
  }

  private static flatten(): void {
    for (let term = 0; term < Feedback.count; term++) {
      State.here.x[Feedback.valueColumn(term) + 1] = 0;
      State.here.x[Feedback.firstCurvatureColumn + term] = 0;
    }
  }

  private static notePeaks(): void {
    for (let term = 0; term < Feedback.count; term++) {
      Feedback.peaks[term] = larger(PEAK_MEMORY * Feedback.peaks[term], abs(Feedback.values[term]));
    }
  }

  private static noteCalmPeaks(): void {
    Collocation.isClosingIn = true;
    for (let term = 0; term < Feedback.count; term++) {
      Collocation.calmPeaks[term] = max(Feedback.peaks[term], abs(State.here.x[Feedback.valueColumn(term)]));
    }
  }

  /** A jump may be stepped over, but not a pole. A pole shows in that the term has kept growing as the steps shrank. */
  private static demandBounded(): void {
    Collocation.isClosingIn = false;
    for (let term = 0; term < Feedback.count; term++) {
      const column = Feedback.valueColumn(term);
      if (abs(State.here.x[column]) <= GROWTH_AT_POLE * Collocation.calmPeaks[term] + Feedback.tolerance(term))
        continue;
      blame(Culprit.Variable, System.firstColumn + column);
      raise(Fault.NotFinite);
    }
  }
}

function calmTicks(): i64 {
  return i64(1) << (Clock.gridLevel + 15);
}
