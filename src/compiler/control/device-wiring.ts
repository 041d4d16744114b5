import type { Device, Peripheral } from '../../targets/peripheral.ts';
import type { Slot, TaskPlan } from '../boundary.ts';
import type { Signal } from '../design.ts';
import type { DeviceModel } from '../devices.ts';
import type { Variable } from '../ir/nodes.ts';
import { variablesAssigned } from '../ir/walk.ts';
import type { Task, TaskInput } from './program.ts';
import { canonicalRate } from './rates.ts';

/** How the tasks meet the core's peripheral models. */

/** Some exist only to raise an interrupt. */
export function devicesOf(tasks: readonly Task[], peripherals: readonly Peripheral[]): Device[] {
  const events = tasks.flatMap(({ handler }) => handler?.sources.map(({ event }) => event) ?? []);
  return [...new Set([...peripherals.flatMap(({ devices = [] }) => devices), ...events])];
}

export function inSlots(device: Device, slotOf: (variable: Variable) => Slot): DeviceModel<Slot> {
  const { registers, command } = device;
  // `map` keeps the length of a tuple, though its type does not say so.
  return {
    ...device,
    registers: registers.map(slotOf),
    command: command && slotOf(command),
  } as unknown as DeviceModel<Slot>;
}

/** A triggered conversion is taken by the task of its trigger, and a handler that reads it gets the latest. */
export function sampledBy(task: Task, tasks: readonly Task[]): (TaskInput & { readonly signal: Signal })[] {
  const samplerOf = ({ reading }: TaskInput, reader: Task): Task => {
    const rateHz = reader.handler && reading?.trigger?.rateHz;
    return (rateHz && tasks.find(({ nominalHz }) => nominalHz === canonicalRate(rateHz))) || reader;
  };
  const inputs = [task, ...tasks.filter(({ handler }) => handler)].flatMap((reader) =>
    reader.inputs.filter((input) => samplerOf(input, reader) === task),
  );
  const distinct = new Map(inputs.map((input) => [input.variable, input]));
  return [...distinct.values()].flatMap((input) => (input.signal ? { ...input, signal: input.signal } : []));
}

/** Waiting for the converter costs the solver a step in every period, so a task waits only where that could show. */
function latencyOf({ pacedBy, inputs, outputs }: Task, tasks: readonly Task[]): number {
  const { clocks = 0, isUnseen = false } = pacedBy?.conversion ?? {};
  const isAlone =
    tasks.length === 1 && inputs.every(({ converter }) => converter) && !outputs.some(({ drives }) => drives);
  return isUnseen && isAlone ? 0 : clocks;
}

type Wired = Pick<TaskPlan, 'latencyClocks' | 'events' | 'devicesRead' | 'devicesWritten'>;

export function wireTask(task: Task, tasks: readonly Task[], devices: readonly Device[]): Wired {
  const [read, written] = [new Set(task.inputs.map(({ variable }) => variable)), variablesAssigned(task.body)];
  const indicesWhere = (holds: (device: Device) => boolean): number[] =>
    devices.flatMap((device, index) => (holds(device) ? index : []));
  return {
    latencyClocks: latencyOf(task, tasks),
    events: task.handler?.sources.map(({ event }) => devices.indexOf(event)),
    devicesRead: indicesWhere(({ registers }) => registers.some((register) => read.has(register))),
    devicesWritten: indicesWhere(({ command }) => command !== undefined && written.has(command)),
  };
}
