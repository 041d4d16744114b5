import { groupBy } from '../collections.ts';
import { GROUND_NODE } from '../sheet.ts';
import { type Branch, branchesByNet, highOf, lowOf } from './branches.ts';

/** Parts that stand in one column between two rails. */
export interface Leg {
  readonly branches: readonly Branch[];
  readonly top: string;
  readonly bottom: string;
  /** The nets that leave it sideways. */
  readonly taps: readonly string[];
}

const MAX_DEVICES = 8;

function legOf(branches: readonly Branch[]): Leg {
  const [first] = branches as [Branch];
  const taps = first.role === 'bridge' ? first.nets.slice(2) : branches.slice(1).map(highOf);
  return { branches, top: highOf(first), bottom: lowOf(branches.at(-1) as Branch), taps };
}

/**
 * Finds bridges: legs that share their rails. A lone leg counts if it is all switches, or a winding over its switch.
 * A lone switch with its diode does not, since a buck or a boost is drawn with one of them lying down.
 */
export function findBridges(branches: readonly Branch[]): Leg[][] {
  const on = branchesByNet(branches);
  const below = (net: string, roles: readonly string[]): Branch[] =>
    net === GROUND_NODE ? [] : on(net).filter((branch) => roles.includes(branch.role) && highOf(branch) === net);
  const taken = new Set<Branch>();
  const bridges: Leg[][] = [];
  const accept = (chains: readonly (readonly Branch[])[], minLegs: number): void => {
    for (const group of groupBy(chains.map(legOf), ({ top, bottom }) => `${top} ${bottom}`).values()) {
      const free = group.filter((leg) => leg.top !== leg.bottom && !leg.branches.some((branch) => taken.has(branch)));
      const legs = [...groupBy(free, ({ taps }) => taps.join()).values()].map(([leg]) => leg as Leg);
      const { top, bottom } = group[0] as Leg;
      const known = bridges.find(([leg]) => leg?.top === top && leg.bottom === bottom);
      if (!known && legs.length < minLegs) continue;
      if (known) known.push(...legs);
      else bridges.push(legs);
      for (const branch of legs.flatMap((leg) => leg.branches)) taken.add(branch);
    }
  };
  const pairs = (upper: readonly string[], lower: readonly string[]): Branch[][] =>
    branches
      .filter(({ role }) => upper.includes(role))
      .flatMap((first) => below(lowOf(first), lower).map((second) => [first, second]));

  const isUnder = (branch: Branch): boolean =>
    on(highOf(branch)).some((other) => other.role === 'switch' && lowOf(other) === highOf(branch));
  const stacks = branches
    .filter((branch) => branch.role === 'switch' && !isUnder(branch))
    .map((first) => {
      const chain = [first];
      for (
        let [next] = below(lowOf(first), ['switch']);
        next && !chain.includes(next) && chain.length < MAX_DEVICES;
      ) {
        chain.push(next);
        [next] = below(lowOf(next), ['switch']);
      }
      return chain;
    });
  accept(
    branches.filter(({ role }) => role === 'bridge').map((box) => [box]),
    1,
  );
  accept(
    stacks.filter((chain) => chain.length > 1),
    1,
  );
  accept(pairs(['switch', 'diode'], ['switch', 'diode']), 2);
  const isPort = (net: string): boolean => on(net).some(({ part }) => part.kind === 'port');
  const devices = pairs(['switch', 'diode'], ['switch', 'diode']);
  accept(
    devices.filter((pair) => isPort(legOf(pair).top) && isPort(legOf(pair).bottom) && pair[0]?.role === pair[1]?.role),
    1,
  );
  const overSwitch = pairs(['winding'], ['switch']).filter(([winding]) => highOf(winding as Branch) !== GROUND_NODE);
  accept(
    overSwitch.filter(([winding]) => !bridges.flat().some(({ taps }) => taps.includes(lowOf(winding as Branch)))),
    1,
  );
  return bridges;
}

/** Two like parts in series from rail to rail, such as a split supply. */
export function findDividers(branches: readonly Branch[], top: string, bottom: string): Leg[] {
  const on = branchesByNet(branches.filter(({ role }) => role === 'source' || role === 'passive'));
  return on(top).flatMap((upper) => {
    const isPartner = (lower: Branch): boolean =>
      highOf(lower) === lowOf(upper) &&
      lowOf(lower) === bottom &&
      lower.part.template?.title === upper.part.template?.title;
    const lower = highOf(upper) === top && on(lowOf(upper)).find(isPartner);
    return lower ? [legOf([upper, lower])] : [];
  });
}
