import { around, type Bounds, type Point, union } from '../geometry.ts';
import type { Terminal } from '../placed.ts';
import type { Grid } from './grid.ts';

/** One unbroken piece of a node. A node in several pieces is held together by labels or ground symbols. */
export interface Wire {
  readonly node: string;
  readonly terminals: readonly Terminal[];
  readonly segments: readonly (readonly [Point, Point])[];
  readonly junctions: readonly Point[];
}

/** A wire while it grows. */
export class Tree {
  readonly terminals: Terminal[] = [];
  readonly cells = new Set<number>();
  bounds: Bounds;
  readonly #grid: Grid;
  readonly #neighbours = new Map<number, Set<number>>();

  constructor(grid: Grid, first: Terminal, cells: readonly number[]) {
    this.#grid = grid;
    this.bounds = around([first.at]);
    this.add(first, cells);
  }

  add(terminal: Terminal, ...runs: (readonly number[])[]): void {
    this.terminals.push(terminal);
    for (const cells of runs) {
      for (const [index, cell] of cells.entries()) {
        const beside = [cells[index - 1], cells[index + 1]].filter((other) => other !== undefined);
        this.#neighbours.set(cell, new Set([...(this.#neighbours.get(cell) ?? []), ...beside]));
        this.cells.add(cell);
      }
      this.bounds = union([this.bounds, around(cells.map((cell) => this.#grid.pointOf(cell)))]);
    }
  }

  /** Drops the stubs that lead nowhere, and joins cells into straight segments. */
  finish(node: string): Wire {
    const neighbours = this.#neighbours;
    const ends = this.terminals.map(({ at }) => this.#grid.cellAt(at));
    const isEnd = new Set(ends);
    const loose = [...neighbours.keys()];
    for (const cell of loose) {
      const beside = neighbours.get(cell);
      if (beside?.size !== 1 || isEnd.has(cell)) continue;
      const [next] = [...beside] as [number];
      neighbours.delete(cell);
      neighbours.get(next)?.delete(cell);
      loose.push(next);
    }
    const segments: [Point, Point][] = [];
    const junctions: Point[] = [];
    for (const [cell, beside] of neighbours) {
      const leads = isEnd.has(cell) ? ends.filter((end) => end === cell).length : 0;
      if (beside.size + leads > 2) junctions.push(this.#grid.pointOf(cell));
      for (const next of beside) {
        const stride = next - cell;
        if (stride < 0 || beside.has(cell - stride)) continue;
        let last = next;
        while (neighbours.get(last)?.has(last + stride)) last += stride;
        segments.push([this.#grid.pointOf(cell), this.#grid.pointOf(last)]);
      }
    }
    return { node, terminals: this.terminals, segments, junctions };
  }
}
