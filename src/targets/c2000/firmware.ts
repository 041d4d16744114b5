import { describeRate, type Overview, pinsOf } from '../../codegen/overview.ts';
import type { Source } from '../../codegen/project.ts';
import type { TargetChoice } from '../../compiler/design.ts';
import { describePace } from '../firmware-text.ts';
import type { PinUse, RegisterValue } from '../peripheral.ts';
import { type Clock, planClock } from './clock.ts';
import { type Paced, paceTasks } from './pacing.ts';
import type { Variant } from './variants.ts';

/** The plan of a whole program, for the C, its README and the playground alike. `owner` is an element, a task or `CPU`. */
export interface Firmware {
  readonly clock: Clock;
  readonly paced: readonly Paced[];
  readonly pins: readonly (PinUse & { readonly owner: string })[];
  /** As they stand when `Initialize` returns. */
  readonly registers: readonly (RegisterValue & { readonly owner: string })[];
}

export function planFirmware({ design, control }: Source, variant: Variant): Firmware {
  const clock = planClock(design, variant);
  const paced = paceTasks(control.tasks, clock.hertz);
  const owned = <Item>(owner: string, items: readonly Item[]): (Item & { owner: string })[] =>
    items.map((item) => ({ ...item, owner }));
  return {
    clock,
    paced,
    pins: pinsOf(control),
    registers: [
      ...owned('CPU', clock.registers),
      ...control.peripherals.flatMap(({ instance, registers }) => owned(instance.name, registers)),
      ...paced.flatMap(({ name, vectors }) => vectors.flatMap(({ registers }) => owned(name, registers))),
    ],
  };
}

export function overviewOf(
  { clock, paced, pins, registers }: Firmware,
  variant: Variant,
  target: TargetChoice,
): Required<Overview> {
  const absent = variant.packages[target.package ?? ''] ?? Object.values(variant.packages)[0] ?? [];
  const numbered = (stem: string, count: number): string[] => Array.from({ length: count }, (_, k) => `${stem}${k}`);
  const chipPins = [...numbered('ADCINA', 8), ...numbered('ADCINB', 8), ...numbered('GPIO', variant.family.gpioCount)];
  return {
    clockHz: clock.hertz,
    tasks: paced.map((item) => ({ name: item.name, rate: describeRate(item.task), runs: describePace(item) })),
    pins,
    chipPins: chipPins.filter((pin) => !absent.includes(pin)),
    registers,
  };
}
