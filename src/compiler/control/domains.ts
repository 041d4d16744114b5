import type { Peripheral, PeripheralOutput } from '../../targets/peripheral.ts';
import type { Design, Instance, NamedSignal, Signal } from '../design.ts';
import { dependencyOrder } from '../elaborate/dependency-order.ts';
import { operandsOf } from '../elaborate/value.ts';

/** An expression belongs to the last of these that any of its operands does. */
const DOMAINS = ['constant', 'sampled', 'continuous'] as const;
export type Domain = (typeof DOMAINS)[number];

export function leavesOf(signal: Signal, leaves: Signal[] = []): Signal[] {
  const operands = operandsOf(signal);
  if (operands.length === 0) leaves.push(signal);
  for (const operand of operands) leavesOf(operand, leaves);
  return leaves;
}

/** These signals and all that they name, each after those that it names. */
export function inNamingOrder(signals: Iterable<NamedSignal>, design: Design): NamedSignal[] {
  const namesIn = ({ value }: NamedSignal): NamedSignal[] =>
    leavesOf(value).flatMap((leaf) => (leaf.kind === 'named' ? (design.signals.get(leaf.name) ?? []) : []));
  // Elaboration has refused signals that name each other in a circle.
  return dependencyOrder(signals, namesIn, () => {});
}

export interface Domains {
  /** Those that the control computes, each after the signals that it names. */
  readonly sampledSignals: readonly NamedSignal[];
  readonly of: (signal: Signal) => Domain;
  /** A sampled operand somewhere inside the signal. */
  readonly sampledPartOf: (signal: Signal) => Signal | undefined;
  /** What a leaf is, if it is an output of a hardware element. */
  readonly hardwareOutput: (signal: Signal) => PeripheralOutput | undefined;
  /** As the user would write a leaf. */
  readonly labelOf: (signal: Signal) => string | undefined;
}

export function findDomains(design: Design, peripherals: readonly Peripheral[]): Domains {
  const named = (name: string): NamedSignal => design.signals.get(name) as NamedSignal;
  const schemaOf = (name: string): Instance['schema'] => (design.instances.get(name) as Instance).schema;
  const order = inNamingOrder(design.signals.values(), design);

  const hardware = new Map(peripherals.map(({ instance, outputs }) => [instance.name, outputs]));
  const hardwareOutput = (signal: Signal): PeripheralOutput | undefined =>
    signal.kind === 'output' ? hardware.get(signal.instance)?.get(signal.port) : undefined;

  interface Facts {
    readonly domain: Domain;
    readonly sampledPart?: Signal;
  }
  const known = new Map<Signal, Facts>();
  const deduce = (signal: Signal): Facts => {
    if (signal.kind === 'voltage' || signal.kind === 'time') return { domain: 'continuous' };
    if (signal.kind === 'variable' || (signal.kind === 'named' && named(signal.name).hold))
      return { domain: 'sampled', sampledPart: signal };
    if (signal.kind === 'output') {
      const isSampled = schemaOf(signal.instance).behaviour || hardwareOutput(signal)?.kind === 'reading';
      return isSampled ? { domain: 'sampled', sampledPart: signal } : { domain: 'continuous' };
    }
    const parts = (signal.kind === 'named' ? [named(signal.name).value] : operandsOf(signal)).map(factsOf);
    const domain = DOMAINS.findLast((candidate) => parts.some((part) => part.domain === candidate)) ?? 'constant';
    const isLeaf = signal.kind === 'named' && domain === 'sampled';
    return { domain, sampledPart: isLeaf ? signal : parts.find(({ sampledPart }) => sampledPart)?.sampledPart };
  };
  const factsOf = (signal: Signal): Facts => {
    const facts = known.get(signal) ?? deduce(signal);
    known.set(signal, facts);
    return facts;
  };
  // In this order, the recursion never passes through more than one name.
  for (const { value } of order) factsOf(value);

  const labelOf = (signal: Signal): string | undefined => {
    if (signal.kind === 'named' || signal.kind === 'param' || signal.kind === 'variable') return signal.name;
    if (signal.kind === 'time') return 't';
    if (signal.kind === 'voltage') return `v(${signal.positive}, ${signal.negative})`.replace(', gnd)', ')');
    if (signal.kind !== 'output') return undefined;
    const isLone = schemaOf(signal.instance).ports.filter(({ kind }) => kind === 'output').length === 1;
    return isLone ? signal.instance : `${signal.instance}.${signal.port}`;
  };
  return {
    sampledSignals: order.filter(({ hold, value }) => hold || factsOf(value).domain === 'sampled'),
    of: (signal) => factsOf(signal).domain,
    sampledPartOf: (signal) => factsOf(signal).sampledPart,
    hardwareOutput,
    labelOf,
  };
}
