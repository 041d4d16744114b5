import { type Diagnostic, error, note } from '../../language/diagnostic.ts';
import type { Design, Instance, NamedSignal, Signal } from '../design.ts';
import type { Sink } from '../events.ts';
import { type Domains, leavesOf } from './domains.ts';
import type { Regions } from './regions.ts';

/** What states, handlers and global variables may not do. */

type Part = Instance | NamedSignal | Sink;

const leavesReadBy = (part: Part): Signal[] =>
  ('schema' in part ? [...part.inputs.values()] : [part.value]).flatMap((signal) => leavesOf(signal));

/** Those that the control computes, as opposed to the plant. */
function computedParts(design: Design, domains: Domains): Part[] {
  return [
    ...[...design.instances.values()].filter(({ schema }) => !schema.model),
    ...domains.sampledSignals,
    ...design.sinks,
  ];
}

function contentFaults({ name, span, schema, params, region }: Instance, isInHandler: boolean): Diagnostic[] {
  if (region === undefined) return [];
  if (schema.model) {
    const message = `\`${name}\` has no C, so it cannot be inside \`${region}\`, which exists only as code.`;
    return [error('not-in-code', span, message, 'Move it outside, or use a sampled block in its place.')];
  }
  const rate = params.get('fs');
  if (!isInHandler || !schema.behaviour || !rate) return [];
  const message = `\`${name}\` runs on each interrupt, and uses the time since the last one in place of 1 / \`fs\`.`;
  return [note('rate-ignored', rate.span ?? span, message, 'Leave `fs` out.')];
}

function crossingFaults(part: Part, domains: Domains, regions: Regions): Diagnostic[] {
  const home = regions.handlerOf(part);
  const hint = 'Pass it through a global variable, with `global variable X = 0` and `set X = …`.';
  return leavesReadBy(part).flatMap((leaf) => {
    const source = regions.sourceOf(leaf);
    if (!source || domains.of(leaf) !== 'sampled' || domains.hardwareOutput(leaf)) return [];
    const origin = regions.handlerOf(source);
    const label = domains.labelOf(leaf);
    if (origin === home) return [];
    if (home) {
      const message = `\`${label}\` comes from a block outside \`${home.name}\`, but a handler is wired only to hardware elements.`;
      return [error('handler-input', leaf.span, message, hint)];
    }
    if ('schema' in part && part.schema.peripheral) return [];
    const message = `\`${label}\` goes to \`${part.name}\`, but a handler is wired only to hardware elements.`;
    return [error('handler-output', leaf.span, message, hint)];
  });
}

export function checkRegions(design: Design, domains: Domains, regions: Regions): Diagnostic[] {
  if (design.regions.size === 0) return [];
  return [
    ...[...design.instances.values()].flatMap((part) => contentFaults(part, regions.handlerOf(part) !== undefined)),
    ...computedParts(design, domains).flatMap((part) => crossingFaults(part, domains, regions)),
  ];
}

/** Everything whose value flows into the sinks. */
function upstreamOf(sinks: readonly Sink[], regions: Regions): ReadonlySet<Part> {
  const parts = new Set<Part>(sinks);
  for (const part of parts) {
    for (const leaf of leavesReadBy(part)) {
      const source = regions.sourceOf(leaf);
      if (leaf.kind === 'variable' && source) for (const sink of regions.sinksOf(leaf.name)) parts.add(sink);
      else if (source && !('states' in source) && !('schema' in source && source.schema.model)) parts.add(source);
    }
  }
  return parts;
}

/** A global variable is no wire: where two uses of it run in the same sample, one must flow into the other. */
export function checkVariables(
  design: Design,
  domains: Domains,
  regions: Regions,
  taskOf: (part: Part) => unknown,
): Diagnostic[] {
  if (design.sinks.length === 0) return [];
  const coincide = (a: Part, b: Part): boolean => taskOf(a) === taskOf(b) && !regions.areExclusive(a, b);
  const found: Diagnostic[] = [];
  for (const { name, kind } of design.variables.values()) {
    const sinks = kind === 'global' ? regions.sinksOf(name) : [];
    const second = sinks.find((sink, index) => sinks.slice(0, index).some((other) => coincide(sink, other)));
    const hint = 'Choose between the values with `? :` in one `set`, or put the two in exclusive states.';
    if (second) found.push(error('variable-set-twice', second.span, `\`${name}\` is set twice in one sample.`, hint));
  }
  const upstream = new Map<string, ReadonlySet<Part>>();
  for (const part of computedParts(design, domains)) {
    for (const leaf of leavesReadBy(part)) {
      if (!regions.isGlobal(leaf)) continue;
      const sinks = regions.sinksOf(leaf.name);
      if (!sinks.some((sink) => coincide(sink, part))) continue;
      if (!upstream.has(leaf.name)) upstream.set(leaf.name, upstreamOf(sinks, regions));
      if (upstream.get(leaf.name)?.has(part)) continue;
      const message = `\`${leaf.name}\` is set in the same sample on a path that \`${part.name}\` is not on, so it serves as a wire.`;
      const hint =
        'Read the signal that sets it, through `delay(…)` for its last value, or as an `output` of its states.';
      found.push(error('variable-as-wire', leaf.span, message, hint));
    }
  }
  return found;
}
