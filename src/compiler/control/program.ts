import type { InterruptSource, Pacer, Peripheral, Reading } from '../../targets/peripheral.ts';
import type { Boundary, Converter } from '../boundary.ts';
import type { Signal } from '../design.ts';
import type { Statement, Variable } from '../ir/nodes.ts';
import type { Type } from '../ir/types.ts';

/** A value that a task takes from the plant. */
export interface TaskInput {
  readonly variable: Variable;
  /** Absent for a register that a device keeps up to date. */
  readonly signal?: Signal;
  /** Present when it comes through an A/D converter: the variable then holds the code. */
  readonly converter?: Converter;
  /** Present when it comes through a hardware element. */
  readonly reading?: Reading;
  /** The chip's own clock count, as `Chip.readClock` gives it. */
  readonly isClock?: boolean;
  /** The core limits the signal to the variable's range, so it gives the true value too. */
  readonly saturates?: boolean;
}

/** A value that a task leaves for the world outside. */
export interface TaskOutput {
  readonly variable: Variable;
  /** Present for a peripheral's register: where the target's host model has it. */
  readonly observe?: string;
  /** Present when the plant reads it directly, and not just a probe or a measure. */
  readonly drives?: Signal;
}

export interface Task {
  readonly entry: string;
  /** As the user gave it, and as the clock makes it. */
  readonly nominalHz: number;
  readonly rateHz: number;
  readonly periodClocks: number;
  readonly firstRunClocks: number;
  /** The peripheral's interrupt that runs the task. */
  readonly pacedBy?: Pacer;
  /** Present for a task that only events run. Its rates are 0. */
  readonly handler?: { readonly name: string; readonly sources: readonly InterruptSource[] };
  readonly inputs: readonly TaskInput[];
  readonly outputs: readonly TaskOutput[];
  /** These four run in order. The first and third move values between tasks, and must not be interrupted. */
  readonly receive: readonly Statement[];
  readonly body: readonly Statement[];
  readonly publish: readonly Statement[];
  /** Sets the outputs that are no registers. */
  readonly report: readonly Statement[];
}

export const statementsOf = (task: Task): Statement[] => [
  ...task.receive,
  ...task.body,
  ...task.publish,
  ...task.report,
];

export interface Control {
  /** Fastest first, and handlers last. */
  readonly tasks: readonly Task[];
  readonly peripherals: readonly Peripheral[];
  /** Of every variable that lives in the control module's memory. Each element takes `SLOT_BYTES`. */
  readonly addresses: ReadonlyMap<Variable, number>;
  /** Of the double that holds the true value of each input that saturates. */
  readonly trueValues: ReadonlyMap<Variable, number>;
  /** When each sampled block, signal and machine runs, by name. */
  readonly timings: ReadonlyMap<string, Pick<Task, 'nominalHz' | 'rateHz'>>;
  /** The type of each sampled signal, by name. */
  readonly types: ReadonlyMap<string, Type>;
  readonly boundary: Boundary;
}

export const SLOT_BYTES = 4;
