import { Clock } from '../clock';
import { LEAST_STEP_LEVEL } from '../linear/step-limits';
import { allocate, Doubles } from '../memory';
import { State } from '../solver/state';
import { Averager } from './averager';
import { Expansion } from './expansion';
import { Measure } from './measure';
import { DEGREE, fromDifferences, PADDED_TERMS, quarticThrough, valuesAt } from './polynomial';
import { Recorder } from './recorder';
import { Signal } from './signal';

/** A nonlinear signal's polynomial is trusted when its last difference is this small beside the signal's recent peak. */
const LAST_DIFFERENCE = 2e-6;
const PEAK_MEMORY = 0.98;
const NOISE_FLOOR = 1e-10;
const QUARTIC_PAUSE_STEPS = 8;
const MOST_HALVINGS = 24;
/** A pole shows in that the signal keeps growing through the later half of the halvings. */
const GROWTH_AT_POLE = 8.0;
/** A function may have no value for this share of a step, plus this many of the clock's slops. */
const GAP_SHARE = 1e-6;
const GAP_SLOPS = 8;

/** Follows one signal through each step, for the measures that are open on it and for its recorder and averagers. */
@final
export class Watch {
  measures: Measure[] = [];
  recorder: Recorder | null = null;
  averagers: Averager[] = [];
  private outputTerms: Doubles;
  private terms: Doubles = allocate<f64>(PADDED_TERMS);
  private quarterArguments: Doubles;
  private stepsUntilQuartic: i32 = 0;
  private peak: f64 = 0;
  private calmPeak: f64 = 0;
  private lastValue: f64 = f64.NaN;
  /** In ticks: the latest stretch in which the function had no value. */
  private gapStart: f64 = 0;
  private gapEnd: f64 = 0;

  constructor(readonly signal: Signal) {
    this.outputTerms = allocate<f64>(PADDED_TERMS * signal.outputCount);
    this.quarterArguments = allocate<f64>(5 * signal.outputCount);
  }

  /** Follows the step that starts now. */
  follow(ticks: i64): void {
    const signal = this.signal;
    const level = max(Clock.levelOf(2 * ticks - 1), LEAST_STEP_LEVEL);
    const span = f64(ticks) * reinterpret<f64>(i64(1023 - level) << 52);
    for (let k = 0; k < signal.outputCount; k++) {
      const expansion = Expansion.of(State.topology, signal.firstOutput + k, level);
      expansion.apply(State.here.x, span, this.outputTerms.from(PADDED_TERMS * k));
    }
    if (signal.functionIndex === 0) this.handOn(this.outputTerms, f64(Clock.now), f64(ticks));
    else if (ticks > Clock.longestBlindTicks) this.followInParts(ticks);
    else if (--this.stepsUntilQuartic < 0 && this.fitQuartic()) this.handOn(this.terms, f64(Clock.now), f64(ticks));
    else this.followFunction(0, 1, f64(ticks), 0);
  }

  private followInParts(ticks: i64): void {
    const count = ceil(f64(ticks) / f64(Clock.longestBlindTicks));
    for (let part = 0.0; part < count; part++) this.followFunction(part / count, (part + 1) / count, f64(ticks), 0);
  }

  /** Between PWM edges a function is nearly straight, and five values describe it. False if they do not. */
  private fitQuartic(): bool {
    const signal = this.signal;
    const count = signal.outputCount;
    const nodes = this.quarterArguments;
    for (let k = 0; k < count; k++) {
      const terms = this.outputTerms.from(PADDED_TERMS * k);
      const early = inline.always(valuesAt(terms, f64x2(0.25, 0.5)));
      const late = inline.always(valuesAt(terms, f64x2(0.75, 1)));
      nodes[k] = terms[0];
      nodes[count + k] = f64x2.extract_lane(early, 0);
      nodes[2 * count + k] = f64x2.extract_lane(early, 1);
      nodes[3 * count + k] = f64x2.extract_lane(late, 0);
      nodes[4 * count + k] = f64x2.extract_lane(late, 1);
    }
    for (let node = 0; node < 5; node++) this.terms[node] = signal.callFunction(nodes.from(node * count));
    const size = abs(this.terms[2]);
    const lastValue = this.terms[4];
    this.peak *= PEAK_MEMORY;
    if (!(quarticThrough(this.terms) <= LAST_DIFFERENCE * max(size, this.peak) + NOISE_FLOOR)) {
      this.stepsUntilQuartic = QUARTIC_PAUSE_STEPS;
      return false;
    }
    if (size > this.peak) this.peak = size;
    this.lastValue = lastValue;
    this.stepsUntilQuartic = 0;
    return true;
  }

  /** Fits a polynomial to the function between two fractions of the step, halving until it is close. */
  private followFunction(from: f64, to: f64, stepTicks: f64, halvings: i32): void {
    const signal = this.signal;
    const terms = this.terms;
    this.peak *= PEAK_MEMORY;
    let finiteCount = 0;
    let gapCount = 0;
    let lastValue = this.lastValue;
    for (let node = 0; node <= DEGREE; node++) {
      const point = f64x2.splat(from + (to - from) * node * (1.0 / DEGREE));
      for (let k = 0; k < signal.outputCount; k++) {
        signal.arguments[k] = f64x2.extract_lane(valuesAt(this.outputTerms.from(PADDED_TERMS * k), point), 0);
      }
      terms[node] = signal.callFunction(signal.arguments);
      if (isNaN(terms[node])) gapCount++;
      if (!isFinite(terms[node])) continue;
      finiteCount++;
      lastValue = terms[node];
      if (abs(terms[node]) > this.peak) this.peak = abs(terms[node]);
    }
    if (halvings === MOST_HALVINGS / 2) this.calmPeak = this.peak;
    const isBounded =
      finiteCount + gapCount > DEGREE && (finiteCount === 0 || this.peak <= GROWTH_AT_POLE * this.calmPeak);
    const rise = terms[DEGREE] - terms[0];
    for (let order = 1; order <= DEGREE; order++) {
      for (let node = DEGREE; node >= order; node--) terms[node] -= terms[node - 1];
    }

    if (abs(terms[DEGREE]) + abs(terms[DEGREE - 1]) / 8 <= LAST_DIFFERENCE * this.peak + NOISE_FLOOR) {
      fromDifferences(terms);
    } else if (halvings < MOST_HALVINGS && finiteCount > 0) {
      this.followFunction(from, (from + to) / 2, stepTicks, halvings + 1);
      this.followFunction((from + to) / 2, to, stepTicks, halvings + 1);
      return;
    } else if (isBounded && gapCount === 0) {
      // A jump, as in atan2. A straight line cannot overshoot it.
      terms.from(1).clear(DEGREE);
      terms[1] = rise;
    } else if (isBounded && !isNaN(lastValue) && this.isBriefGap(from, to, stepTicks)) {
      terms.from(1).clear(DEGREE);
      terms[0] = lastValue;
    } else if (this.measures.length === 0) {
      terms[0] = f64.NaN;
    } else {
      Clock.now += i64(from * stepTicks);
      signal.fail();
    }
    this.lastValue = lastValue;
    this.handOn(terms, f64(Clock.now) + from * stepTicks, (to - from) * stepTicks);
  }

  /** An event lies just past its crossing, so `sqrt(abs(x))` has no value for a moment. That is no fault. */
  private isBriefGap(from: f64, to: f64, stepTicks: f64): bool {
    const start = f64(Clock.now) + from * stepTicks;
    const allowed = GAP_SHARE * stepTicks + f64(GAP_SLOPS * Clock.slop);
    if (start > this.gapEnd + allowed) this.gapStart = start;
    this.gapEnd = f64(Clock.now) + to * stepTicks;
    return this.gapEnd - this.gapStart <= allowed;
  }

  @inline private handOn(terms: Doubles, startTicks: f64, ticks: f64): void {
    for (let k = 0; k < this.measures.length; k++) this.measures[k].add(terms, ticks);
    if (this.recorder !== null) changetype<Recorder>(this.recorder).add(terms, startTicks, ticks);
    for (let k = 0; k < this.averagers.length; k++) this.averagers[k].add(terms, startTicks, ticks);
  }
}
