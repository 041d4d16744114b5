import { NEVER } from '../clock';
import { Signal } from '../observe/signal';
import { Slot } from '../schedule/slot';
import { Timed } from '../schedule/timed';
import { State } from '../solver/state';

/** One peripheral of a chip. src/compiler/devices.ts says what its registers and signals are. */
export abstract class Device extends Timed {
  static all: Device[] = [];

  registers: Slot[] = [];
  signals: Signal[] = [];
  /** The mode bits of its output pins; -1 for one that nothing reads. */
  bitA: i32 = -1;
  bitB: i32 = -1;
  /** Its interrupt waits to be served. */
  isPending: bool = false;

  /** A device that only follows its inputs has no schedule. */
  fire(): void {
    this.nextTicks = NEVER;
  }

  /** Looks at its inputs, in a settled state. A second call at one instant changes nothing. */
  poll(): void {}

  /** Brings its registers up to date for a task that is about to read them. */
  refresh(): void {
    this.poll();
  }

  /** Acts on what a task has just written. */
  obey(): void {}

  @inline protected levelOf(input: i32): bool {
    return this.signals[input].valueAt(State.here.x) > 0.5;
  }
}
