import { blame, Culprit, Fault, raise } from '../host';
import { allocate, View } from '../memory';
import { Slot } from '../schedule/slot';
import { Timed } from '../schedule/timed';
import { State } from '../solver/state';
import { Dither } from './dither';

const OUTPUT_A = 1;
const OUTPUT_B = 2;
/** Three stretches to a period, each with a falling and a rising edge. */
const MOST_EDGES = 6;

/**
 * One ePWM module of a C2000 (TI SPRUI07): time base, shadowed compare, action qualifier and dead band.
 * Each period's edges are worked out at its start, in whole counts.
 */
@final
export class Pwm extends Timed {
  /** The mode bits of the two outputs; -1 for one that nothing reads. */
  bitA: i32 = -1;
  bitB: i32 = -1;
  private periodStart: i64 = 0;
  /** The action qualifier's output, as the pin that it turns on, and when it last changed. */
  private qualified: i32 = 0;
  private qualifiedSince: i64 = 0;
  private edgeTicks: View<i64> = allocate<i64>(MOST_EDGES);
  private edgeOutputs: View<i32> = allocate<i32>(MOST_EDGES);
  private edgeCount: i32 = 0;
  private nextEdge: i32 = 0;
  private plannedOutputs: i32 = 0;

  constructor(
    private id: i32,
    private input: Slot,
    private offset: f32,
    private inversePeakToPeak: f32,
    private countsUpAndDown: bool,
    private startsHigh: bool,
    private fullScaleCounts: i32,
    private ticksPerCount: i64,
    private deadCounts: i32,
  ) {
    super();
  }

  fire(): void {
    if (this.nextEdge === this.edgeCount) {
      this.planPeriod();
    } else {
      const outputs = this.edgeOutputs[this.nextEdge++];
      if (this.bitA >= 0) State.setBit(this.bitA, (outputs & OUTPUT_A) !== 0);
      if (this.bitB >= 0) State.setBit(this.bitB, (outputs & OUTPUT_B) !== 0);
    }
    this.nextTicks = this.nextEdge < this.edgeCount ? this.edgeTicks[this.nextEdge] : this.periodStart;
  }

  private planPeriod(): void {
    const start = this.periodStart;
    const compareTicks = i64(this.loadCompare()) * this.ticksPerCount;
    const end = start + i64(this.fullScaleCounts << i32(this.countsUpAndDown)) * this.ticksPerCount;
    const first = this.startsHigh ? OUTPUT_A : OUTPUT_B;
    const returnTicks = this.countsUpAndDown ? end - compareTicks : end;
    this.edgeCount = 0;
    this.nextEdge = 0;
    this.planStretch(first, start, start + compareTicks);
    this.planStretch(first ^ (OUTPUT_A | OUTPUT_B), start + compareTicks, returnTicks);
    this.planStretch(first, returnTicks, end);
    this.periodStart = end;
  }

  /** In float32, as the firmware computes it. */
  private loadCompare(): i32 {
    const unclamped = (f32(this.input.value) - this.offset) * this.inversePeakToPeak;
    if (!isFinite(unclamped)) {
      blame(Culprit.Pwm, this.id);
      raise(Fault.NotFinite);
    }
    const duty: f32 = unclamped < 0 ? 0 : unclamped > 1 ? 1 : unclamped;
    const counts = f32(this.fullScaleCounts) * (this.startsHigh ? duty : 1 - duty);
    return Dither.isOn && duty > 0 && duty < 1 ? i32(counts + Dither.next()) : i32(counts);
  }

  /** The dead band delays each rising edge, so a pulse shorter than it never appears. */
  @inline private planStretch(output: i32, from: i64, to: i64): void {
    if (from >= to) return;
    if (output !== this.qualified) {
      this.qualified = output;
      this.qualifiedSince = from;
      this.planEdge(from, 0);
    }
    const rise = this.qualifiedSince + i64(this.deadCounts) * this.ticksPerCount;
    if (rise >= from && rise < to) this.planEdge(rise, output);
  }

  @inline private planEdge(ticks: i64, outputs: i32): void {
    const used = outputs & ((this.bitA >= 0 ? OUTPUT_A : 0) | (this.bitB >= 0 ? OUTPUT_B : 0));
    if (used === this.plannedOutputs) return;
    this.plannedOutputs = used;
    this.edgeTicks[this.edgeCount] = ticks;
    this.edgeOutputs[this.edgeCount++] = used;
  }
}
