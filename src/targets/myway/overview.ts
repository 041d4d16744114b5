import { type Overview, pinsOf } from '../../codegen/overview.ts';
import type { Control } from '../../compiler/control/program.ts';
import { describePace, type Paced } from '../firmware-text.ts';
import { describeHertz } from '../quantities.ts';

/** PE-OS owns the clock and the registers, so only tasks and channels are known. */
export function overviewOf(control: Control, paced: readonly Paced[]): Overview {
  return {
    tasks: paced.map((item) => ({
      name: item.name,
      rate: item.task.handler ? `handler ${item.task.handler.name}` : describeHertz(item.task.rateHz),
      runs: describePace(item),
    })),
    pins: pinsOf(control),
    chipPins: [],
    registers: [],
  };
}
