import type { Peripheral } from '../../targets/peripheral.ts';
import type { Design, NamedSignal, Signal } from '../design.ts';
import { operandsOf } from '../elaborate/value.ts';
import type { Domains } from './domains.ts';

/** A sampled expression that something outside the control reads. Equal leaves share one. */
export interface Observation {
  readonly name: string;
  readonly signal: Signal;
  readonly nodes: Signal[];
  /** Where the plant reads it, if more than probes and measures do. */
  readonly drives?: Signal;
}

export interface Observed {
  readonly observations: readonly Observation[];
  /** Outputs of hardware elements that the plant sees as continuous. */
  readonly pins: readonly Signal[];
}

/** Walks the continuous side of the design, down to where the control begins. */
export function findObserved(design: Design, domains: Domains, peripherals: readonly Peripheral[]): Observed {
  const observations = new Map<string | Signal, Observation>();
  const pins: Signal[] = [];
  const followed = new Set<string>();

  const walk = (root: Signal, name: string, isPlant: boolean): void => {
    const pending = [root];
    for (let signal = pending.pop(); signal; signal = pending.pop()) {
      const domain = domains.of(signal);
      if (domain === 'sampled') {
        const label = domains.labelOf(signal);
        const fresh = { name: label ?? name, signal, nodes: [], drives: isPlant ? signal : undefined };
        const observation: Observation = observations.get(label ?? signal) ?? fresh;
        observations.set(label ?? signal, observation);
        observation.nodes.push(signal);
      } else if (domains.hardwareOutput(signal)) {
        pins.push(signal);
      } else if (domain === 'continuous' && signal.kind === 'named') {
        if (!followed.has(signal.name)) pending.push((design.signals.get(signal.name) as NamedSignal).value);
        followed.add(signal.name);
      } else if (domain === 'continuous') {
        pending.push(...operandsOf(signal).toReversed());
      }
    }
  };

  // What arrives at a pin is part of the plant, whatever drives it.
  for (const { instance, outputs, writer, devices = [] } of peripherals) {
    const read = [...outputs.values(), ...(writer?.samples ?? [])].flatMap(
      (output) => ('signal' in output && output.signal) || [],
    );
    for (const signal of [...read, ...devices.flatMap(({ signals }) => signals)])
      walk(signal, `${instance.name}.pin`, true);
  }
  for (const { name, schema, inputs } of design.instances.values()) {
    for (const [port, signal] of inputs) {
      const isPlant = schema.model || domains.of(signal) === 'continuous';
      if (isPlant) walk(signal, `${name}.${port}`, true);
    }
  }
  for (const { name, value } of [...design.sinks, ...domains.sampledSignals])
    if (domains.of(value) === 'continuous') walk(value, name, true);
  design.probes.forEach(({ signal }, index) => {
    walk(signal, `probe${index + 1}`, false);
  });
  for (const { name, signal } of design.measures) walk(signal, name, false);
  return { observations: [...observations.values()], pins };
}
