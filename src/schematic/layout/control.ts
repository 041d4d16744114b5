import { connectedGroups, groupBy, sortBy } from '../collections.ts';
import { around, type Bounds, GRID, inflate, overlap, type Pose, shift, snapUp, UPRIGHT, union } from '../geometry.ts';
import { footprint, type Placed, placePart, type Terminal } from '../placed.ts';
import { isWithinReach } from '../reach.ts';
import type { Part, PartPort } from '../sheet.ts';
import { type Link, mainLinks } from './flow.ts';

/** Lays signal blocks out from their sinks backwards, so that each main path is one straight line. */

export interface Group {
  readonly poses: ReadonlyMap<string, Pose>;
  readonly bounds: Bounds;
}

const WIRE_LENGTH = 20;
const MAX_STRETCH = 120;
const MAX_ROUNDS = 4;
/** What a side branch keeps between itself and the main path, for its wires to turn in. */
const BRANCH_GAP = 60;

/** In the order of the text. A link that comes out too long for a wire is dropped, and its group laid out again. */
export function layOutControl(parts: readonly Part[], links = mainLinks(parts), round = 1): Group[] {
  const into = groupBy(links, ({ to }) => to);
  const neighbours = (part: Part): string[] => [
    part.id,
    ...(into.get(part) ?? []).map(({ from }) => from.id),
    // A subcircuit's outputs stand in one column.
    ...(part.isOutput ? ['#outputs'] : []),
  ];
  return connectedGroups(parts, neighbours).flatMap((members) => {
    const own = members.flatMap((part) => into.get(part) ?? []);
    const flush = new Flow(members, own);
    const slacks = flush.slacks();
    const flows = slacks.size > 0 ? [flush, new Flow(members, own, slacks)] : [flush];
    const wiredIn = (candidate: Flow): Link[] => own.filter((link) => candidate.isWired(link));
    const [flow = flush] = sortBy(flows, (candidate) => -wiredIn(candidate).length);
    const kept = wiredIn(flow);
    return kept.length < own.length && round < MAX_ROUNDS ? layOutControl(members, kept, round + 1) : [flow.group()];
  });
}

/** Inputs from the left come first, from the top down. */
const rankOf = (input: Terminal | undefined): number => (input ? input.at[1] + Math.abs(input.facing[1]) * 1000 : 0);

class Flow {
  readonly #into: ReadonlyMap<Part, readonly Link[]>;
  readonly #outOf: ReadonlyMap<Part, readonly Link[]>;
  readonly #placed = new Map<Part, Placed>();
  readonly #taken: Bounds[] = [];
  /** How far left each part's own labels reach. A wire from another row has to pass them. */
  readonly #fronts = new Map<Part, number>();
  readonly #indents: ReadonlyMap<Part, number>;

  /** Sinks stand flush on the right, but for their `indents`. */
  constructor(parts: readonly Part[], links: readonly Link[], indents: ReadonlyMap<Part, number> = new Map()) {
    this.#indents = indents;
    this.#into = groupBy(links, ({ to }) => to);
    this.#outOf = groupBy(links, ({ from }) => from);
    const stack = parts.filter((part) => !this.#outOf.has(part)).reverse();
    for (let part = stack.pop(); part; part = stack.pop()) {
      if (this.#placed.has(part) || this.#outOf.get(part)?.some(({ to }) => !this.#placed.has(to))) continue;
      this.#add(part);
      // From the top down, so that a driver which lines up with an earlier row has room for its own drivers.
      const inputs = sortBy(this.#into.get(part) ?? [], ({ from, to, input }) =>
        rankOf(this.#into.has(from) ? this.#sinksOf(from)[0]?.terminal : this.#terminal(to, input)),
      );
      stack.push(...inputs.map(({ from }) => from).reverse());
    }
  }

  isWired({ from, output, to, input }: Link): boolean {
    const [start, end] = [this.#terminal(from, output), this.#terminal(to, input)];
    return !start || !end || isWithinReach(start, end);
  }

  /** How far left the sink of each side branch that is out of reach could move, with the parts that feed it alone. */
  slacks(): Map<Part, number> {
    const sinks = [...this.#placed.keys()].filter((part) => !this.#outOf.has(part) && !part.isOutput);
    return new Map(
      sinks.flatMap((sink) => {
        const branch = new Set([sink]);
        for (const part of branch) {
          for (const { from } of this.#into.get(part) ?? [])
            if (this.#outOf.get(from)?.every(({ to }) => branch.has(to))) branch.add(from);
        }
        const entries = [...branch]
          .flatMap((part) => this.#into.get(part) ?? [])
          .filter(({ from }) => !branch.has(from));
        const lengths = entries.map(
          ({ from, output, to, input }) =>
            (this.#terminal(to, input)?.at[0] ?? 0) - (this.#terminal(from, output)?.at[0] ?? 0),
        );
        const slack = Math.min(...lengths) - BRANCH_GAP;
        return entries.some((link) => !this.isWired(link)) && slack > 0 ? [[sink, slack] as const] : [];
      }),
    );
  }

  group(): Group {
    const poses = new Map([...this.#placed].map(([{ id }, { pose }]) => [id, pose]));
    const { left, top, right, bottom } = union(this.#taken);
    return {
      poses,
      bounds: { left: -snapUp(-left), top: -snapUp(-top), right: snapUp(right), bottom: snapUp(bottom) },
    };
  }

  #terminal(part: Part, port: PartPort): Terminal | undefined {
    return this.#placed.get(part)?.terminals.find((terminal) => terminal.port === port);
  }

  /** Those that stand already. The first is the one to line up with. */
  #sinksOf(part: Part): { link: Link; terminal: Terminal }[] {
    const sinks = (this.#outOf.get(part) ?? []).flatMap((link) => {
      const terminal = this.#terminal(link.to, link.input);
      return terminal ? [{ link, terminal }] : [];
    });
    return sortBy(sinks, ({ terminal }) => rankOf(terminal));
  }

  #add(part: Part): void {
    const sinks = this.#sinksOf(part);
    const atOrigin = placePart(part, UPRIGHT);
    const room = footprint(atOrigin, (terminal) => this.#mayBeTagged(terminal));
    const [main] = sinks;
    const [outX, outY] = atOrigin.terminals.find(({ port }) => port === main?.link.output)?.at ?? [0, 0];
    const aligned = main ? main.terminal.at[1] + main.terminal.facing[1] * 30 - outY : 0;

    /** Each wire that has to change rows needs a channel to do it in. */
    const rightmost = (y: number): number => {
      const limits = sinks.map(({ link, terminal: { at, facing } }) => {
        if (facing[0] === 0) return at[0] - WIRE_LENGTH;
        const channels =
          GRID * Math.min(this.#into.get(link.to)?.length ?? 1, 4) + (sinks.length > 1 ? WIRE_LENGTH : 0);
        return (at[1] === y + outY ? at[0] : (this.#fronts.get(link.to) ?? at[0]) - GRID) - channels;
      });
      if (main) return Math.min(...limits) - outX;
      return 0 - (part.isOutput ? snapUp(atOrigin.bounds.right) : (this.#indents.get(part) ?? 0));
    };
    const start = rightmost(aligned);
    const nearby = this.#taken.filter(({ left, right }) => left < start + 400 && right > start - 700);
    const roomAt = (x: number, y: number): Bounds[] => room.map((bounds) => inflate(shift(bounds, x, y), 3, 4));
    const rowTo = (x: number, y: number, endX: number): Bounds =>
      inflate(
        around([
          [x + outX, y + outY],
          [endX, y + outY],
        ]),
        0,
        3,
      );
    const fits = (x: number, y: number): boolean =>
      ![...roomAt(x, y), rowTo(x, y, rightmost(y) + outX + 4)].some((own) =>
        nearby.some((other) => overlap(own, other)),
      );

    // A longer wire is better than a bent one.
    let [x, y] = [start, aligned];
    while (!fits(x, y)) {
      x -= GRID;
      if (main && x >= rightmost(y) - (y === aligned ? MAX_STRETCH : 2 * GRID)) continue;
      y += main?.terminal.facing[1] === -1 ? -GRID : GRID;
      x = rightmost(y);
    }

    const placed = placePart(part, { ...UPRIGHT, x, y });
    this.#placed.set(part, placed);
    const beside = roomAt(x, y).filter(
      ({ top, bottom }) => top < placed.bounds.bottom - 4 && bottom > placed.bounds.top + 4,
    );
    this.#fronts.set(part, -snapUp(-union([placed.bounds, ...beside]).left - 3));
    this.#taken.push(...roomAt(x, y), ...(main ? [inflate(rowTo(x, y, main.terminal.at[0]), -4, 1)] : []));
  }

  #mayBeTagged({ part, port }: Terminal): boolean {
    if (part.kind === 'state') return port.node === undefined;
    const links = port.kind === 'output' ? this.#outOf.get(part) : this.#into.get(part);
    return !links?.some(({ input, output }) => input === port || output === port);
  }
}
