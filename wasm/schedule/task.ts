import { Clock } from '../clock';
import { Outbox } from '../observe/outbox';
import { Signal } from '../observe/signal';
import { AdcChannel } from '../peripherals/adc';
import { settle } from '../solver/settle';
import { State } from '../solver/state';
import { Slot } from './slot';
import { Timed } from './timed';

/** A plant signal that a task samples. */
@final
export class Tap {
  channel: AdcChannel | null = null;

  constructor(
    readonly signal: Signal,
    readonly slot: Slot,
  ) {}
}

/** A control signal that the plant or a probe reads. */
@final
export class Held {
  constructor(
    private slot: Slot,
    private column: i32,
    private drivesPlant: bool,
  ) {}

  @inline update(): void {
    const value = this.slot.value;
    if (this.drivesPlant || !isFinite(value)) State.setColumn(this.column, value);
    else State.here.x[this.column] = value;
  }
}

/** One sampling rate of the control module. */
@final
export class Task extends Timed {
  /** Takes each run as: task, seconds, traced values. */
  static trace: Outbox | null = null;

  taps: Tap[] = [];
  held: Held[] = [];
  traced: Slot[] = [];
  private runCount: f64 = 0;

  constructor(
    private id: i32,
    private functionIndex: u32,
    private periodClocks: f64,
    private firstRunClocks: f64,
  ) {
    super();
    this.nextTicks = Clock.ticksOfClocks(firstRunClocks);
  }

  fire(): void {
    if (State.unsettled && this.taps.length > 0) settle();
    for (let k = 0; k < this.taps.length; k++) {
      const tap = this.taps[k];
      const value = tap.signal.finiteValueAt(State.here.x);
      tap.slot.write(tap.channel === null ? value : changetype<AdcChannel>(tap.channel).convert(value));
    }
    call_indirect<void>(this.functionIndex);
    for (let k = 0; k < this.held.length; k++) this.held[k].update();
    if (Task.trace !== null) this.report(Task.trace as Outbox);
    this.nextTicks = Clock.ticksOfClocks(this.firstRunClocks + ++this.runCount * this.periodClocks);
  }

  private report(outbox: Outbox): void {
    const record = outbox.reserve(this.traced.length + 2);
    record[0] = this.id;
    record[1] = (this.firstRunClocks + this.runCount * this.periodClocks) / Clock.hertz;
    for (let k = 0; k < this.traced.length; k++) record[k + 2] = this.traced[k].stored;
    outbox.commit(this.traced.length + 2);
  }
}
