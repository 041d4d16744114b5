import type { RunSettings } from '../compiler/design.ts';
import type { Circuit } from '../compiler/index.ts';
import type { Owner, PlantVariable } from '../compiler/plant/plant.ts';
import { type Diagnostic, error, warning } from '../language/diagnostic.ts';
import { listOf } from '../language/near-miss.ts';
import { formatEngineering } from '../language/number.ts';
import type { Culprit, ReportCode } from './core.ts';

/** Puts what the core reports into words: the parts, the time and the remedy. */

const MOST_NAMES = 8;

interface Scene {
  readonly circuit: Circuit;
  readonly run: RunSettings;
  readonly culprits: readonly Culprit[];
  /** As in "At t = 1 ms". */
  readonly when: string;
}

function namesOf(owners: readonly Owner[]): string {
  const names = [...new Set(owners.map(({ name }) => name))];
  return (
    listOf(names.slice(0, MOST_NAMES)) + (names.length > MOST_NAMES ? ` (and ${names.length - MOST_NAMES} more)` : '')
  );
}

function blamed<T>({ culprits }: Scene, kind: Culprit['kind'], all: readonly T[]): T[] {
  return culprits.flatMap((culprit) => (culprit.kind === kind ? all.slice(culprit.index, culprit.index + 1) : []));
}

function variables(scene: Scene, ...roles: PlantVariable['role'][]): PlantVariable[] {
  return blamed(scene, 'variable', scene.circuit.plant.variables).filter(({ role }) => roles.includes(role));
}

function owners(scene: Scene, ...roles: PlantVariable['role'][]): Owner[] {
  return variables(scene, ...roles).map(({ owner }) => owner);
}

function guardOwners(scene: Scene): Owner[] {
  return blamed(scene, 'guard', scene.circuit.plant.guards).map(({ owner }) => owner);
}

function openSwitches(scene: Scene): string {
  const switches = variables(scene, 'node').flatMap((node) => node.switches ?? []);
  return switches.length > 0 ? ` ${namesOf(switches)} cannot conduct it.` : '';
}

function fault(scene: Scene, code: ReportCode, parts: readonly Owner[], message: string, hint: string): Diagnostic {
  return error(code, parts[0]?.span ?? scene.run.span, `${scene.when}, ${message}`, hint);
}

function isMechanical({ circuit }: Scene, { name }: Owner): boolean {
  return circuit.design.instances.get(name)?.schema.ports.some(({ shaft }) => shaft) ?? false;
}

function blockedSource(scene: Scene): Diagnostic {
  const nodes = variables(scene, 'node');
  const switches = nodes.flatMap((node) => node.switches ?? []);
  const parts = nodes.flatMap((node) => node.parts ?? []);
  // A part with both ends on these nets only carries the current from one to the other.
  const crossing = parts.filter((part) => parts.indexOf(part) === parts.lastIndexOf(part) && !switches.includes(part));
  const sources = crossing.length > 0 ? crossing : parts;
  if (sources.every((part) => isMechanical(scene, part))) {
    const message = `nothing takes up the torque of ${namesOf(sources)}.`;
    return fault(scene, 'no-path', sources, message, 'Put a machine, an `inertia` or a `speed_source` on the shaft.');
  }
  const message = `the current of ${namesOf(sources)} has no path from the net ${namesOf(owners(scene, 'node'))}.${openSwitches(scene)}`;
  return fault(scene, 'no-path', sources, message, 'Put a resistor, a capacitor or a diode across the current source.');
}

function sourceConflict(scene: Scene): Diagnostic {
  const loop = owners(scene, 'branch');
  if (loop.length > 0 && loop.every((part) => isMechanical(scene, part))) {
    const message = `${namesOf(loop)} would force different speeds on one shaft.`;
    return fault(scene, 'source-conflict', loop, message, 'Keep one `speed_source` on a shaft, and none on `gnd`.');
  }
  if (loop.length > 0) {
    const message = `the voltages around the loop of ${namesOf(loop)} do not add up to zero, so its current has no bound.`;
    const hint =
      'If the switches of a leg overlap, add dead time. Otherwise put resistance or inductance in the loop, as the real one has.';
    return fault(scene, 'source-conflict', loop, message, hint);
  }
  if (owners(scene, 'node').length > 0) return blockedSource(scene);
  const parts = owners(scene, 'unknown', 'state', 'charge', 'flux', 'source');
  const message = `the equations of ${namesOf(parts) || 'the signals'} contradict each other.`;
  return fault(
    scene,
    'source-conflict',
    parts,
    message,
    'Look for a signal that is defined by itself, and put a filter in that loop.',
  );
}

function noPath(scene: Scene): Diagnostic {
  const parts = owners(scene, 'flux');
  const message = `the current in ${namesOf(parts)} has no path, and would have to jump.${openSwitches(scene)}`;
  const hint = 'Give it a freewheeling diode, a clamp or a snubber; or overlap the switches that hand it on.';
  return fault(scene, 'no-path', parts, message, hint);
}

function chatter(scene: Scene): Diagnostic {
  const parts = guardOwners(scene);
  const message = `switching goes back and forth without end in ${namesOf(parts)}: each change undoes its own cause.`;
  const hint =
    'Give the comparison hysteresis, as `comparator(a, b, hysteresis: …)` has, or clock it through an `sr_latch` with `trigger: edge`.';
  return fault(scene, 'chatter', parts, message, hint);
}

function notFinite(scene: Scene): Diagnostic {
  const { plant } = scene.circuit;
  const states = owners(scene, 'state', 'charge', 'flux');
  const parts = [
    ...(states.length > 0 ? states : owners(scene, 'source')),
    ...blamed(scene, 'signal', plant.signals).map(({ owner }) => owner),
  ];
  const hint = 'Look for an unstable loop, a division by zero, or a root or logarithm of a negative number.';
  return fault(scene, 'not-finite', parts, `a value in ${namesOf(parts)} is no longer finite.`, hint);
}

function undetermined(scene: Scene): Diagnostic {
  const parts = owners(scene, 'branch', 'unknown', 'derivative');
  const hint =
    'Look for a loop of signals or controlled sources whose gain is exactly 1, and put a filter or a resistance in it.';
  return fault(scene, 'undetermined', parts, `the equations of ${namesOf(parts)} have no single solution.`, hint);
}

function noConvergence(scene: Scene): Diagnostic {
  const parts = owners(scene, 'source');
  const hint =
    'Look for a division by a value near zero, or an expression that feeds itself; a capacitor or a filter breaks such a loop.';
  return fault(
    scene,
    'no-convergence',
    parts,
    `no solution can be followed for the nonlinear terms of ${namesOf(parts)}.`,
    hint,
  );
}

/** A capacitor that starts empty across a source is simply charged; a value that the user gave is worth a word. */
function initialValueMoved(scene: Scene): Diagnostic | undefined {
  const { plant } = scene.circuit;
  const firstColumn = plant.unknownCount + plant.stateCount;
  const parts = scene.culprits.flatMap(({ index }) => {
    const variable = plant.variables[index];
    return variable && (variable.role === 'flux' || plant.initial[index - firstColumn] !== 0) ? [variable.owner] : [];
  });
  if (!parts[0]) return undefined;
  const message = `The initial value of ${namesOf(parts)} does not fit the circuit, so the run starts with charge and flux shared out.`;
  const hint =
    'Give capacitors in a loop, and inductors in series, initial values that agree with each other and with any source there.';
  return warning('initial-value-moved', parts[0].span, message, hint);
}

function tooFast({ run, when }: Scene): Diagnostic {
  const message = `${when}, the circuit has a time constant that is too short to resolve in a run this long. Peaks and integrals of its spike are approximate.`;
  return warning(
    'too-fast',
    run.span,
    message,
    'Look for a tiny capacitance beside a tiny resistance; set the resistance to zero.',
  );
}

function ronTooSmall(scene: Scene): Diagnostic {
  const parts = guardOwners(scene);
  const message = `${scene.when}, ${namesOf(parts)} charges a capacitor through so little resistance that rounding hides a small current. It may conduct backwards.`;
  const hint = 'Set `ron: 0`, which is exact, or give it its real resistance.';
  return warning('ron-too-small', parts[0]?.span ?? scene.run.span, message, hint);
}

function impulse(scene: Scene): Diagnostic | undefined {
  const [measure] = blamed(scene, 'measure', scene.circuit.design.measures);
  if (!measure) return undefined;
  const message = `${scene.when}, ideal parts move charge in no time. The current is an impulse, which \`${measure.name}\` leaves out.`;
  return warning('impulse', measure.span, message, 'Give the switch or the capacitor its real resistance.');
}

function adcClamped(scene: Scene): Diagnostic | undefined {
  const [tap] = blamed(
    scene,
    'tap',
    scene.circuit.control.boundary.tasks.flatMap(({ taps }) => taps),
  );
  if (!tap?.converter) return undefined;
  const { label, lowVolts, highVolts } = tap.converter;
  const message = `${scene.when}, \`${label}\` leaves its range of ${lowVolts} V to ${highVolts} V, and the reading is clamped.`;
  const hint = 'Scale the signal down and raise the channel gain; a signal of both signs needs the `ac` mode.';
  return warning('adc-clamped', tap.signal.span, message, hint);
}

const WRITERS: Readonly<Record<ReportCode, (scene: Scene) => Diagnostic | undefined>> = {
  'source-conflict': sourceConflict,
  'no-path': noPath,
  chatter,
  'not-finite': notFinite,
  undetermined,
  'no-convergence': noConvergence,
  'initial-value-moved': initialValueMoved,
  'too-fast': tooFast,
  impulse,
  'adc-clamped': adcClamped,
  'ron-too-small': ronTooSmall,
};

export function atTime(seconds: number): string {
  return `At t = ${formatEngineering(seconds, 's', 7)}`;
}

export function report(code: ReportCode, seconds: number, scene: Omit<Scene, 'when'>): Diagnostic | undefined {
  return WRITERS[code]({ ...scene, when: atTime(seconds) });
}
