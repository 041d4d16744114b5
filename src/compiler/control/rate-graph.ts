import type { Diagnostic, Span } from '../../language/diagnostic.ts';
import type { Peripheral } from '../../targets/peripheral.ts';
import type { Design, Instance, NamedSignal, Signal } from '../design.ts';
import { type Domains, leavesOf } from './domains.ts';
import type { Observation } from './observations.ts';
import { canonicalRate, inferRates, type RateNode, type Source } from './rates.ts';

export type Sampled = Instance | NamedSignal | Observation;

/** The nominal rate of each block, hardware writer, sampled signal and observation. */
export function findRates(
  design: Design,
  domains: Domains,
  peripherals: readonly Peripheral[],
  observations: readonly Observation[],
  diagnostics: Diagnostic[],
): ReadonlyMap<Sampled, number> {
  const nodes = new Map<Sampled, RateNode>();
  const readings: RateNode[] = [];
  const inputsOf = new Map<RateNode, readonly Signal[]>();
  const add = (owner: Sampled, span: Span, inputs: readonly Signal[], facts: Partial<RateNode>): void => {
    const rateHz = facts.rateHz && canonicalRate(facts.rateHz);
    const node: RateNode = { name: owner.name, span, holds: false, isExpression: false, inputs: [], ...facts, rateHz };
    nodes.set(owner, node);
    inputsOf.set(node, inputs);
  };

  for (const instance of design.instances.values()) {
    const { behaviour } = instance.schema;
    const rateHz = instance.params.get('fs')?.value as number | undefined;
    if (behaviour) add(instance, instance.span, [...instance.inputs.values()], { rateHz, holds: behaviour.hold });
  }
  for (const { instance, writer } of peripherals) {
    if (writer) add(instance, instance.span, writer.inputs, { rateHz: writer.rateHz, holds: true });
  }
  for (const signal of domains.signals) {
    if (domains.of(signal.value) === 'sampled') add(signal, signal.span, [signal.value], { isExpression: true });
  }
  for (const observation of observations) {
    add(observation, observation.signal.span, [observation.signal], { isExpression: true });
  }

  const nodeOf = (leaf: Signal): RateNode | undefined => {
    if (leaf.kind === 'named') return nodes.get(design.signals.get(leaf.name) as NamedSignal);
    if (leaf.kind !== 'output') return undefined;
    const output = domains.hardwareOutput(leaf);
    if (!output) return nodes.get(design.instances.get(leaf.instance) as Instance);
    // A converter that runs freely can be read at any rate.
    if (output.kind !== 'reading' || !output.trigger) return undefined;
    const rateHz = canonicalRate(output.trigger.rateHz);
    readings.push({ name: leaf.instance, span: leaf.span, rateHz, holds: false, isExpression: false, inputs: [] });
    return readings.at(-1);
  };
  const sourcesOf = (input: Signal): Source[] =>
    (domains.of(input) === 'sampled' ? leavesOf(input) : []).flatMap((leaf) => {
      const node = nodeOf(leaf);
      return node ? [{ node, label: domains.labelOf(leaf) as string, span: leaf.span }] : [];
    });
  for (const [node, inputs] of inputsOf) node.inputs.push(...inputs.map(sourcesOf));

  inferRates([...nodes.values(), ...readings], diagnostics);
  return new Map([...nodes].map(([owner, { rateHz }]) => [owner, rateHz as number]));
}
