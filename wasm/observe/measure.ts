import { Clock } from '../clock';
import { blame, Culprit, Notice, notice } from '../host';
import { Doubles } from '../memory';
import { Extent } from './extent';
import { mean, meanSquare } from './polynomial';
import { Signal } from './signal';

/** src/simulator/core.ts lists these in the same order. */
export enum Statistic {
  Mean,
  Rms,
  Min,
  Max,
  PeakToPeak,
  At,
}

@final
export class Measure {
  static all: Measure[] = [];

  readonly id: i32 = Measure.all.length;
  /** NaN until the window has closed. */
  value: f64 = f64.NaN;
  isOpen: bool = false;
  private integral: f64 = 0;
  private openedAt: i64 = 0;
  private extent: Extent = new Extent();
  private warnedOfImpulse: bool = false;

  constructor(
    readonly signal: Signal,
    readonly statistic: Statistic,
    /** When the window opens, and after that when it closes. */
    public nextEdge: i64,
    private closesAt: i64,
  ) {}

  open(): void {
    this.isOpen = true;
    this.openedAt = Clock.now;
    this.nextEdge = this.closesAt;
  }

  @inline add(terms: Doubles, ticks: f64): void {
    if (this.statistic === Statistic.Mean) this.integral += inline.always(mean(terms)) * ticks;
    else if (this.statistic === Statistic.Rms) this.integral += meanSquare(terms) * ticks;
    else this.extent.cover(terms, 0, 1);
  }

  /** An impulse has an area, which a mean can take; it has no peak or rms. */
  addImpulse(area: f64): void {
    if (this.statistic === Statistic.Mean && this.signal.functionIndex === 0) {
      this.integral += area / Clock.tickSeconds;
    } else if (!this.warnedOfImpulse) {
      this.warnedOfImpulse = true;
      blame(Culprit.Measure, this.id);
      notice(Notice.Impulse);
    }
  }

  close(x: Doubles): void {
    this.isOpen = false;
    this.nextEdge = i64.MAX_VALUE;
    let ticks = f64(Clock.now - this.openedAt);
    if (ticks === 0) {
      const value = this.signal.finiteValueAt(x);
      this.extent.add(value);
      this.integral = this.statistic === Statistic.Rms ? value * value : value;
      ticks = 1;
    }
    if (this.statistic === Statistic.Rms) this.value = sqrt(this.integral / ticks);
    else if (this.statistic === Statistic.Min) this.value = this.extent.least;
    else if (this.statistic === Statistic.Max) this.value = this.extent.greatest;
    else if (this.statistic === Statistic.PeakToPeak) this.value = this.extent.greatest - this.extent.least;
    else this.value = this.integral / ticks;
  }
}
