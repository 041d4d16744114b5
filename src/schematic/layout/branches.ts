import { connectedGroups, groupBy } from '../collections.ts';
import { GROUND_NODE, type Part, type PartPort, pinsOf } from '../sheet.ts';

/** Power parts as the layout sees them. Their roles come from their symbols and families, never from their ids. */

export type Role = 'source' | 'switch' | 'diode' | 'passive' | 'upright' | 'winding' | 'bridge' | 'block';

export interface Branch {
  readonly part: Part;
  readonly role: Role;
  /** The end that belongs on top comes first. A bridge's are its rails, and then its side pins. */
  readonly pins: readonly PartPort[];
  readonly nets: readonly string[];
}

/** An open pin is on a net of its own. */
const netOf = (part: Part, pin: PartPort): string => pin.node ?? `open:${part.id}.${pin.name}`;

export const isInFamily = (part: Part, family: string): boolean =>
  part.template?.schema?.page.includes(`/${family}/`) ?? false;

export function branchesOf(part: Part): Branch[] {
  const pins = pinsOf(part).filter(({ name }) => part.shape.terminals.has(name));
  const terminal = (pin: PartPort) => part.shape.terminals.get(pin.name) ?? { at: [0, 0], facing: [0, 0] };
  const branch = (role: Role, ordered: readonly PartPort[]): Branch => ({
    part,
    role,
    pins: ordered,
    nets: ordered.map((pin) => netOf(part, pin)),
  });
  const facing = (dy: number): PartPort[] => pins.filter((pin) => terminal(pin).facing[1] === dy);
  const [top, bottom, sides] = [facing(-1), facing(1), facing(0)];

  if (top.length > 1 && top.length === bottom.length && sides.length === 0) {
    const windings = groupBy([...top, ...bottom], (pin) => terminal(pin).at[0]);
    if (windings.size === top.length) return [...windings.values()].map((ends) => branch('winding', ends));
  }
  if (top.length === 1 && bottom.length === 1) {
    const ordered = [...top, ...bottom, ...sides];
    if (sides.some(({ isShaft }) => !isShaft)) return [branch('bridge', ordered)];
    if (isInFamily(part, 'switches')) return [branch('switch', ordered)];
    return [branch(isInFamily(part, 'sources') ? 'source' : 'upright', ordered)];
  }
  if (pins.length !== 2 || pins.some(({ isShaft }) => isShaft)) return [branch('block', pins)];
  // A diode blocks with its cathode on top.
  if (pins[1]?.name === 'k') return [branch('diode', pins.toReversed())];
  return [branch(isInFamily(part, 'switches') ? 'switch' : 'passive', pins)];
}

export const highOf = ({ nets }: Branch): string => nets[0] as string;
export const lowOf = ({ nets }: Branch): string => nets[1] as string;
export const otherEnd = (branch: Branch, net: string): string =>
  highOf(branch) === net ? lowOf(branch) : highOf(branch);
export const hasTwoEnds = ({ role }: Branch): boolean => role !== 'block' && role !== 'bridge';

/** The groups that only the reference, or a magnetic field, joins. */
export const islandsOf = (branches: readonly Branch[]): Branch[][] =>
  connectedGroups(branches, ({ nets }) => nets.filter((net) => net !== GROUND_NODE));

export function branchesByNet(branches: readonly Branch[]): (net: string) => Branch[] {
  const ends = branches.flatMap((branch) => [...new Set(branch.nets)].map((net) => ({ net, branch })));
  const byNet = new Map([...groupBy(ends, ({ net }) => net)].map(([net, on]) => [net, on.map(({ branch }) => branch)]));
  return (net) => byNet.get(net) ?? [];
}
