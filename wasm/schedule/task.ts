import { Clock, NEVER } from '../clock';
import { Outbox } from '../observe/outbox';
import { Signal } from '../observe/signal';
import { AdcChannel } from '../peripherals/adc';
import { Device } from '../peripherals/device';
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

/** One sampling rate of the control module, or one interrupt handler. */
@final
export class Task extends Timed {
  /** Takes each run as: task, seconds, traced values. */
  static trace: Outbox | null = null;

  taps: Tap[] = [];
  held: Held[] = [];
  traced: Slot[] = [];
  /** The peripherals whose registers it reads, and those that must act at once on what it writes. */
  read: Device[] = [];
  written: Device[] = [];
  private runCount: f64 = 0;
  private isConverting: bool = false;

  constructor(
    private id: i32,
    private functionIndex: u32,
    private periodClocks: f64,
    private firstRunClocks: f64,
    /** From the instant at which the converter samples to the run. */
    private latencyClocks: f64,
  ) {
    super();
    this.nextTicks = periodClocks > 0 ? Clock.ticksOfClocks(firstRunClocks) : NEVER;
  }

  fire(): void {
    this.sample(!this.isConverting);
    if (this.latencyClocks > 0) {
      this.isConverting = !this.isConverting;
      this.nextTicks = Clock.ticksOfClocks(this.runClocks);
      if (this.isConverting) return;
    }
    this.run();
    this.nextTicks = Clock.ticksOfClocks(this.firstRunClocks + ++this.runCount * this.periodClocks);
  }

  private get runClocks(): f64 {
    if (this.periodClocks === 0) return Clock.seconds(Clock.now) * Clock.hertz;
    return this.firstRunClocks + this.runCount * this.periodClocks + this.latencyClocks;
  }

  handleInterrupt(): void {
    this.sample(true);
    this.run();
  }

  @inline private sample(converts: bool): void {
    if (State.unsettled && this.taps.length > 0) settle();
    for (let k = 0; k < this.taps.length; k++) {
      const tap = this.taps[k];
      if (!converts && tap.channel !== null) continue;
      const value = tap.signal.finiteValueAt(State.here.x);
      if (tap.channel === null) tap.slot.write(value);
      else tap.slot.integer = i32(changetype<AdcChannel>(tap.channel).convert(value));
    }
  }

  @inline private run(): void {
    for (let k = 0; k < this.read.length; k++) {
      if (State.unsettled) settle();
      this.read[k].refresh();
    }
    call_indirect<void>(this.functionIndex);
    for (let k = 0; k < this.held.length; k++) this.held[k].update();
    if (Task.trace !== null) this.report(Task.trace as Outbox);
    for (let k = 0; k < this.written.length; k++) this.written[k].obey();
  }

  private report(outbox: Outbox): void {
    const record = outbox.reserve(this.traced.length + 2);
    record[0] = this.id;
    record[1] = this.runClocks / Clock.hertz;
    for (let k = 0; k < this.traced.length; k++) record[k + 2] = this.traced[k].stored;
    outbox.commit(this.traced.length + 2);
  }
}
