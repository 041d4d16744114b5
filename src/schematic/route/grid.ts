import { type Bounds, GRID, type Point } from '../geometry.ts';

/** The lattice that wires run on, with a search for the cheapest way across it. */

const FREE = 0;
const BLOCKED = -1;
const BEND_COST = 4;
const CROSSING_COST = 7;
/** For running through the place of a caption, or right in front of another node's terminal. */
const NUISANCE_COST = 3;
/** Over a whole sheet. Past it the other connections get labels, so that no circuit can hold up the page for long. */
const MOST_SEARCH_STEPS = 1_000_000;
/** Right, down, left, up. */
const DIRECTIONS: readonly Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

export interface Search {
  readonly from: Point;
  readonly facing: Point;
  /** The start is the end of a stub on its rail, where turning costs nothing. */
  readonly isOnRail: boolean;
  /** Which node is being wired; a positive number. */
  readonly owner: number;
  /** The cells to end on, and a rectangle around them. */
  readonly goals: ReadonlySet<number>;
  readonly goalBounds: Bounds;
  /** How much dearer than a straight line the way may be. */
  readonly maxDetour: number;
  /** Running along a row above this costs more, which sends feedback underneath. */
  readonly ceiling?: number;
}

export class Grid {
  readonly #left: number;
  readonly #top: number;
  readonly #columns: number;
  /** Who runs through each cell along each axis. A corner, a junction or a terminal takes both. */
  readonly #owners = new Map<number, number>();
  readonly #nuisances = new Set<number>();
  #searchSteps = 0;

  constructor({ left, top, right }: Bounds) {
    const margin = 1000;
    this.#left = Math.floor(left / GRID) - margin;
    this.#top = Math.floor(top / GRID) - margin;
    this.#columns = Math.ceil(right / GRID) + margin - this.#left;
  }

  cellAt([x, y]: Point): number {
    return (y / GRID - this.#top) * this.#columns + x / GRID - this.#left;
  }

  pointOf(cell: number): Point {
    return [((cell % this.#columns) + this.#left) * GRID, (Math.floor(cell / this.#columns) + this.#top) * GRID];
  }

  *#cellsInside({ left, top, right, bottom }: Bounds): Generator<number> {
    for (let y = GRID * Math.floor(top / GRID) + GRID; y < bottom; y += GRID) {
      for (let x = GRID * Math.floor(left / GRID) + GRID; x < right; x += GRID) yield this.cellAt([x, y]);
    }
  }

  block(bounds: Bounds): void {
    for (const cell of this.#cellsInside(bounds)) this.claim(cell, BLOCKED);
  }

  discourage(bounds: Bounds): void {
    for (const cell of this.#cellsInside(bounds)) this.#nuisances.add(cell);
  }

  /** Along one axis, 0 for across and 1 for down, or along both. */
  claim(cell: number, owner: number, axis?: number): void {
    if (axis !== 1) this.#owners.set(2 * cell, owner);
    if (axis !== 0) this.#owners.set(2 * cell + 1, owner);
  }

  isOpen(cell: number, owner: number, axis: number): boolean {
    const current = this.#owners.get(2 * cell + axis) ?? FREE;
    return current === FREE || current === owner;
  }

  /** Takes a run of neighbouring cells for a wire. */
  lay(cells: readonly number[], owner: number): void {
    for (const [index, cell] of cells.entries()) {
      const [before, after] = [cells[index - 1], cells[index + 1]];
      const isStraight = before !== undefined && after !== undefined && cell - before === after - cell;
      this.claim(cell, owner, isStraight ? Number(Math.abs(cell - before) !== 1) : undefined);
    }
  }

  /** A*, with small whole costs and so a list of buckets for its queue. The cells run from the start to the goal. */
  find({
    from,
    facing,
    isOnRail,
    owner,
    goals,
    goalBounds,
    maxDetour,
    ceiling = -Infinity,
  }: Search): number[] | undefined {
    const [first, last] = [
      this.cellAt([goalBounds.left, goalBounds.top]),
      this.cellAt([goalBounds.right, goalBounds.bottom]),
    ];
    const columns = this.#columns;
    const remaining = (cell: number): number => {
      const [column, row] = [cell % columns, Math.floor(cell / columns)];
      const across = Math.max(0, (first % columns) - column, column - (last % columns));
      return across + Math.max(0, Math.floor(first / columns) - row, row - Math.floor(last / columns));
    };
    const strides = [1, columns, -1, -columns];
    const ceilingCell = ceiling === -Infinity ? ceiling : this.cellAt([this.#left * GRID, ceiling]);
    const origin = this.cellAt(from);
    const start = 4 * origin + DIRECTIONS.findIndex(([dx, dy]) => dx === facing[0] && dy === facing[1]);
    const firstBendCost = isOnRail ? 0 : BEND_COST + 1;
    const costs = new Map([[start, 0]]);
    const previous = new Map<number, number>();
    const least = remaining(origin);
    const buckets: number[][] = [[start]];
    for (let detour = 0; detour <= maxDetour; detour++) {
      for (let state = buckets[detour]?.pop(); state !== undefined; state = buckets[detour]?.pop()) {
        if (++this.#searchSteps > MOST_SEARCH_STEPS) return undefined;
        const [cell, heading] = [Math.floor(state / 4), state % 4];
        const cost = costs.get(state) as number;
        if (cost + remaining(cell) - least < detour) continue;
        const isCrossing = !this.isOpen(cell, owner, 1 - (heading % 2));
        if (goals.has(cell) && !isCrossing) return trace(previous, state);
        for (let direction = 0; direction < 4; direction++) {
          if (direction !== heading && (isCrossing || (direction === (heading + 2) % 4 && state !== start))) continue;
          const next = cell + (strides[direction] as number);
          const axis = direction % 2;
          if (!this.isOpen(next, owner, axis)) continue;
          let total = cost + 1 + (direction === heading ? 0 : state === start ? firstBendCost : BEND_COST);
          if (!this.isOpen(next, owner, 1 - axis)) total += CROSSING_COST;
          if (this.#nuisances.has(next)) total += NUISANCE_COST;
          if (axis === 0 && next < ceilingCell) total += 1;
          const nextState = 4 * next + direction;
          if (total >= (costs.get(nextState) ?? Infinity)) continue;
          costs.set(nextState, total);
          previous.set(nextState, state);
          const bucket = total + remaining(next) - least;
          buckets[bucket] ??= [];
          buckets[bucket].push(nextState);
        }
      }
    }
    return undefined;
  }
}

function trace(previous: ReadonlyMap<number, number>, end: number): number[] {
  const cells: number[] = [];
  for (let state: number | undefined = end; state !== undefined; state = previous.get(state))
    cells.push(Math.floor(state / 4));
  return cells.reverse();
}
