import { type Diagnostic, error, type Span } from '../../language/diagnostic.ts';
import type { Peripheral } from '../../targets/peripheral.ts';
import { describeHertz } from '../../targets/quantities.ts';
import type { Design, Instance, NamedSignal, Signal } from '../design.ts';
import type { Handler, Housed, Machine, Sink } from '../events.ts';
import { type Domains, leavesOf } from './domains.ts';
import type { Observation } from './observations.ts';
import { canonicalRate, inferRates, type RateNode, type Source } from './rates.ts';
import type { Regions } from './regions.ts';

export type Sampled = Instance | NamedSignal | Observation | Sink | Machine;

/** A nominal rate, or the handler that runs in place of one. */
export type Pace = number | Handler;

interface Member extends Pick<RateNode, 'span' | 'rateHz' | 'holds' | 'isExpression' | 'hint'> {
  readonly owner: Sampled;
  readonly inputs: readonly Signal[];
}

function membersOf(
  design: Design,
  domains: Domains,
  peripherals: readonly Peripheral[],
  observations: readonly Observation[],
): Member[] {
  const members: Member[] = [];
  const add = (owner: Sampled, span: Span, inputs: readonly Signal[], facts: Partial<Member>): void => {
    const rateHz = facts.rateHz && canonicalRate(facts.rateHz);
    members.push({ owner, span, inputs, holds: false, isExpression: false, ...facts, rateHz });
  };
  for (const machine of design.machines.values()) {
    const hint = 'Give the outermost `states` one, as in `states Mode(fs: 20k) { … }`.';
    add(machine, machine.span, [], { rateHz: machine.rateHz, isExpression: true, hint });
  }
  for (const instance of design.instances.values()) {
    const { behaviour } = instance.schema;
    const rateHz = instance.params.get('fs')?.value as number | undefined;
    if (behaviour) add(instance, instance.span, [...instance.inputs.values()], { rateHz, holds: behaviour.hold });
  }
  for (const { instance, writer } of peripherals) {
    if (writer)
      add(instance, instance.span, writer.inputs, { rateHz: writer.rateHz, holds: true, isExpression: !writer.rateHz });
  }
  for (const signal of domains.sampledSignals) {
    add(signal, signal.span, [signal.value], { isExpression: true, holds: signal.hold !== undefined, ...signal.hold });
  }
  for (const sink of design.sinks) add(sink, sink.span, [sink.value], { isExpression: true });
  for (const observation of observations) {
    add(observation, observation.signal.span, [observation.signal], { isExpression: true });
  }
  return members;
}

const housingOf = (owner: Sampled): Housed => ('nodes' in owner ? {} : owner);

/** An observation or a hardware output that reads only one handler runs in it. */
function handlerOf({ owner, inputs, rateHz }: Member, domains: Domains, regions: Regions): Handler | undefined {
  const home = regions.handlerOf(housingOf(owner));
  const follows =
    'nodes' in owner || ('schema' in owner && owner.schema.peripheral && !rateHz && owner.region === undefined);
  if (home || !follows) return home;
  const leaves = inputs.flatMap((input) => leavesOf(input)).filter((leaf) => domains.of(leaf) === 'sampled');
  const sources = leaves.flatMap((leaf): readonly Housed[] =>
    regions.isGlobal(leaf) ? regions.sinksOf(leaf.name) : [regions.sourceOf(leaf) ?? {}],
  );
  const handlers = new Set(sources.map((source) => regions.handlerOf(source)));
  return handlers.size === 1 ? [...handlers][0] : undefined;
}

/** Everything in a machine runs at one rate, so it is one node. */
function merged(machine: Machine, members: readonly Member[], diagnostics: Diagnostic[]): RateNode {
  const first = members.find(({ rateHz }) => rateHz);
  for (const { owner, span, rateHz } of members) {
    if (!first?.rateHz || !rateHz || rateHz === first.rateHz) continue;
    const other = `\`${first.owner.name}\` at ${describeHertz(first.rateHz)}`;
    const message = `\`${owner.name}\` runs at ${describeHertz(rateHz)} and ${other}, but all of \`${machine.name}\` has one rate.`;
    const hint = `Move it to a \`states\` of its own, whose conditions can read the states of \`${machine.name}\`.`;
    diagnostics.push(error('state-rate', span, message, hint));
  }
  const { name, span } = machine;
  const isExpression = members.every((member) => member.isExpression);
  return {
    name,
    span,
    rateHz: first?.rateHz,
    holds: false,
    isExpression,
    hint: members[0]?.hint,
    inputs: [],
    follows: [],
  };
}

/** When each block, hardware writer, machine, sampled signal, sink and observation runs. */
export function findRates(
  design: Design,
  domains: Domains,
  regions: Regions,
  peripherals: readonly Peripheral[],
  observations: readonly Observation[],
  diagnostics: Diagnostic[],
): ReadonlyMap<Sampled, Pace> {
  const paces = new Map<Sampled, Pace>();
  const nodes = new Map<Sampled, RateNode>();
  const readings: RateNode[] = [];
  const members = membersOf(design, domains, peripherals, observations);
  const inMachines = new Map<Machine, Member[]>();
  for (const member of members) {
    const { owner } = member;
    const handler = handlerOf(member, domains, regions);
    const root = regions.rootOf(housingOf(owner)) ?? ('states' in owner ? owner : undefined);
    if (handler) paces.set(owner, handler);
    else if (!root) nodes.set(owner, { ...member, name: owner.name, inputs: [], follows: [] });
    else if (inMachines.has(root)) inMachines.get(root)?.push(member);
    else inMachines.set(root, [member]);
  }
  for (const [machine, parts] of inMachines) {
    const node = merged(machine, parts, diagnostics);
    for (const { owner } of parts) nodes.set(owner, node);
  }

  const nodeOf = (leaf: Signal): RateNode | undefined => {
    const output = domains.hardwareOutput(leaf);
    if (!output || leaf.kind !== 'output') return nodes.get(regions.sourceOf(leaf) as Sampled);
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
  /** Any rate may read a global variable, but a probe or a condition is best placed where it is set. */
  const settersOf = (signal: Signal): RateNode[] =>
    leavesOf(signal)
      .flatMap((leaf) => (regions.isGlobal(leaf) ? regions.sinksOf(leaf.name) : []))
      .flatMap((sink) => nodes.get(sink) ?? []);
  for (const { owner, inputs, holds } of members) {
    const node = nodes.get(owner);
    // A hold inside a machine takes any rate, and gives the machine one only if nothing else does.
    if (node?.holds || !holds) node?.inputs.push(...inputs.map(sourcesOf));
    else node?.follows?.push(...inputs.flatMap(sourcesOf).map((source) => source.node));
    if ('nodes' in owner) node?.follows?.push(...settersOf(owner.signal));
    const transitions = 'states' in owner ? owner.states.flatMap((state) => state.transitions) : [];
    for (const { condition } of transitions) if (condition) node?.follows?.push(...settersOf(condition));
  }

  inferRates([...new Set(nodes.values()), ...readings], diagnostics);
  for (const [owner, { rateHz }] of nodes) paces.set(owner, rateHz as number);
  return paces;
}
