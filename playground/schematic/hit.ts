import { sortBy } from '../../src/schematic/collections.ts';
import type { Drawing } from '../../src/schematic/drawing.ts';
import { around, distance, inflate, overlap, type Point } from '../../src/schematic/geometry.ts';
import type { Terminal } from '../../src/schematic/placed.ts';
import type { Wire } from '../../src/schematic/route/wire.ts';
import type { Part } from '../../src/schematic/sheet.ts';

/** What lies under the pointer. A terminal comes with its part. */
export interface Hit {
  readonly terminal?: Terminal;
  readonly part?: Part;
  readonly wire?: Wire;
}

export function hitAt({ parts, wires, labels, grounds }: Drawing, point: Point, reach: number): Hit {
  const near = inflate(around([point]), reach);
  const spot = inflate(around([point]), 1);
  const terminals = parts.filter(({ bounds }) => overlap(bounds, near)).flatMap((placed) => placed.terminals);
  const [terminal] = sortBy(
    terminals.filter(({ at }) => overlap(around([at]), near)),
    ({ at }) => distance(at, point),
  );
  if (terminal) return { terminal, part: terminal.part };
  const part = parts.findLast(({ bounds }) => overlap(inflate(bounds, 2), spot))?.part;
  if (part) return { part };
  const wire = wires.find(({ segments }) => segments.some((segment) => overlap(around(segment), near)));
  if (wire) return { wire };
  const label = labels.find(({ bounds }) => overlap(bounds, spot));
  if (label) return label.wire ? { wire: label.wire } : { part: label.part ?? label.terminal?.part };
  return { wire: grounds.find(({ bounds }) => overlap(bounds, near))?.wire };
}
