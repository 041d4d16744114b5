import type { Bounds, Point } from '../elements/symbol-geometry.ts';

/** Points, rectangles and poses. x runs right and y down, as in SVG. */

export type { Bounds, Point };

export const GRID = 10;

/** Where a part stands. It is mirrored left to right first, and then turned clockwise. */
export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly quarterTurns: number;
  readonly isFlipped: boolean;
  /** A transformer's second winding has its dot at the other end. */
  readonly isTwisted?: boolean;
}

export const UPRIGHT: Pose = { x: 0, y: 0, quarterTurns: 0, isFlipped: false };

export const snap = (value: number): number => GRID * Math.round(value / GRID) + 0;
export const snapUp = (value: number): number => GRID * Math.ceil(value / GRID) + 0;

export function turn([x, y]: Point, { quarterTurns, isFlipped }: Pose): Point {
  let point: Point = [isFlipped ? -x : x, y];
  for (let count = 0; count < quarterTurns; count++) point = [-point[1], point[0]];
  // Adding zero turns −0 into 0.
  return [point[0] + 0, point[1] + 0];
}

export function place(point: Point, pose: Pose): Point {
  const [x, y] = turn(point, pose);
  return [x + pose.x, y + pose.y];
}

export function around(points: readonly Point[]): Bounds {
  return union(points.map(([x, y]) => ({ left: x, top: y, right: x, bottom: y })));
}

export function union(all: readonly Bounds[]): Bounds {
  const total = { ...(all[0] ?? { left: 0, top: 0, right: 0, bottom: 0 }) };
  for (const { left, top, right, bottom } of all) {
    total.left = Math.min(total.left, left);
    total.top = Math.min(total.top, top);
    total.right = Math.max(total.right, right);
    total.bottom = Math.max(total.bottom, bottom);
  }
  return total;
}

export function placeBounds({ left, top, right, bottom }: Bounds, pose: Pose): Bounds {
  return around([place([left, top], pose), place([right, bottom], pose)]);
}

export function shift({ left, top, right, bottom }: Bounds, dx: number, dy: number): Bounds {
  return { left: left + dx, top: top + dy, right: right + dx, bottom: bottom + dy };
}

export function inflate({ left, top, right, bottom }: Bounds, dx: number, dy = dx): Bounds {
  return { left: left - dx, top: top - dy, right: right + dx, bottom: bottom + dy };
}

/** Rectangles that only touch do not overlap. */
export const overlap = (a: Bounds, b: Bounds): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export const distance = (a: Point, b: Point): number => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);

export const step = ([x, y]: Point, [dx, dy]: Point, length: number): Point => [x + dx * length, y + dy * length];
