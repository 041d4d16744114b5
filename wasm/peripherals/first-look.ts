import { NEVER } from '../clock';
import { Timed } from '../schedule/timed';
import { settle } from '../solver/settle';
import { State } from '../solver/state';
import { Device } from './device';

/** On a chip the peripherals see their inputs before any task runs: counts start there, and a fault trips at once. */
@final
export class FirstLook extends Timed {
  fire(): void {
    for (let k = 0; k < Device.all.length; k++) {
      if (State.unsettled) settle();
      Device.all[k].poll();
    }
    this.nextTicks = NEVER;
  }
}
