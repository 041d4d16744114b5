import { Clock } from '../clock';
import { allocate, Doubles, View } from '../memory';
import { GuardSet } from '../network/guard-set';
import { Point, State } from './state';

/** An event is placed to within 2^-26 of its step, and never more coarsely than the grid. */
const QUANTUM_BITS = 26;
/** From this depth on every other split is a halving, so the search always ends. */
const TRUSTED_DEPTH = 6;
const MOST_DEPTH = TRUSTED_DEPTH + 2 * 64;
/** The part of a slope's tolerance that is the rounding of one reading. */
const SLOPE_NOISE = 1e-3;

const CLEAR = -1.0;
const UNSURE = 2.0;

/**
 * Finds the first time in a step at which a guard fires.
 *
 * The margins and slopes at the two ends give a cubic for each guard. Its four Bezier points bound it, so a dip that
 * both ends miss still shows. Where there is doubt the step is split, and the state there is computed exactly.
 */
export class Locator {
  static quantumLevel: i32 = 0;
  private static points: View<Point | null> = allocate<Point | null>(0);
  private static found: Point = changetype<Point>(0);

  static prepare(): void {
    Locator.points = allocate<Point | null>(MOST_DEPTH);
  }

  /** Returns the ticks to the event and leaves its point in `end`; or returns 0. */
  @inline static firstEvent(start: Point, end: Point, ticks: i64): i64 {
    if (staysClear(State.topology.guards, start.readings, end.readings, ticks)) return 0;
    Locator.quantumLevel = max(min(Clock.levelOf(ticks) - QUANTUM_BITS, Clock.gridLevel), 0);
    const eventTicks = Locator.search(start, end, ticks, 0);
    if (eventTicks > 0) end.swapWith(Locator.found);
    return eventTicks;
  }

  private static search(left: Point, right: Point, ticks: i64, depth: i32): i64 {
    const guards = State.topology.guards;
    const quantum = i64(1) << Locator.quantumLevel;
    const crossing = firstCrossing(guards, left.readings, right.readings, ticks, f64(quantum) / f64(ticks));
    if (crossing === CLEAR) return 0;

    let split = (i64(crossing * f64(ticks)) + quantum) & -quantum;
    if (ticks <= quantum || (crossing !== UNSURE && split >= ticks)) {
      Locator.found = right;
      return crossing === UNSURE && !hasFired(guards, right.readings) ? 0 : ticks;
    }
    if (crossing === UNSURE || (depth >= TRUSTED_DEPTH && (depth & 1) === 0)) {
      split = max(i64(1) << Clock.levelOf(ticks - 1 - (ticks >> 2)), quantum);
    }

    if (Locator.points[depth] === null) Locator.points[depth] = new Point();
    const middle = changetype<Point>(Locator.points[depth]);
    State.topology.propagator.advance(left.x, split, middle.x);
    guards.read(middle.x, middle.readings, guards.movingBlockCount);
    if (!staysClear(guards, left.readings, middle.readings, split)) {
      const early = Locator.search(left, middle, split, depth + 1);
      if (early > 0) return early;
    }
    const late = Locator.search(middle, right, ticks - split, depth + 1);
    return late > 0 ? split + late : 0;
  }
}

/** Of the two guards whose readings start at `at`, those with a Bezier point below zero. */
function doubtful(guards: GuardSet, at: i32, left: Doubles, right: Doubles, third: v128): v128 {
  const second = f64x2.add(left.pair(at), f64x2.mul(left.pair(at + 2), third));
  const last = right.pair(at);
  const lowest = f64x2.pmin(f64x2.pmin(second, last), f64x2.sub(last, f64x2.mul(right.pair(at + 2), third)));
  return f64x2.lt(lowest, f64x2.neg(guards.tolerances.pair(at)));
}

function staysClear(guards: GuardSet, left: Doubles, right: Doubles, ticks: i64): bool {
  const third = f64x2.splat(Clock.seconds(ticks) * (1.0 / 3));
  let any = i64x2.splat(0);
  for (let at = 0; at < 4 * guards.movingBlockCount; at += 4) {
    any = v128.or(any, inline.always(doubtful(guards, at, left, right, third)));
  }
  return !v128.any_true(any);
}

function hasFired(guards: GuardSet, readings: Doubles): bool {
  for (let guard = 0; guard < 2 * guards.movingBlockCount; guard++) {
    const at = GuardSet.marginIndex(guard);
    if (readings[at] < -guards.tolerances[at]) return true;
  }
  return false;
}

/** The fraction of the interval at which the first cubic crosses; CLEAR if none can; UNSURE if one may dip or turn. */
function firstCrossing(guards: GuardSet, left: Doubles, right: Doubles, ticks: i64, resolution: f64): f64 {
  const third = Clock.seconds(ticks) * (1.0 / 3);
  let first = CLEAR;
  for (let guard = 0; guard < 2 * guards.movingBlockCount; guard++) {
    const at = GuardSet.marginIndex(guard);
    if ((guard & 1) === 0 && !v128.any_true(inline.always(doubtful(guards, at, left, right, f64x2.splat(third))))) {
      guard++;
      continue;
    }
    const b0 = left[at] + guards.tolerances[at];
    const b3 = right[at] + guards.tolerances[at];
    const b1 = b0 + left[at + 2] * third;
    const b2 = b3 - right[at + 2] * third;
    if (b3 >= 0) {
      const noise = -SLOPE_NOISE * guards.tolerances[at + 2] * third;
      if (b1 < noise || b2 < noise) return UNSURE;
    } else if (b3 < 0) {
      if (b1 < 0 && b2 > 0) return UNSURE;
      // A guard that is still positive where an earlier one crosses cannot be the first.
      if (first !== CLEAR && bezier(b0, b1, b2, b3, first - resolution / 2) >= 0) continue;
      first = onlyRoot(b0, b1, b2, b3, resolution);
    }
  }
  return first;
}

function bezier(b0: f64, b1: f64, b2: f64, b3: f64, s: f64): f64 {
  const r = 1 - s;
  return r * r * (r * b0 + 3 * s * b1) + s * s * (3 * r * b2 + s * b3);
}

/** Newton's method inside a bracket, for a cubic that starts at or above zero and ends below it. */
function onlyRoot(b0: f64, b1: f64, b2: f64, b3: f64, resolution: f64): f64 {
  if (b0 < 0) return 0;
  const c1 = 3 * (b1 - b0);
  const c2 = 3 * (b0 - 2 * b1 + b2);
  const c3 = b3 - b0 + 3 * (b1 - b2);
  let low = 0.0;
  let high = 1.0;
  let s = b0 / (b0 - b3);
  for (let round = 0; round < 60; round++) {
    const square = s * s;
    const value = b0 + s * c1 + square * (c2 + s * c3);
    const slope = c1 + 2 * c2 * s + 3 * c3 * square;
    if (value >= 0) low = s;
    else high = s;
    const step = value / slope;
    const next = s - step;
    const inside = slope < 0 && next >= low && next <= high;
    // The error left after a Newton step is the curvature over the slope, times the step squared.
    if (inside && abs((c2 + 3 * c3 * s) * step * step) + abs(c3 * step * step * step) < -0.05 * resolution * slope)
      return next;
    s = inside ? next : (low + high) / 2;
  }
  return s;
}
