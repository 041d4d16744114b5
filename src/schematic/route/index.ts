import { groupBy, sortBy } from '../collections.ts';
import { around, type Bounds, distance, GRID, inflate, type Point, snap, step, union } from '../geometry.ts';
import { branchesOf, islandsOf } from '../layout/branches.ts';
import { captionChoices, type Placed, type Terminal, tagOf } from '../placed.ts';
import { isWithinReach, MAX_WIRED_READERS, mayBeLabelled } from '../reach.ts';
import { GROUND_NODE, isPower } from '../sheet.ts';
import { Grid } from './grid.ts';
import { Tree, type Wire } from './wire.ts';

/** Draws the wires. It looks only at where the parts are, so stored and automatic positions are wired alike. */

const RAIL_CLEARANCE = 20;
/** Longer connections are left to labels. */
const MAX_NET_LENGTH = 900;
/** In the grid's costs, where a step is 1, a bend 4 and a crossing 7. */
const MAX_DETOUR = { ground: 24, net: 70, signal: 40, unnamed: 120 };

/** An input that no wire could reach needs room for its label, so the other wires are then laid again. */
export function routeWires(parts: readonly Placed[]): Wire[] {
  const { wires, stranded } = route(parts, new Set());
  return stranded.size > 0 ? route(parts, stranded).wires : wires;
}

function route(parts: readonly Placed[], labelled: ReadonlySet<Terminal>): { wires: Wire[]; stranded: Set<Terminal> } {
  const grid = new Grid(union(parts.map(({ bounds }) => bounds)));
  const terminals = parts.flatMap((placed) => placed.terminals);
  const nodes = groupBy(
    terminals.filter(({ port }) => port.node),
    ({ port }) => port.node as string,
  );
  const owners = new Map([...nodes.keys()].map((node, index) => [node, index + 1]));
  const powerBottom = Math.max(...parts.filter(({ part }) => isPower(part)).map(({ bounds }) => bounds.bottom));
  const sets = [...nodes].flatMap(([node, members]) =>
    (node === GROUND_NODE ? splitGround(members, parts) : splitSignal(members, powerBottom, labelled)).map((set) => ({
      node,
      set,
    })),
  );
  const wired = new Set(sets.flatMap(({ set }) => (set.length > 1 ? set : [])));

  for (const placed of parts) {
    grid.block(obstacleOf(placed));
    // A flag means nothing without its name beside it.
    const reserve = placed.part.kind === 'port' ? 'block' : 'discourage';
    for (const [best] of captionChoices(placed)) if (best) grid[reserve](inflate(best.bounds, 2));
  }
  for (const terminal of terminals) {
    const { port } = terminal;
    if (!wired.has(terminal) && port.kind !== 'pin' && port.text !== '') grid.block(inflate(tagOf(terminal).bounds, 2));
  }
  for (const terminal of terminals.filter((one) => one.port.node === GROUND_NODE && !wired.has(one))) {
    grid.block(inflate(around([step(terminal.at, terminal.facing, GRID)]), 9, 11));
  }
  for (const { at, port } of terminals) grid.claim(grid.cellAt(at), owners.get(port.node ?? '') ?? -1);

  const stubs = new Map<Terminal, number[]>();
  for (const { node, set } of sets) {
    for (const terminal of set) stubs.set(terminal, layStub(grid, terminal, set, owners.get(node) as number));
  }
  // Short connections go first, as they have the least choice.
  const extent = ({ set }: { set: Terminal[] }): number => {
    const { left, top, right, bottom } = around(set.map(({ at }) => at));
    return set[0]?.port.kind === 'pin' ? 4 * (bottom - top) - 1e6 : right - left + bottom - top;
  };
  const wires = sortBy(sets, extent).flatMap(({ node, set }) =>
    growTrees(grid, set, stubs, owners.get(node) as number).map((tree) => tree.finish(node)),
  );
  const alone = wires.flatMap((wire) => (wire.terminals.length === 1 ? wire.terminals : []));
  return { wires, stranded: new Set(alone.filter((one) => one.port.kind === 'input' && wired.has(one))) };
}

/** Wires may pass the tips of a symbol's leads, but keep off its other sides. */
function obstacleOf({ bounds, terminals }: Placed): Bounds {
  const margin = (axis: number, edge: number): number =>
    terminals.some(({ at, facing }) => facing[axis] !== 0 && at[axis] === edge) ? 0 : 4;
  const { left, top, right, bottom } = bounds;
  return {
    left: left - margin(0, left),
    top: top - margin(1, top),
    right: right + margin(0, right),
    bottom: bottom + margin(1, bottom),
  };
}

/** Circuits that share nothing but the reference, such as the two sides of a transformer, each get their own ground. */
function splitGround(members: readonly Terminal[], parts: readonly Placed[]): Terminal[][] {
  const islands = islandsOf(parts.filter(({ part }) => isPower(part)).flatMap(({ part }) => branchesOf(part)));
  const islandOf = new Map(
    islands.flatMap((island) => island.flatMap(({ pins }) => pins.map((pin) => [pin, island] as const))),
  );
  // A pin that points up, with no other coming down to meet it, would need a wire all the way round.
  const isApart = ({ at, facing }: Terminal): boolean =>
    facing[1] < 0 && !members.some((other) => other.at[1] <= at[1] && other.facing[1] >= 0);
  return [...groupBy(members, (terminal) => (isApart(terminal) ? terminal : islandOf.get(terminal.port))).values()];
}

/** An output with the inputs near enough to wire, and then each other input alone. A net stays whole. */
function splitSignal(members: readonly Terminal[], powerBottom: number, labelled: ReadonlySet<Terminal>): Terminal[][] {
  if (members[0]?.port.kind === 'pin') return [[...members]];
  const output = members.find(({ port }) => port.kind === 'output');
  const isWired = (input: Terminal): boolean => {
    if (!output || labelled.has(input) || (output.part.isNamed && members.length - 1 > MAX_WIRED_READERS)) return false;
    const control = [output, input].filter(({ part }) => !isPower(part));
    // Between the power circuit and the control beneath it, a figure uses labels.
    if (
      control.length < 2 &&
      (control.length === 0 || (control[0] as Terminal).at[1] > powerBottom + 2 * RAIL_CLEARANCE)
    )
      return false;
    return isWithinReach(output, input);
  };
  const inputs = members.filter((terminal) => terminal !== output);
  return [
    ...(output ? [[output, ...inputs.filter(isWired)]] : []),
    ...inputs.filter((input) => !isWired(input)).map((input) => [input]),
  ];
}

/** Carries an upright pin to its net's rail, so that the rail comes out straight. Returns the cells from the terminal on. */
function layStub(grid: Grid, terminal: Terminal, set: readonly Terminal[], owner: number): number[] {
  const { at, facing, port } = terminal;
  let length = 0;
  if (set.length > 1 && port.kind !== 'pin') length = GRID;
  else if (set.length > 1 && facing[1] !== 0) length = Math.abs(railOf(grid, terminal, set, owner) - at[1]);
  const axis = Math.abs(facing[1]);
  const cells = Array.from({ length: length / GRID + 1 }, (_, index) => grid.cellAt(step(at, facing, index * GRID)));
  const isClear =
    cells.every((cell) => grid.isOpen(cell, owner, axis)) && grid.isOpen(cells.at(-1) as number, owner, 1 - axis);
  const stub = isClear ? cells : cells.slice(0, 1);
  grid.lay(stub, owner);
  return stub;
}

/** The row of a lying part that can be reached in a straight line, or else one that the upright pins agree on. */
function railOf(
  grid: Grid,
  { at: [x, y], facing: [, sign] }: Terminal,
  set: readonly Terminal[],
  owner: number,
): number {
  const isInSight = ({ at: [otherX, row] }: Terminal): boolean => {
    const first = grid.cellAt([Math.min(x, otherX), row]);
    return Array.from({ length: Math.abs(x - otherX) / GRID + 1 }).every((_, index) =>
      grid.isOpen(first + index, owner, 0),
    );
  };
  const ahead = ({ at }: Terminal): number => (at[1] - y) * sign;
  const facingOf = (dy: number): Terminal[] => set.filter(({ facing }) => facing[1] === dy);
  const lying = sortBy(
    facingOf(0).filter((other) => ahead(other) >= 0),
    ahead,
  ).find(isInSight);
  if (lying) return lying.at[1];
  const opposite = Math.min(
    ...facingOf(-sign)
      .map(ahead)
      .filter((gap) => gap >= 0),
  );
  const furthest = Math.max(
    ...facingOf(sign)
      .map(ahead)
      .filter((gap) => gap <= opposite),
  );
  if (opposite < Infinity) return snap(y + (sign * (furthest + opposite)) / 2);
  return facingOf(0).some((other) => ahead(other) >= 0) ? y : y + sign * (furthest + RAIL_CLEARANCE);
}

/** Joins the nearest terminal again and again. One that cannot be reached starts a new piece. */
function growTrees(
  grid: Grid,
  set: readonly Terminal[],
  stubs: ReadonlyMap<Terminal, number[]>,
  owner: number,
): Tree[] {
  const stubOf = (terminal: Terminal): number[] => stubs.get(terminal) as number[];
  const tip = (terminal: Terminal): Point => grid.pointOf(stubOf(terminal).at(-1) as number);
  const isNet = set[0]?.port.kind === 'pin';
  const [first, ...rest] = (isNet ? sortBy(set, ({ at }) => at[0]) : set) as [Terminal, ...Terminal[]];
  const trees = [new Tree(grid, first, stubOf(first))];
  const gaps = new Map(rest.map((terminal) => [terminal, distance(tip(terminal), tip(first))]));
  let kind: keyof typeof MAX_DETOUR = mayBeLabelled(first.part) ? 'signal' : 'unnamed';
  if (isNet) kind = first.port.node === GROUND_NODE ? 'ground' : 'net';

  while (gaps.size > 0) {
    const [terminal, gap] = [...gaps].reduce((best, entry) => (entry[1] < best[1] ? entry : best));
    gaps.delete(terminal);
    const isFeedback = !isNet && terminal.at[0] < first.at[0];
    const search = {
      from: tip(terminal),
      facing: terminal.facing,
      isOnRail: isNet && stubOf(terminal).length > 1,
      owner,
      maxDetour: MAX_DETOUR[kind],
      ...(isFeedback && { ceiling: Math.max(terminal.at[1], first.at[1]) }),
    };
    const candidates = gap > MAX_NET_LENGTH ? [] : isNet ? trees.slice(-3).reverse() : trees.slice(0, 1);
    const joined = candidates.some((tree) => {
      const cells = grid.find({ ...search, goals: tree.cells, goalBounds: tree.bounds });
      if (cells) grid.lay(cells, owner);
      if (cells) tree.add(terminal, stubOf(terminal), cells);
      return cells;
    });
    if (!joined) trees.push(new Tree(grid, terminal, stubOf(terminal)));
    for (const [other, known] of gaps) gaps.set(other, Math.min(known, distance(tip(other), tip(terminal))));
  }
  return trees;
}
