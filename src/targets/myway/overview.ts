import type { Overview } from '../../codegen/overview.ts';
import type { Control } from '../../compiler/control/program.ts';
import type { Paced } from '../firmware-text.ts';
import { describeHertz } from '../quantities.ts';

/** PE-OS owns the clock and the registers, so only tasks and channels are known. */
export function overviewOf({ peripherals }: Control, paced: readonly Paced[]): Overview {
  return {
    tasks: paced.map(({ task, name, vectors }) => ({
      name,
      rate: task.handler ? `handler ${task.handler.name}` : describeHertz(task.rateHz),
      runs: vectors.map(({ summary }) => summary).join(', and ') || 'from the main loop',
    })),
    pins: peripherals.flatMap(({ instance, pins }) => pins.map((pin) => ({ ...pin, owner: instance.name }))),
    chipPins: [],
    registers: [],
  };
}
