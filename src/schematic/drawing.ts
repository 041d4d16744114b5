import { around, type Bounds, inflate, UPRIGHT, union } from './geometry.ts';
import { type Ground, type Label, placeLabels } from './labels.ts';
import { layOut } from './layout/index.ts';
import { type Placed, placePart } from './placed.ts';
import { routeWires } from './route/index.ts';
import type { Wire } from './route/wire.ts';
import type { Sheet } from './sheet.ts';

/** A sheet with a place for everything. */
export interface Drawing {
  readonly sheet: Sheet;
  readonly parts: readonly Placed[];
  readonly wires: readonly Wire[];
  readonly labels: readonly Label[];
  readonly grounds: readonly Ground[];
  readonly bounds: Bounds;
}

const MARGIN = 10;

export function drawSheet(sheet: Sheet): Drawing {
  const poses = layOut(sheet);
  const parts = sheet.parts.map((part) => placePart(part, poses.get(part.id) ?? UPRIGHT));
  const wires = routeWires(parts);
  const { labels, grounds } = placeLabels(sheet, parts, wires);
  const extents = [
    ...[...parts, ...labels, ...grounds].map(({ bounds }) => bounds),
    ...wires.flatMap(({ segments }) => segments.map(around)),
  ];
  return { sheet, parts, wires, labels, grounds, bounds: inflate(union(extents), MARGIN) };
}
