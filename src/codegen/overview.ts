import type { Control, Task } from '../compiler/control/program.ts';
import type { PinUse, RegisterValue } from '../targets/peripheral.ts';
import { describeHertz } from '../targets/quantities.ts';

/** What a program does with its chip, for a project's README and the playground alike. */
export interface Overview {
  /** Absent where the clock is not ours to set or to know. */
  readonly clockHz?: number;
  /** `runs` completes "The task runs …". */
  readonly tasks: readonly { readonly name: string; readonly rate: string; readonly runs: string }[];
  /** `owner` is an element, a task or `CPU`. */
  readonly pins: readonly (PinUse & { readonly owner: string })[];
  /** The pins that a map shows even while they are free. */
  readonly chipPins: readonly string[];
  readonly registers: readonly (RegisterValue & { readonly owner: string })[];
}

export interface Table {
  readonly title: string;
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export const describeRate = ({ handler, rateHz, periodClocks }: Task): string =>
  handler ? `handler ${handler.name}` : `${describeHertz(rateHz)}, ${Math.round(periodClocks)} clocks`;

export const pinsOf = ({ peripherals }: Control): Overview['pins'] =>
  peripherals.flatMap(({ instance, pins }) => pins.map((pin) => ({ ...pin, owner: instance.name })));

export const inPinOrder = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

export const pinTable = ({ pins }: Overview): Table => ({
  title: 'Pins',
  headings: ['Pin', 'Function', 'Element'],
  rows: pins.toSorted((a, b) => inPinOrder(a.pin, b.pin)).map((use) => [use.pin, use.function, use.owner]),
});

export const taskTable = ({ tasks }: Overview): Table => ({
  title: 'Tasks',
  headings: ['Task', 'Rate', 'Runs'],
  rows: tasks.map(({ name, rate, runs }) => [name, rate, runs]),
});

export const registerTable = ({ registers }: Overview): Table => ({
  title: 'Registers',
  headings: ['Register', 'Value', 'Meaning', 'For'],
  rows: registers.map(({ name, value, meaning, owner }) => [
    name,
    value > 9 ? `${value} (0x${value.toString(16).toUpperCase()})` : `${value}`,
    meaning,
    owner,
  ]),
});

export function markdownTable({ headings, rows }: Table): string[] {
  const inert = (cell: string): string => cell.replace(/[\\|*`<[&]|\b_|_\b/g, '\\$&');
  const line = (cells: readonly string[]): string => `| ${cells.map(inert).join(' | ')} |`;
  return rows.length > 0 ? [line(headings), `|${'---|'.repeat(headings.length)}`, ...rows.map(line)] : ['None.'];
}
