import type { Peripheral, Pin } from '../../targets/peripheral.ts';
import {
  type Boundary,
  CONTROL_DATA_ADDRESS,
  type ControlFault,
  type ControlOutput,
  GAUGE_BYTES,
  type Slot,
  type Tap,
} from '../boundary.ts';
import type { Signal } from '../design.ts';
import { type Gauge, isLocal, type Statement, type Variable } from '../ir/nodes.ts';
import { fractionBits } from '../ir/types.ts';
import { variablesIn, visitExpressions, visitStatements } from '../ir/walk.ts';
import { devicesOf, inSlots, sampledBy, wireTask } from './device-wiring.ts';
import { type Control, SLOT_BYTES, statementsOf, type Task } from './program.ts';

/** Gives variables their addresses, and describes the result to the core. */

export interface Exposed {
  readonly held: ReadonlyMap<Signal, Variable>;
  readonly pins: ReadonlyMap<Signal, Pin>;
}

function faultsIn(body: readonly Statement[]): ControlFault[] {
  const faults = new Set<ControlFault>();
  visitStatements(body, (statement) => statement.kind === 'loop' && statement.fault && faults.add(statement.fault));
  visitExpressions(body, (node) => node.kind === 'guard' && faults.add(node.fault));
  return [...faults];
}

function gaugesIn(body: readonly Statement[]): Gauge[] {
  const gauges = new Set<Gauge>();
  visitStatements(body, (statement) => statement.kind === 'watch' && gauges.add(statement.gauge));
  visitExpressions(body, (node) => node.kind === 'call' && node.gauge && gauges.add(node.gauge));
  return [...gauges];
}

const DOUBLE_BYTES = 8;

export function layOut(
  tasks: readonly Task[],
  peripherals: readonly Peripheral[],
  { held, pins }: Exposed,
  clockHz: number,
): Omit<Control, 'timings' | 'types'> {
  const everything = tasks.flatMap(statementsOf);
  const faults = faultsIn(everything);
  const faultSlot: Slot = { address: CONTROL_DATA_ADDRESS, storage: 'i32', scale: 1 };
  const addresses = new Map<Variable, number>();
  let dataBytes = faults.length > 0 ? SLOT_BYTES : 0;
  const inputs = tasks.flatMap((task) => task.inputs.map(({ variable }) => variable));
  const devices = devicesOf(tasks, peripherals);
  const registers = devices.flatMap((device): readonly Variable[] => device.registers);
  for (const variable of new Set([...inputs, ...variablesIn(everything), ...registers])) {
    if (isLocal(variable) && variable.length === undefined) continue;
    addresses.set(variable, CONTROL_DATA_ADDRESS + dataBytes);
    dataBytes += SLOT_BYTES * (variable.length ?? 1);
  }
  const reserveDoubles = (bytes: number): number => {
    const offset = Math.ceil(dataBytes / DOUBLE_BYTES) * DOUBLE_BYTES;
    dataBytes = offset + bytes;
    return CONTROL_DATA_ADDRESS + offset;
  };
  const gauges = new Map(gaugesIn(everything).map((gauge) => [gauge, reserveDoubles(GAUGE_BYTES)]));
  const saturating = tasks.flatMap((task) => task.inputs.filter(({ saturates }) => saturates));
  const trueValues = new Map(saturating.map(({ variable }) => [variable, reserveDoubles(DOUBLE_BYTES)]));
  const trueTaps = (task: Task): Tap[] =>
    task.inputs.flatMap(({ variable, signal }): Tap[] => {
      const address = trueValues.get(variable);
      return address === undefined || !signal ? [] : [{ signal, slot: { address, storage: 'f64', scale: 1 } }];
    });
  const slotOf = (variable: Variable): Slot => ({
    address: addresses.get(variable) as number,
    storage: variable.type === 'float' ? 'f32' : variable.type === 'u32' ? 'u32' : 'i32',
    scale: 2 ** -fractionBits(variable.type),
  });

  const writers = new Map(
    tasks.flatMap((task, index) => task.outputs.map(({ variable }) => [variable, index] as const)),
  );
  const outputs = new Map<Signal, ControlOutput>();
  for (const [signal, variable] of held) {
    outputs.set(signal, { kind: 'held', slot: slotOf(variable), task: writers.get(variable) as number });
  }
  const outputOf = (pin: Pin): ControlOutput => {
    if (pin.kind === 'wire') return pin;
    if (pin.kind === 'gate') return { ...pin, device: devices.indexOf(pin.device) };
    return {
      kind: 'held',
      slot: { ...slotOf(pin.register), scale: pin.scale },
      task: writers.get(pin.register) as number,
    };
  };
  for (const [signal, pin] of pins) outputs.set(signal, outputOf(pin));
  const boundary: Boundary = {
    clockHz,
    tasks: tasks.map((task) => ({
      entry: task.entry,
      periodClocks: task.periodClocks,
      firstRunClocks: task.firstRunClocks,
      ...wireTask(task, tasks, devices),
      taps: [
        ...sampledBy(task, tasks).map(({ variable, signal, converter }) => ({
          signal,
          converter,
          slot: slotOf(variable),
        })),
        ...trueTaps(task),
      ],
      traced: [...task.inputs, ...task.outputs].map(({ variable }) => slotOf(variable)),
    })),
    devices: devices.map((device) => inSlots(device, slotOf)),
    outputs,
    dataBytes,
    gauges,
    faultSlot: faults.length > 0 ? faultSlot : undefined,
    faults,
  };
  return { tasks, peripherals, addresses, trueValues, boundary };
}
