import type { Knob, Signal } from '../../src/compiler/design.ts';
import type { Circuit } from '../../src/compiler/index.ts';
import { drivingHertz } from '../../src/simulator/analysis/rhythms.ts';

/** What the instruments need to know of a compiled circuit, as plain data. */
export interface Outline {
  readonly knobs: readonly Knob[];
  readonly injections: readonly string[];
  readonly probes: readonly ProbeOutline[];
  /** When the A/D converters sample. */
  readonly conversions: readonly { readonly firstSeconds: number; readonly periodSeconds: number }[];
  /** The settings of the port that a board is watched through. */
  readonly serialLine?: { readonly baud: number; readonly parity: string };
  readonly stopSeconds?: number;
  /** Of anything that drives the circuit; 0 if nothing does. */
  readonly fastestHertz: number;
}

export interface ProbeOutline {
  readonly label: string;
  readonly unit?: string;
  /** Known to be 0 or 1. */
  readonly isLogic?: boolean;
  /** For a state machine, the names that its values stand for. */
  readonly states?: readonly string[];
}

const LOGICAL_OPERATORS = ['<', '<=', '>', '>=', '==', '!=', '&&', '||', '!'];

export function outlineOf(circuit: Circuit): Outline {
  const { design, control } = circuit;
  const { clockHz, tasks } = control.boundary;
  const port = [...design.instances.values()].find(({ params }) => params.has('baud') && params.has('parity'))?.params;
  return {
    serialLine: port && { baud: Number(port.get('baud')?.value), parity: String(port.get('parity')?.value) },
    knobs: design.knobs,
    injections: design.injections.map(({ name }) => name),
    probes: design.probes.map(({ label, unit, signal }) => ({ label, unit, ...natureOf(signal, circuit) })),
    conversions: tasks
      .filter(({ taps, periodClocks }) => Number.isFinite(periodClocks) && taps.some(({ converter }) => converter))
      .map((task) => ({ firstSeconds: task.firstRunClocks / clockHz, periodSeconds: task.periodClocks / clockHz })),
    stopSeconds: design.run?.stopSeconds,
    fastestHertz: Math.max(0, ...drivingHertz(circuit)),
  };
}

function natureOf(probed: Signal, { design, control }: Circuit): Pick<ProbeOutline, 'isLogic' | 'states'> {
  let signal = probed;
  while (signal.kind === 'named') signal = design.signals.get(signal.name)?.value as Signal;
  if (signal.kind === 'unary' || signal.kind === 'binary')
    return { isLogic: LOGICAL_OPERATORS.includes(signal.operator) };
  if (signal.kind !== 'variable') return { isLogic: control.boundary.outputs.get(signal)?.kind === 'gate' };
  const machine = design.machines.get(signal.name);
  if (!machine) return { isLogic: design.variables.get(signal.name)?.kind === 'status' };
  return { states: machine.states.map(({ name }) => name.slice(machine.name.length + 1)) };
}
