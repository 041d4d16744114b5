import { Slot } from '../schedule/slot';

/** As in src/compiler/devices.ts. */
const START = 1;
const STOP = 2;

/** The trip-zone stage of an ePWM module (TI SPRUI07), and the runtime's use of it to stop a generator. */
@final
export class TripZone {
  /** The outputs that it forces, or -1 while it lets the PWM through. */
  forced: i32 = -1;
  private isOneShotLow: bool = false;
  private isCycleLow: bool = false;
  private isOneShotLatched: bool;
  private isCycleLatched: bool = false;

  constructor(
    /** Each as `forced`. */
    private tripOutputs: i32,
    private stopOutputs: i32,
    private isStopped: bool,
  ) {
    this.isOneShotLatched = isStopped;
    this.update();
  }

  /** Takes the trip inputs. True if that raises the interrupt. */
  sense(isOneShotLow: bool, isCycleLow: bool): bool {
    const isNew = (isOneShotLow && !this.isOneShotLatched) || (isCycleLow && !this.isCycleLatched);
    this.isOneShotLow = isOneShotLow;
    this.isCycleLow = isCycleLow;
    if (!isNew) return false;
    if (isOneShotLow) this.isOneShotLatched = true;
    if (isCycleLow) this.isCycleLatched = true;
    this.update();
    return !this.isStopped;
  }

  /** A cycle-by-cycle trip ends at the counter's zero, if its cause has gone. */
  @inline endCycle(): void {
    if (!this.isCycleLatched || this.isCycleLow) return;
    this.isCycleLatched = false;
    this.update();
  }

  /** True if a fault that is still there has defeated a start, which raises the interrupt again. */
  obey(command: i32): bool {
    if (command === STOP) this.isStopped = this.isOneShotLatched = true;
    if (command === START) {
      this.isStopped = false;
      this.isOneShotLatched = this.isOneShotLow;
    }
    this.update();
    return command === START && this.isOneShotLow;
  }

  report(flag: Slot): void {
    flag.write(f64(this.isOneShotLatched));
  }

  private update(): void {
    const isTripped = this.isOneShotLatched || this.isCycleLatched;
    this.forced = this.isStopped ? this.stopOutputs : isTripped ? this.tripOutputs : -1;
  }
}
