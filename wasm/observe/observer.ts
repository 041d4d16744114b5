import { Clock, NEVER } from '../clock';
import { Topology } from '../network/topology';
import { Constraints } from '../solver/constraints';
import { State } from '../solver/state';
import { Measure } from './measure';
import { Rows } from './rows';
import { Signal } from './signal';
import { Watch } from './watch';

/** Everything that looks at the waveforms and has no effect on them. */
export class Observer {
  static isWatching: bool = false;
  static rows: Rows | null = null;
  /** When a measure's window next opens or closes. */
  static nextEdge: i64 = 0;
  private static watches: Watch[] = [];
  private static active: Watch[] = [];

  static watchOf(signal: Signal): Watch {
    while (Observer.watches.length <= signal.id) Observer.watches.push(new Watch(Signal.all[Observer.watches.length]));
    return Observer.watches[signal.id];
  }

  /** Looks at the step that starts now. */
  static observe(ticks: i64): void {
    for (let k = 0; k < Observer.active.length; k++) Observer.active[k].follow(ticks);
    if (Observer.rows !== null) changetype<Rows>(Observer.rows).writeBefore(Clock.now + ticks);
  }

  /** Opens and closes the windows that are due by `dueTicks`. The state must be settled. */
  static moveWindows(dueTicks: i64): void {
    for (let k = 0; k < Observer.watches.length; k++) Observer.watches[k].measures.length = 0;
    Observer.nextEdge = NEVER;
    for (let k = 0; k < Measure.all.length; k++) {
      const measure = Measure.all[k];
      if (!measure.isOpen && measure.nextEdge <= dueTicks) measure.open();
      if (measure.isOpen && measure.nextEdge <= dueTicks) measure.close(State.here.x);
      if (measure.isOpen) Observer.watchOf(measure.signal).measures.push(measure);
      Observer.nextEdge = min(Observer.nextEdge, measure.nextEdge);
    }
    Observer.listActive();
  }

  static listActive(): void {
    Observer.active.length = 0;
    for (let k = 0; k < Observer.watches.length; k++) {
      const watch = Observer.watches[k];
      if (watch.measures.length > 0 || watch.recorder !== null || watch.averagers.length > 0)
        Observer.active.push(watch);
    }
    Observer.isWatching = Observer.active.length > 0 || Observer.rows !== null;
  }

  /** Charge is about to move in no time; the open measures get the impulse that carries it. */
  static noteJump(topology: Topology): void {
    for (let index = 0; index < Measure.all.length; index++) {
      const measure = Measure.all[index];
      for (let k = 0; measure.isOpen && k < measure.signal.outputCount; k++) {
        const area = Constraints.impulse(topology.outputs[measure.signal.firstOutput + k].response);
        if (area !== 0) measure.addImpulse(area);
      }
    }
  }
}
