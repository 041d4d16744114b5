import { sortBy } from '../collections.ts';
import { type Bounds, type Pose, snapUp, union } from '../geometry.ts';
import { footprint, placePart } from '../placed.ts';
import { isPower, type Part, type Sheet } from '../sheet.ts';
import { placeCommands } from './commands.ts';
import { type Group, layOutControl } from './control.ts';
import { layOutPower } from './power.ts';

const GROUP_GAP = 20;
/** Leaves room for the bottom rail and its ground. */
const SECTION_GAP = 60;
const MIN_WIDTH = 620;

/** A pose for every part. Those without a stored one go beneath the rest: the power circuit, and then the control. */
export function layOut({ parts, poses: stored }: Sheet): Map<string, Pose> {
  const poses = new Map(parts.flatMap(({ id }) => (stored.has(id) ? [[id, stored.get(id) as Pose] as const] : [])));
  const extent = (members: readonly Part[], at: ReadonlyMap<string, Pose>): Bounds =>
    union(
      members.flatMap((part) =>
        at.has(part.id) ? footprint(placePart(part, at.get(part.id) as Pose), () => false) : [],
      ),
    );
  const put = ({ poses: own, bounds }: Group, left: number, top: number): void => {
    const [dx, dy] = [snapUp(left - bounds.left), snapUp(top - bounds.top)];
    for (const [id, pose] of own) poses.set(id, { ...pose, x: pose.x + dx, y: pose.y + dy });
  };
  const nextSection = (): Bounds => {
    const { left, right, bottom } = extent(parts, poses);
    const top = poses.size > 0 ? bottom + SECTION_GAP : 0;
    return { left, top, right: Math.max(right, left + MIN_WIDTH), bottom: top };
  };

  const loose = parts.filter(({ id }) => !stored.has(id));
  if (loose.length === 0) return poses;
  const ladder = layOutPower(loose.filter(isPower));
  const power = new Map([...ladder, ...placeCommands(loose, ladder)]);
  const first = nextSection();
  put({ poses: power, bounds: extent(loose, power) }, first.left, first.top);

  const section = nextSection();
  // Single blocks come last, and fill the room beside the flows.
  const groups = layOutControl(loose.filter((part) => !poses.has(part.id)));
  const right = Math.max(section.right, ...groups.map(({ bounds }) => section.left + bounds.right - bounds.left));
  const shelves: { left: number; top: number; bottom: number }[] = [];
  for (const group of sortBy(groups, (member) => (member.poses.size > 2 ? 0 : 1))) {
    const [width, height] = [group.bounds.right - group.bounds.left, group.bounds.bottom - group.bounds.top];
    const last = shelves.at(-1);
    const hasRoom = (shelf: (typeof shelves)[number]): boolean =>
      shelf.left + width <= right && (shelf === last || (group.poses.size <= 2 && shelf.top + height <= shelf.bottom));
    const shelf = shelves.find(hasRoom) ?? {
      left: section.left,
      top: last ? last.bottom + GROUP_GAP : section.top,
      bottom: -Infinity,
    };
    if (!shelves.includes(shelf)) shelves.push(shelf);
    put(group, shelf.left, shelf.top);
    shelf.left += width + GROUP_GAP;
    shelf.bottom = Math.max(shelf.bottom, shelf.top + height);
  }
  return poses;
}
