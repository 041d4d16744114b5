import { groupBy } from '../collections.ts';
import { snap } from '../geometry.ts';
import { NEGATIVE_RAIL } from '../read/part-shape.ts';
import { GROUND_NODE } from '../sheet.ts';
import { type Branch, branchesByNet, hasTwoEnds, highOf, lowOf, otherEnd } from './branches.ts';
import { findBridges, findDividers, type Leg } from './legs.ts';

/** Gives each net of an island a height. A part between two heights then stands, and any other lies. */

export interface Rows {
  readonly y: Map<string, number>;
  readonly legs: readonly Leg[];
  /** Rails that everything hangs on, and that therefore say nothing about what comes after what. */
  readonly returns: ReadonlySet<string>;
  /** Star points whose arms all lie down, and those whose arms hang from the phases. */
  readonly lyingStars: ReadonlySet<string>;
  readonly hangingStars: ReadonlySet<string>;
  /** Parts that join interleaved phases, each with the tap on whose row it lies. */
  readonly phaseParts: ReadonlyMap<Branch, string>;
}

/** A standing part with a stub at each end. */
const LADDER_HEIGHT = 100;
const RAIL_TO_TAP = 90;
const PHASE_PITCH = 50;

export function assignRows(branches: readonly Branch[]): Rows {
  const on = branchesByNet(branches);
  const y = new Map<string, number>();
  const set = (net: string, height: number): void => {
    if (!y.has(net)) y.set(net, height);
  };
  const bridges = findBridges(branches);
  const offsets = bridges.map((legs) => tapOffsets(legs, on));
  const height = Math.max(LADDER_HEIGHT, ...offsets.map(({ height }) => height));
  const middle = snap(height / 2);
  const legs = bridges.flat();

  for (const [index, bridge] of bridges.entries()) {
    const { top, bottom } = bridge[0] as Leg;
    const own = offsets[index] as TapOffsets;
    set(top, 0);
    set(bottom, height);
    for (const [tap, offset] of own.taps) set(tap, offset + snap((height - own.height) / 2));
    const free = branches.filter((branch) => !legs.some((leg) => leg.branches.includes(branch)));
    for (const divider of findDividers(free, top, bottom)) {
      if (own.taps.has(divider.taps[0] as string)) continue;
      legs.push(divider);
      set(divider.taps[0] as string, middle);
    }
  }

  const stars = new Map(
    [...new Set(branches.flatMap(({ nets }) => nets))].flatMap((net) => {
      const arms = y.has(net) ? undefined : starArms(net, on(net));
      return arms ? [[net, arms] as const] : [];
    }),
  );
  const taps = legs.flatMap((leg) => leg.taps);
  const isClampedTo = (branch: Branch): boolean =>
    branch.role === 'diode' && taps.includes(otherEnd(branch, GROUND_NODE));
  if (!stars.has(GROUND_NODE))
    set(GROUND_NODE, on(GROUND_NODE).length > 1 && on(GROUND_NODE).every(isClampedTo) ? middle : height);
  for (const { part, pins, nets } of branches) {
    if (part.kind === 'port' && NEGATIVE_RAIL.test(pins[0]?.text ?? '')) set(nets[0] as string, height);
  }
  const returns = new Set([
    GROUND_NODE,
    ...[...y].flatMap(([net, row]) => (row === height ? [net] : [])),
    ...stars.keys(),
  ]);

  const phaseParts = new Map<Branch, string>();
  const arms = taps.flatMap((tap) =>
    on(tap).flatMap((branch) => (branch.role === 'passive' ? [{ tap, branch, net: otherEnd(branch, tap) }] : [])),
  );
  for (const [net, own] of groupBy(arms, (arm) => arm.net)) {
    const isAlike = new Set(own.map(({ branch }) => branch.part.template?.title)).size === 1;
    const isOneEach = new Set(own.map(({ tap }) => y.get(tap))).size === own.length;
    if (y.has(net) || stars.has(net) || own.length < 2 || !isAlike || !isOneEach) continue;
    set(net, Math.max(...own.map(({ tap }) => y.get(tap) ?? 0)));
    for (const { branch, tap } of own) phaseParts.set(branch, tap);
  }

  const spread = (from: (net: string) => boolean, through: (branch: Branch) => boolean): boolean => {
    const queue = [...y.keys()].filter(from);
    const known = queue.length;
    for (const net of queue) {
      for (const branch of on(net).filter((candidate) => hasTwoEnds(candidate) && through(candidate))) {
        const next = otherEnd(branch, net);
        if (y.has(next) || stars.has(next) || !branch.nets.slice(0, 2).includes(net)) continue;
        y.set(next, y.get(net) as number);
        queue.push(next);
      }
    }
    return queue.length > known;
  };
  const canLie = ({ role }: Branch): boolean => role === 'passive' || role === 'diode' || role === 'switch';
  const isAlone = (branch: Branch): boolean =>
    on(highOf(branch)).filter((other) => hasTwoEnds(other) && other.nets.includes(lowOf(branch))).length === 1;
  const isLive = (net: string): boolean => !returns.has(net);
  const isOpen = (net: string): boolean => !y.has(net) && !stars.has(net);

  /** Starts one more run of nets, from the part that says most about where they belong. */
  const seed = (): boolean => {
    const phases = [...stars.values()].find((arms) => arms.every(isOpen));
    const block = branches.find((branch) => branch.role === 'block' && sidePins(branch).some(([net]) => isOpen(net)));
    const open = branches.filter((branch) => hasTwoEnds(branch) && branch.nets.slice(0, 2).some(isOpen));
    const standing = open.find((branch) => !canLie(branch));
    if (block && (block.nets.length > 2 || !standing)) {
      const [knownNet, knownOffset = 0] = sidePins(block).find(([net]) => y.has(net) && isLive(net)) ?? [];
      const centre = y.get(knownNet ?? '') ?? (block.nets.length > 2 ? middle : 0);
      // Phases that carry parts of their own fan out to make room for them.
      const isCrowded = sidePins(block).filter(([net]) => on(net).some(hasTwoEnds)).length === 3;
      for (const [net, offset] of sidePins(block)) {
        if (isOpen(net)) set(net, centre - knownOffset + (isCrowded ? Math.sign(offset) * PHASE_PITCH : offset));
      }
    } else if (phases) {
      for (const [index, net] of phases.entries()) set(net, middle + (index - 1) * PHASE_PITCH);
    } else if (standing) {
      const [known, wanted] = isOpen(highOf(standing)) ? [lowOf(standing), highOf(standing)] : standing.nets;
      const knownY = y.get(known as string);
      const isBelow = knownY !== undefined && isLive(known as string) && (wanted === lowOf(standing) || knownY === 0);
      const above = knownY === undefined || !isLive(known as string) ? 0 : knownY - LADDER_HEIGHT;
      set(wanted as string, isBelow ? Math.max(height, knownY + 60) : above);
      if (knownY === undefined && isOpen(known as string)) set(known as string, height);
      for (const net of standing.nets.slice(0, 2)) if (y.get(net) === height) returns.add(net);
    } else if (open[0]) {
      set(open[0].nets.find(isOpen) as string, 0);
    }
    return Boolean(block || phases || open[0]);
  };
  do {
    spread(isLive, (branch) => canLie(branch) && isAlone(branch));
    spread(isLive, canLie);
  } while (seed());

  const lyingStars = new Set<string>();
  const hangingStars = new Set<string>();
  for (const [net, arms] of stars) {
    const heights = arms.map((arm) => y.get(arm) ?? 0);
    const isSingle = on(net).filter(hasTwoEnds).length === arms.length;
    const isLast = arms.every((arm) => on(arm).length === 2 || on(arm).every(({ role }) => role !== 'block'));
    const lies = isSingle && isLast && new Set(heights).size === arms.length;
    (lies ? lyingStars : hangingStars).add(net);
    y.set(net, lies ? (heights[1] as number) : Math.max(...heights) + LADDER_HEIGHT);
  }
  for (const net of branches.flatMap(({ nets }) => nets)) set(net, middle);
  return { y, legs, returns, lyingStars, hangingStars, phaseParts };
}

/** The nets on a part's left and right, with their heights from its centre. */
export function sidePins({ part, pins, nets }: Branch): [net: string, offset: number][] {
  return pins.flatMap((pin, index) => {
    const terminal = part.shape.terminals.get(pin.name);
    return terminal?.facing[1] === 0 ? [[nets[index] as string, terminal.at[1]] as [string, number]] : [];
  });
}

/** The three phases, if all that a net does is to join like parts from each. */
function starArms(net: string, branches: readonly Branch[]): string[] | undefined {
  const arms = branches.filter(hasTwoEnds);
  if (branches.some(({ role }) => role === 'bridge' || role === 'switch' || role === 'diode')) return undefined;
  const phases = [...new Set(arms.map((branch) => otherEnd(branch, net)))];
  const kinds = [...groupBy(arms, ({ part }) => part.template?.title).values()];
  const isBalanced = kinds.every((kind) => new Set(kind.map((branch) => otherEnd(branch, net))).size === 3);
  return phases.length === 3 && isBalanced && !phases.includes(GROUND_NODE) ? phases : undefined;
}

interface TapOffsets {
  readonly taps: ReadonlyMap<string, number>;
  readonly height: number;
}

/** Each leg taps off on a row of its own, between the upper and the lower devices. */
function tapOffsets(legs: readonly Leg[], on: (net: string) => Branch[]): TapOffsets {
  const taps = new Map<string, number>();
  const inLegs = new Set(legs.flatMap(({ branches }) => branches));
  const loads = legs
    .flatMap((leg) => leg.taps)
    .flatMap(on)
    .filter((branch) => !inLegs.has(branch));
  const feedsMachine = loads.length > 0 && loads.every(({ role, part }) => role === 'block' && !part.shape.isBox);
  const pitch = legs.length === 2 ? 60 : feedsMachine ? 20 : PHASE_PITCH;
  const depth = Math.max(...legs.map(({ branches }) => Math.ceil(branches.length / 2)));
  const margin = legs.length === 1 && depth === 1 ? LADDER_HEIGHT : depth * RAIL_TO_TAP - (depth - 1) * 10;
  let row = margin;
  let last = row;
  for (const { branches, taps: nets } of legs) {
    const [first] = branches as [Branch];
    if (first.role === 'bridge') {
      const pins = sidePins(first).filter(
        ([net]) => !legs.some((leg) => leg.branches !== branches && leg.taps.includes(net)),
      );
      const rise = pins[0]?.[1] ?? 0;
      for (const [net, offset] of pins) if (!taps.has(net)) taps.set(net, row + offset - rise);
      last = row - 2 * rise;
      row = last + snap(first.part.shape.bounds.bottom + rise + (first.part.caption.length > 0 ? 40 : 20));
      continue;
    }
    const centre = Math.floor((nets.length - 1) / 2);
    for (const [index, net] of nets.entries()) taps.set(net, row + (index - centre) * 80);
    last = row;
    row += pitch;
  }
  return { taps, height: last + margin };
}
