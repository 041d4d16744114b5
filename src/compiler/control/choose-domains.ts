import { chipOf } from '../../targets/chips.ts';
import type { Design, Instance, NamedSignal, Signal } from '../design.ts';
import { type Domain, findDomains, leavesOf } from './domains.ts';
import { planHardware } from './hardware.ts';

/** What takes its domain from its inputs. */
type Follower = Instance | NamedSignal;

const hasBothForms = ({ schema }: Instance): boolean => schema.model !== undefined && schema.behaviour !== undefined;

function reachedFrom(seeds: readonly Follower[], readers: ReadonlyMap<Follower, readonly Follower[]>): Set<Follower> {
  const reached = new Set(seeds);
  for (const follower of reached) for (const reader of readers.get(follower) ?? []) reached.add(reader);
  return reached;
}

function continuousAmong(undecided: readonly Instance[], design: Design): ReadonlySet<Follower> {
  // Faults in the hardware are reported when the control is lowered.
  const domains = findDomains(design, planHardware(design, chipOf(design), []));
  const followers = [...undecided, ...design.signals.values()];
  const readers = new Map(followers.map((follower) => [follower, [] as Follower[]]));
  const sourceOf = (leaf: Signal): Follower | undefined => {
    if (leaf.kind === 'named') return design.signals.get(leaf.name);
    return leaf.kind === 'output' ? design.instances.get(leaf.instance) : undefined;
  };

  const fedBy: Record<Domain, Follower[]> = { constant: [], sampled: [], continuous: [] };
  for (const follower of followers) {
    const inputs = 'schema' in follower ? [...follower.inputs.values()] : [follower.value];
    for (const leaf of inputs.flatMap((input) => leavesOf(input))) {
      const source = sourceOf(leaf);
      ((source && readers.get(source)) ?? fedBy[domains.of(leaf)]).push(follower);
    }
  }
  const sampled = reachedFrom(fedBy.sampled, readers);
  return reachedFrom([...fedBy.continuous, ...undecided.filter((instance) => !sampled.has(instance))], readers);
}

/**
 * Leaves each element that has both a `model` and a `behaviour` with one of them. It is sampled if it is given `fs`, or
 * if some input is sampled and none is continuous.
 */
export function chooseDomains(design: Design): Design {
  const twofold = [...design.instances.values()].filter(hasBothForms);
  if (twofold.length === 0) return design;
  const undecided = twofold.filter(({ params }) => !params.has('fs'));
  const continuous = continuousAmong(undecided, design);
  const instances = new Map(design.instances);
  for (const instance of twofold) {
    const unused = continuous.has(instance) ? 'behaviour' : 'model';
    instances.set(instance.name, { ...instance, schema: { ...instance.schema, [unused]: undefined } });
  }
  return { ...design, instances };
}
