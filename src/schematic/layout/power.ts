import { sortBy } from '../collections.ts';
import { around, type Bounds, inflate, overlap, type Pose, shift, snap, snapUp, turn, UPRIGHT } from '../geometry.ts';
import { footprint, type Placed, placePart } from '../placed.ts';
import type { Part } from '../sheet.ts';
import { type Branch, branchesOf, hasTwoEnds, highOf, isInFamily, islandsOf, lowOf } from './branches.ts';
import { type Column, orderColumns } from './order.ts';
import { assignRows, type Rows, sidePins } from './rows.ts';

/** Lays the power circuit out as a ladder: nets on rows, and parts packed from the left. */

const GAP = 14;
const BYPASS_RISE = 50;
const HALF_LENGTH = 30;

interface Island {
  readonly branches: readonly Branch[];
  readonly rows: Rows;
}

export function layOutPower(parts: readonly Part[]): Map<string, Pose> {
  const branches = parts.flatMap(branchesOf);
  const islands = islandsOf(branches).map((members): Island => ({ branches: members, rows: assignRows(members) }));
  const hasSource = ({ branches: members }: Island): boolean => members.some(({ part }) => isInFamily(part, 'sources'));
  const ladder = new Ladder(islands);
  const waiting = sortBy(islands, (island) => (hasSource(island) ? 0 : 1));
  while (waiting.length > 0) {
    const entryOf = (island: Island): Branch | undefined =>
      island.branches.find(({ part }) => ladder.poses.has(part.id));
    const [island] = waiting.splice(Math.max(0, waiting.findIndex(entryOf)), 1) as [Island];
    ladder.add(island, entryOf(island));
  }
  return ladder.poses;
}

class Ladder {
  readonly poses = new Map<string, Pose>();
  readonly #islands: readonly Island[];
  readonly #taken: Bounds[] = [];
  /** How far right each net of the island in hand has come. */
  #reach = new Map<string, number>();
  /** How many parts have left each net along its row. */
  #departures = new Map<string, number>();
  #start = 0;

  constructor(islands: readonly Island[]) {
    this.#islands = islands;
  }

  /** `entry` is a winding whose transformer stands already. */
  add({ branches, rows }: Island, entry: Branch | undefined): void {
    this.#reach = new Map();
    this.#departures = new Map();
    const entryPose = this.poses.get(entry?.part.id ?? '');
    this.#start = entryPose?.x ?? Math.max(-40, ...this.#taken.map(({ right }) => right)) + 40;
    if (entry && entryPose) {
      const ends = branches
        .filter(({ part }) => part === entry.part)
        .flatMap(({ nets }) => nets.map((net) => rows.y.get(net) ?? 0));
      const rise = entryPose.y - snap((Math.min(...ends) + Math.max(...ends)) / 2);
      for (const [net, y] of rows.y) rows.y.set(net, y + rise);
      for (const net of entry.nets) this.#reach.set(net, entryPose.x + 20);
    }
    for (const column of orderColumns(branches, rows, entry)) {
      const members = column.filter(({ part }) => !this.poses.has(part.id));
      if (members.length > 0) this.#pack(members, rows);
    }
  }

  #pack(column: Column, rows: Rows): void {
    const placed = column.map((branch) => placePart(branch.part, this.#poseOf(branch, rows)));
    // Oddly joined parts can end up on rows too close for one column.
    if (
      placed.some((one, index) =>
        placed.slice(index + 1).some((other) => overlap(inflate(one.bounds, 1), other.bounds)),
      )
    ) {
      for (const branch of column) if (!this.poses.has(branch.part.id)) this.#pack([branch], rows);
      return;
    }
    const room = placed.flatMap((part, index) => roomOf(part, column[index] as Branch, rows));
    let x = this.#start;
    for (const own of room) {
      for (const other of this.#taken) {
        if (own.top <= other.bottom && other.top <= own.bottom) x = Math.max(x, other.right + GAP - own.left);
      }
    }
    const pins = placed.flatMap(({ terminals }) => terminals).filter(({ port }) => port.kind === 'pin');
    for (const { port, at, facing } of pins) {
      const isBehind = rows.returns.has(port.node ?? '') || facing[0] > 0;
      const reach = isBehind ? undefined : this.#reach.get(port.node ?? '');
      if (reach !== undefined) x = Math.max(x, reach + (facing[0] === 0 ? 0 : 20) - at[0]);
    }
    x = snapUp(x);
    for (const { part, pose } of placed) this.poses.set(part.id, { ...pose, x: pose.x + x });
    for (const { port, at } of pins) {
      const net = port.node ?? '';
      if (port.isShaft && !this.#reach.has(net)) rows.y.set(net, at[1]);
      this.#reach.set(net, Math.max(x + at[0], this.#reach.get(net) ?? -Infinity));
    }
    this.#taken.push(...room.map((bounds) => shift(bounds, x, 0)));
  }

  /** With the column at x = 0. */
  #poseOf(branch: Branch, rows: Rows): Pose {
    if (!hasTwoEnds(branch)) return this.#blockPose(branch, rows);
    const [high, low] = [highOf(branch), lowOf(branch)];
    const [highY, lowY] = [rows.y.get(high) ?? 0, rows.y.get(low) ?? 0];
    const star = [high, low].find((net) => rows.lyingStars.has(net));
    if (branch.role === 'winding') return this.#transformerPose(branch, highY, lowY);
    if (
      star ||
      rows.phaseParts.has(branch) ||
      (Math.abs(highY - lowY) < 2 * HALF_LENGTH &&
        branch.role !== 'upright' &&
        (branch.role !== 'source' || highY === lowY))
    ) {
      return this.#lyingPose(branch, rows, star);
    }
    const [top, bottom] = [Math.min(highY, lowY), Math.max(highY, lowY)];
    let y = snap((top + bottom) / 2);
    const leg = rows.legs.find(({ branches }) =>
      branches.some((device) => hasTwoEnds(device) && device.nets.every((net) => branch.nets.includes(net))),
    );
    const hangs = branch.nets.some((net) => rows.hangingStars.has(net));
    // Devices keep to their rails, clear of the rows on which the legs tap off.
    if (leg?.branches.length === 2 && leg.branches[0]?.role !== 'source' && leg.branches[0]?.role !== 'passive') {
      y = branch.nets.includes(leg.top) ? top + 50 : bottom - 50;
    } else if (hangs) y = bottom - 50;
    const isDriven = branch.nets.slice(2).some((net) => this.#reach.has(net));
    const pose = orient(branch, [0, highY <= lowY ? -1 : 1]);
    return { ...pose, y, isFlipped: pose.isFlipped !== isDriven };
  }

  #lyingPose(branch: Branch, rows: Rows, star: string | undefined): Pose {
    const live = branch.nets.slice(0, 2).filter((net) => net !== star);
    const [reached] = sortBy(
      live.filter((net) => this.#reach.has(net)),
      (net) => this.#reach.get(net) as number,
    );
    const from = reached ?? star ?? highOf(branch);
    const to = from === highOf(branch) ? lowOf(branch) : highOf(branch);
    const facing = orient(branch, [from === highOf(branch) ? -1 : 1, 0]);
    const tap = rows.phaseParts.get(branch);
    if (tap) return { ...facing, y: rows.y.get(tap) ?? 0 };
    const earlier = from === star ? 0 : this.#depart(from);
    let y = (rows.y.get(from === star ? to : from) ?? 0) - earlier * BYPASS_RISE;
    if (earlier > 0 && !this.#reach.has(to) && !rows.returns.has(to)) {
      // Its run has to stay on the raised row only as far as the next part that lies.
      if (this.#isPassage(to)) rows.y.set(to, y);
      else y = rows.y.get(to) === rows.y.get(from) ? y : (rows.y.get(to) as number);
    }
    return { ...facing, y };
  }

  #isPassage(net: string): boolean {
    return this.#islands.flatMap(({ branches }) => branches).filter(({ nets }) => nets.includes(net)).length === 2;
  }

  #depart(net: string): number {
    const earlier = this.#departures.get(net) ?? 0;
    this.#departures.set(net, earlier + 1);
    return earlier;
  }

  /** The winding that is reached first goes on the left, and each has its upper net on top. */
  #transformerPose(winding: Branch, highY: number, lowY: number): Pose {
    const { part, pins } = winding;
    const [x = 0] = part.shape.terminals.get(pins[0]?.name ?? '')?.at ?? [];
    const isInverted = highY > lowY;
    const isOtherInverted = this.#islands.some(({ branches, rows }) =>
      branches.some(
        (other) =>
          other.part === part &&
          other !== winding &&
          (rows.y.get(highOf(other)) ?? 0) > (rows.y.get(lowOf(other)) ?? 0),
      ),
    );
    const isLeftInverted = x < 0 ? isInverted : isOtherInverted;
    return {
      x: Math.abs(x),
      y: snap((highY + lowY) / 2),
      quarterTurns: isLeftInverted ? 2 : 0,
      isFlipped: x > 0 !== isLeftInverted,
      ...(isInverted !== isOtherInverted && { isTwisted: true }),
    };
  }

  #blockPose(branch: Branch, rows: Rows): Pose {
    const { part, pins, nets } = branch;
    const sides = sidePins(branch);
    const isReached = (net: string): boolean => this.#reach.has(net) && !rows.returns.has(net);
    // The side whose nets have arrived faces left.
    const pull = pins.reduce(
      (sum, { name }, index) =>
        sum + (isReached(nets[index] as string) ? (part.shape.terminals.get(name)?.facing[0] ?? 0) : 0),
      0,
    );
    const live = sides.filter(([net]) => !rows.returns.has(net) || part.kind === 'port');
    const heights = (branch.role === 'bridge' ? live.slice(0, 1) : live).map(
      ([net, offset]) => (rows.y.get(net) ?? 0) - offset,
    );
    let y = snap(heights.reduce((sum, height) => sum + height, 0) / (heights.length || 1));
    const [only, more] = nets;
    if (!only || more || part.kind === 'port') return { ...UPRIGHT, y, isFlipped: pull > 0 };
    // A part on a shaft faces the machine, or else the first of its like.
    const machines = this.#islands
      .flatMap(({ branches }) => branches)
      .filter((other) => other.nets.length > 1 && other.nets.includes(only));
    const isFirst =
      machines.length > 0 ? !machines.some((machine) => this.poses.has(machine.part.id)) : !isReached(only);
    if (!isFirst || machines.length > 0) y += this.#depart(only) * 70;
    return { ...UPRIGHT, y, isFlipped: isFirst };
  }
}

/** The pose that points a branch's upper pin along `direction`, with any gate on the left or underneath. */
function orient({ part, pins }: Branch, direction: readonly [number, number]): Pose {
  const { terminals } = part.shape;
  const facing = terminals.get(pins[0]?.name ?? '')?.facing ?? [0, -1];
  const others = [...terminals].filter(([name]) => !pins.slice(0, 2).some((pin) => pin.name === name));
  const poses = [false, true]
    .flatMap((isFlipped) => [0, 1, 2, 3].map((quarterTurns): Pose => ({ ...UPRIGHT, quarterTurns, isFlipped })))
    .filter((pose) => turn(facing, pose).every((component, axis) => component === direction[axis]));
  const awkwardness = (pose: Pose): number =>
    others.reduce(
      (sum, [name, { facing: side }]) => {
        const [dx, dy] = turn(side, pose);
        const isShaft = pins.some((pin) => pin.name === name);
        return sum + (isShaft ? -dx : dx) - dy;
      },
      pose.quarterTurns === 2 ? 0.5 : 0,
    );
  return sortBy(poses, awkwardness)[0] ?? UPRIGHT;
}

/** A part's symbol and texts, and the wires from its upright pins to their rows. */
function roomOf(placed: Placed, branch: Branch, rows: Rows): Bounds[] {
  const stubs = placed.terminals
    .filter(({ port, facing }) => branch.pins.includes(port) && facing[0] === 0)
    .map(({ at, port }) =>
      around([
        [at[0] - 10, at[1]],
        [at[0] + 10, rows.y.get(port.node ?? '') ?? at[1]],
      ]),
    );
  return [...footprint(placed, ({ port }) => port.kind !== 'pin'), ...stubs];
}
