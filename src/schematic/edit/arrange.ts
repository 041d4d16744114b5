import { applyEdits } from '../../language/apply-edits.ts';
import { type Pose, snap, UPRIGHT } from '../geometry.ts';
import { layOut } from '../layout/index.ts';
import { positionComments, readPositions } from '../positions.ts';
import { textOf } from '../read/syntax.ts';
import type { Part, Sheet } from '../sheet.ts';
import { appending, edited, removal } from './text.ts';

/** Edits of where the parts stand. */

/** Four digits of grid steps. */
const MAX_COORDINATE = 99_990;

/** Rewrites the level's position comments. With no poses, the layout is automatic again. */
export function storePoses(sheet: Sheet, poses: ReadonlyMap<string, Pose>): Sheet {
  const { comments } = readPositions(sheet.source, sheet.span);
  const source = applyEdits(
    sheet.source,
    comments.map((comment) => removal(sheet.source, comment)),
  );
  // Only comments have gone, so the level need not be read again yet.
  const span = { start: sheet.span.start, end: sheet.span.end - (sheet.source.length - source.length) };
  const bare = { source, span, path: sheet.path };
  const clamp = (value: number): number => Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, snap(value)));
  const kept = sheet.parts.flatMap(({ id }) => {
    const pose = poses.get(id);
    return pose ? [[id, { ...pose, x: clamp(pose.x), y: clamp(pose.y) }] as const] : [];
  });
  const endsBlank = /\n\n$/.test(source.slice(span.start, span.end));
  if (kept.length === 0) {
    const isLeftOver = endsBlank && comments.length > 0 && sheet.parts.length > 0;
    return edited(bare, isLeftOver ? [{ span: { start: span.end - 1, end: span.end }, text: '' }] : []);
  }
  return edited(bare, [
    appending(bare, [...(endsBlank || sheet.path.length > 0 ? [] : ['']), ...positionComments(new Map(kept))]),
  ]);
}

/**
 * Makes an edit without letting the drawing jump: every part is pinned where it is, even one that the edit renames.
 * The edit may set poses of its own in the map.
 */
export function keepingPoses(sheet: Sheet, edit: (poses: Map<string, Pose>) => Sheet): Sheet {
  const poses = layOut(sheet);
  const next = edit(poses);
  const survivors = new Set(next.parts.map(({ id }) => id));
  const vanished = sheet.parts.filter(({ id }) => !survivors.has(id));
  const kindOf = (owner: Sheet, { template, expression }: Part): string | undefined =>
    template?.title ?? (expression && textOf(owner.source, expression));
  for (const part of next.parts.filter(({ id }) => !poses.has(id))) {
    const index = vanished.findIndex((old) => kindOf(sheet, old) === kindOf(next, part));
    const pose = index < 0 ? undefined : poses.get(vanished.splice(index, 1)[0]?.id ?? '');
    if (pose) poses.set(part.id, pose);
  }
  return storePoses(next, poses);
}

function repose(sheet: Sheet, ids: readonly string[], change: (pose: Pose, centre: Pose) => Pose): Sheet {
  const poses = layOut(sheet);
  const chosen = ids.flatMap((id) => poses.get(id) ?? []);
  const mean = (axis: 'x' | 'y'): number => snap(chosen.reduce((sum, pose) => sum + pose[axis], 0) / chosen.length);
  const centre = { ...UPRIGHT, x: mean('x'), y: mean('y') };
  for (const [id, pose] of poses) if (ids.includes(id)) poses.set(id, change(pose, centre));
  return storePoses(sheet, poses);
}

export const moveParts = (sheet: Sheet, ids: readonly string[], dx: number, dy: number): Sheet =>
  repose(sheet, ids, (pose) => ({ ...pose, x: pose.x + dx, y: pose.y + dy }));

/** A quarter turn clockwise, about their common centre. */
export const rotateParts = (sheet: Sheet, ids: readonly string[]): Sheet =>
  repose(sheet, ids, (pose, { x, y }) => ({
    ...pose,
    x: x - (pose.y - y),
    y: y + (pose.x - x),
    quarterTurns: (pose.quarterTurns + 1) % 4,
  }));

/** Left to right, as it is seen. */
export const flipParts = (sheet: Sheet, ids: readonly string[]): Sheet =>
  repose(sheet, ids, (pose, { x }) => ({
    ...pose,
    x: 2 * x - pose.x,
    quarterTurns: (4 - pose.quarterTurns) % 4,
    isFlipped: !pose.isFlipped,
  }));
