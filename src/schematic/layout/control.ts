import { connectedGroups, groupBy, sortBy } from '../collections.ts';
import { around, type Bounds, GRID, inflate, overlap, type Pose, shift, snapUp, UPRIGHT, union } from '../geometry.ts';
import { footprint, type Placed, placePart, type Terminal } from '../placed.ts';
import { MAX_WIRED_READERS, type Part, type PartPort } from '../sheet.ts';

/** Lays signal blocks out from their sinks backwards, so that each main path is one straight line. */

export interface Group {
  readonly poses: ReadonlyMap<string, Pose>;
  readonly bounds: Bounds;
}

interface Link {
  readonly from: Part;
  readonly output: PartPort;
  readonly to: Part;
  readonly input: PartPort;
}

const WIRE_LENGTH = 20;
const MAX_STRETCH = 120;
/** A longer chain is cut at a named signal and carries on in the next band. */
const BAND_WIDTH = 700;

/** In reading order. */
export function layOutControl(parts: readonly Part[]): Group[] {
  const drivers = new Map(
    parts.flatMap((from) =>
      from.ports.flatMap((output) => (output.kind === 'output' ? [[output.node, { from, output }] as const] : [])),
    ),
  );
  const readers = groupBy(
    parts.flatMap(({ ports }) => ports.filter(({ kind }) => kind === 'input')),
    ({ node }) => node,
  );
  const links = parts.flatMap((to) =>
    to.ports.flatMap((input): Link[] => {
      const driver = input.kind === 'input' && drivers.get(input.node);
      const isWired = driver && (readers.get(input.node)?.length ?? 0) <= MAX_WIRED_READERS;
      return isWired ? [{ ...driver, to, input }] : [];
    }),
  );
  const into = groupBy(links, ({ to }) => to);
  const neighbours = (part: Part): string[] => [part.id, ...(into.get(part) ?? []).map(({ from }) => from.id)];
  return connectedGroups(parts, neighbours).flatMap((members) =>
    layOutFlow(
      members,
      members.flatMap((part) => into.get(part) ?? []),
    ),
  );
}

/** Leaves out the links that close a loop. Walking back from the sinks finds them at the far end of each loop. */
function forwardLinks(parts: readonly Part[], links: readonly Link[]): Link[] {
  const into = groupBy(links, ({ to }) => to);
  const outOf = groupBy(links, ({ from }) => from);
  const state = new Map<Part, 'open' | 'done'>();
  const forward: Link[] = [];
  for (const root of sortBy(parts.toReversed(), (part) => (outOf.has(part) ? 1 : 0))) {
    if (state.has(root)) continue;
    state.set(root, 'open');
    const stack = [{ part: root, pending: (into.get(root) ?? []).toReversed() }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const link = top.pending.pop();
      if (!link) state.set(stack.pop()?.part as Part, 'done');
      if (!link || state.get(link.from) === 'open') continue;
      forward.push(link);
      if (state.has(link.from)) continue;
      state.set(link.from, 'open');
      stack.push({ part: link.from, pending: (into.get(link.from) ?? []).toReversed() });
    }
  }
  const kept = new Set(forward);
  return links.filter((link) => kept.has(link));
}

function layOutFlow(parts: readonly Part[], links: readonly Link[]): Group[] {
  const forward = forwardLinks(parts, links);
  const into = groupBy(forward, ({ to }) => to);
  const outOf = groupBy(forward, ({ from }) => from);
  const done = new Set<Part>();
  const groups: Group[] = [];
  let roots = parts.filter((part) => !outOf.has(part));
  while (roots.length > 0) {
    const band = new Band(into, outOf);
    const deferred: Part[] = [];
    const stack = roots.toReversed();
    for (let part = stack.pop(); part; part = stack.pop()) {
      if (done.has(part) || deferred.includes(part) || outOf.get(part)?.some(({ to }) => !done.has(to))) continue;
      if (!band.add(part)) {
        deferred.push(part);
        continue;
      }
      done.add(part);
      stack.push(...(into.get(part) ?? []).map(({ from }) => from).toReversed());
    }
    groups.unshift(band.finish());
    roots = deferred;
  }
  return groups;
}

class Band {
  readonly #into: ReadonlyMap<Part, readonly Link[]>;
  readonly #outOf: ReadonlyMap<Part, readonly Link[]>;
  readonly #placed = new Map<Part, Placed>();
  readonly #taken: Bounds[] = [];

  constructor(into: ReadonlyMap<Part, readonly Link[]>, outOf: ReadonlyMap<Part, readonly Link[]>) {
    this.#into = into;
    this.#outOf = outOf;
  }

  /** False if the part belongs in an earlier band. */
  add(part: Part): boolean {
    const sinks = (this.#outOf.get(part) ?? []).flatMap((link) => {
      const terminal = this.#placed.get(link.to)?.terminals.find(({ port }) => port === link.input);
      return terminal ? [{ link, terminal }] : [];
    });
    const atOrigin = placePart(part, UPRIGHT);
    const room = footprint(atOrigin, (terminal) => this.#mayBeTagged(terminal, sinks.length));
    const [main] = sortBy(sinks, ({ terminal }) => terminal.at[1] + Math.abs(terminal.facing[1]) * 1000);
    const [outX, outY] = atOrigin.terminals.find(({ port }) => port === main?.link.output)?.at ?? [0, 0];
    const limits = sinks.map(({ terminal }) => {
      const isShared = (this.#outOf.get(part)?.length ?? 0) > 1;
      if (terminal.facing[0] === 0) return terminal.at[0] - WIRE_LENGTH;
      const crowd = (this.#into.get(terminal.part)?.length ?? 1) - 1;
      return terminal.at[0] - (isShared ? 2 * WIRE_LENGTH : GRID) - GRID * Math.min(crowd, 3);
    });
    const nearest = main ? Math.min(...limits) - outX : 0;
    if (nearest < -BAND_WIDTH && part.isNamed && part.kind !== 'state' && this.#into.has(part)) return false;

    const aligned = main ? main.terminal.at[1] + main.terminal.facing[1] * 30 - outY : 0;
    const nearby = this.#taken.filter(({ left, right }) => left < nearest + 400 && right > nearest - 400);
    const roomAt = (x: number, y: number): Bounds[] => room.map((bounds) => inflate(shift(bounds, x, y), 3, 4));
    const fits = (x: number, y: number): boolean => {
      const wire = around([
        [x + outX, y + outY - 2],
        [nearest + outX + 4, y + outY + 2],
      ]);
      return ![...roomAt(x, y), ...(main ? [wire] : [])].some((own) => nearby.some((other) => overlap(own, other)));
    };
    // A longer wire is better than a bent one.
    let [x, y] = [nearest, aligned];
    while (!fits(x, y)) {
      x -= GRID;
      if (main && x >= nearest - (y === aligned ? MAX_STRETCH : 2 * GRID)) continue;
      [x, y] = [nearest, y + (main?.terminal.facing[1] === -1 ? -GRID : GRID)];
    }

    this.#placed.set(part, placePart(part, { ...UPRIGHT, x, y }));
    this.#taken.push(...roomAt(x, y));
    if (main)
      this.#taken.push(
        inflate(
          around([
            [x + outX, y + outY],
            [main.terminal.at[0], y + outY],
          ]),
          -4,
          4,
        ),
      );
    return true;
  }

  #mayBeTagged({ part, port }: Terminal, sinkCount: number): boolean {
    if (part.kind === 'state') return port.node === undefined;
    if (port.kind === 'output') return sinkCount === 0;
    return !this.#into.get(part)?.some(({ input }) => input === port);
  }

  finish(): Group {
    const poses = new Map([...this.#placed].map(([{ id }, { pose }]) => [id, pose]));
    const { left, top, right, bottom } = union(this.#taken);
    return {
      poses,
      bounds: { left: -snapUp(-left), top: -snapUp(-top), right: snapUp(right), bottom: snapUp(bottom) },
    };
  }
}
