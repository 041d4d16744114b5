import { Clock } from '../clock';
import { Cache } from '../memory';
import { Observer } from '../observe/observer';
import { Rows } from '../observe/rows';
import { Device } from '../peripherals/device';
import { settle } from '../solver/settle';
import { State } from '../solver/state';
import { step } from '../solver/step';
import { Interrupt } from './interrupt';
import { Timed } from './timed';

export class Scheduler {
  /** At one instant these act in order: sources and PWM edges, then tasks, which so see the new switch state. */
  static timed: Timed[] = [];
  /** The peripherals that follow edges of the plant's signals. */
  static watched: Device[] = [];
  static isWatching: bool = false;
  static interrupts: Interrupt[] = [];
  static cacheLimitBytes: usize = 0;
  private static nextTicks: i64 = 0;

  /** The main loop. Returns false once the run has ended. */
  static run(mostSteps: i32): bool {
    for (let steps = 0; steps < mostSteps; steps++) {
      if (Cache.usedBytes > Scheduler.cacheLimitBytes) {
        State.mode = State.mode.renew();
        State.unsettled = true;
      }
      // A located event this close to a scheduled one is the same instant.
      const dueTicks = Clock.now + Clock.slop;
      if (Scheduler.nextTicks <= dueTicks) Scheduler.fireDue(dueTicks);
      if (State.unsettled) settle();
      if (Scheduler.isWatching) Scheduler.react();
      if (Clock.stop <= dueTicks) return Scheduler.finish();
      step(Scheduler.nextTicks);
    }
    return true;
  }

  @inline private static fireDue(dueTicks: i64): void {
    State.tighten();
    let next = Clock.stop;
    for (let k = 0; k < Scheduler.timed.length; k++) {
      const timed = Scheduler.timed[k];
      while (timed.nextTicks <= dueTicks) timed.fire();
      next = min(next, timed.nextTicks);
    }
    if (Observer.nextEdge <= dueTicks) {
      if (State.unsettled) settle();
      Observer.moveWindows(dueTicks);
    }
    Scheduler.nextTicks = min(next, Observer.nextEdge);
  }

  /** Lets peripherals and their interrupts answer what has just happened, until the state stays settled. */
  private static react(): void {
    for (let isBusy = true; isBusy; ) {
      for (let k = 0; k < Scheduler.watched.length && !State.unsettled; k++) Scheduler.watched[k].poll();
      isBusy = State.unsettled;
      for (let k = 0; k < Scheduler.interrupts.length && !isBusy; k++) isBusy = Scheduler.interrupts[k].serve();
      if (State.unsettled) settle();
    }
  }

  private static finish(): bool {
    State.followScales();
    Clock.now = Clock.stop;
    if (Observer.rows !== null) (Observer.rows as Rows).writeBefore(Clock.stop + 2 * Clock.slop + 1);
    return false;
  }
}
