import { Clock } from '../clock';
import { Stream } from '../host';
import { allocate, Doubles } from '../memory';
import { System } from '../network/system';
import { State } from '../solver/state';
import { Outbox } from './outbox';
import { Signal } from './signal';

/** Exports the probes at even times. Each row is computed on the side, so the spacing cannot affect the run. */
@final
export class Rows {
  readonly outbox: Outbox;
  private x: Doubles = allocate<f64>(System.width);
  private index: f64 = 0;
  private nextTicks: i64 = 0;

  constructor(
    private probes: Signal[],
    private fromSeconds: f64,
    private stepSeconds: f64,
    private count: f64,
  ) {
    this.nextTicks = Clock.ticksOfSeconds(fromSeconds);
    this.outbox = new Outbox(Stream.Rows, probes.length + 1);
  }

  /** Writes the rows that fall before `endTicks`. A row at the instant of an event shows what follows it. */
  writeBefore(endTicks: i64): void {
    while (this.nextTicks < endTicks - Clock.slop && this.index < this.count) {
      let x = State.here.x;
      if (this.nextTicks > Clock.now && Clock.now < Clock.stop) {
        State.topology.propagator.advance(x, this.nextTicks - Clock.now, this.x);
        x = this.x;
      }
      const row = this.outbox.reserve(this.probes.length + 1);
      row[0] = this.fromSeconds + this.index * this.stepSeconds;
      for (let k = 0; k < this.probes.length; k++) row[k + 1] = this.probes[k].valueAt(x);
      this.outbox.commit(this.probes.length + 1);
      this.nextTicks = Clock.ticksOfSeconds(this.fromSeconds + ++this.index * this.stepSeconds);
    }
  }
}
