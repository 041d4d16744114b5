import type { Span } from '../language/diagnostic.ts';
import { treeOf } from '../language/parse.ts';
import { GRID, type Pose } from './geometry.ts';

/**
 * Positions are comments at the end of their level, such as `// layout: V1 0 5, Q1 8 0 r270 flip`, in grid steps.
 * They can therefore never change what a circuit does, and a stale one is harmless.
 */

const ENTRY = /^([\w.#]+) (-?\d{1,4}) (-?\d{1,4})(?: r(90|180|270))?( flip)?( twist)?$/;
const PREFIX = '// layout:';
const LINE_WIDTH = 116;

export interface StoredPositions {
  readonly poses: Map<string, Pose>;
  readonly comments: Span[];
}

/** A comment that merely starts with the same word is the user's own, and gives nothing. */
function readComment(text: string): [string, Pose][] | undefined {
  if (!text.startsWith(PREFIX)) return undefined;
  const entries: [string, Pose][] = [];
  for (const entry of text.slice(PREFIX.length).split(',')) {
    const [, id, x, y, degrees = '0', flip, twist] = ENTRY.exec(entry.trim().replace(/\s+/g, ' ')) ?? [];
    if (id === undefined) return undefined;
    const turned = { quarterTurns: Number(degrees) / 90, isFlipped: Boolean(flip), ...(twist && { isTwisted: true }) };
    entries.push([id, { x: Number(x) * GRID, y: Number(y) * GRID, ...turned }]);
  }
  return entries;
}

/** Those of the level that fills `level`, without the levels inside it. */
export function readPositions(source: string, level: Span): StoredPositions {
  const stored: StoredPositions = { poses: new Map(), comments: [] };
  if (!source.includes(PREFIX)) return stored;
  treeOf(source).iterate({
    from: level.start,
    to: level.end,
    enter({ name, from, to }) {
      if (from < level.start) return true;
      const entries = name === 'LineComment' && to <= level.end && readComment(source.slice(from, to));
      if (entries) stored.comments.push({ start: from, end: to });
      for (const [id, pose] of entries || []) stored.poses.set(id, pose);
      return name !== 'Block';
    },
  });
  return stored;
}

export function positionComments(poses: ReadonlyMap<string, Pose>): string[] {
  const lines: string[] = [];
  for (const [id, { x, y, quarterTurns, isFlipped, isTwisted }] of poses) {
    const options = [quarterTurns > 0 && `r${90 * quarterTurns}`, isFlipped && 'flip', isTwisted && 'twist'];
    const entry = [id, x / GRID, y / GRID, ...options.filter(Boolean)].join(' ');
    const last = lines.at(-1);
    if (last && last.length + entry.length + 2 <= LINE_WIDTH) lines[lines.length - 1] = `${last}, ${entry}`;
    else lines.push(`${PREFIX} ${entry}`);
  }
  return lines;
}
