import { FONT_SIZE } from '../elements/symbol-geometry.ts';
import { around, type Bounds, type Point, type Pose, place, placeBounds, turn } from './geometry.ts';
import { type Shape, twisted } from './shapes.ts';
import { isPower, type Part, type PartPort } from './sheet.ts';
import { LINE_HEIGHT, textWidth } from './text.ts';

/** A part at its place on the sheet, and the room that its texts ask for. */

export interface Terminal {
  readonly part: Part;
  readonly port: PartPort;
  readonly at: Point;
  readonly facing: Point;
}

export interface Placed {
  readonly part: Part;
  readonly pose: Pose;
  readonly shape: Shape;
  readonly bounds: Bounds;
  readonly terminals: readonly Terminal[];
}

export function placePart(part: Part, pose: Pose): Placed {
  const shape = pose.isTwisted ? twisted(part.shape) : part.shape;
  const terminals = part.ports.flatMap((port) => {
    const terminal = shape.terminals.get(port.name);
    return terminal ? [{ part, port, at: place(terminal.at, pose), facing: turn(terminal.facing, pose) }] : [];
  });
  return { part, pose, shape, bounds: placeBounds(shape.bounds, pose), terminals };
}

export type Side = 'above' | 'below' | 'left' | 'right';

export interface TextBlock {
  readonly lines: readonly string[];
  readonly anchor: 'start' | 'middle' | 'end';
  readonly bounds: Bounds;
}

export const TEXT_GAP = 3;

export function textBeside({ left, top, right, bottom }: Bounds, side: Side, lines: readonly string[]): TextBlock {
  const width = Math.max(0, ...lines.map(textWidth));
  const height = (lines.length - 1) * LINE_HEIGHT + FONT_SIZE;
  const gap = side === 'left' || side === 'right' ? TEXT_GAP + 1 : TEXT_GAP;
  const x = { left: left - gap - width, right: right + gap }[side as string] ?? (left + right - width) / 2;
  const y = { above: top - gap - height, below: bottom + gap }[side as string] ?? (top + bottom - height) / 2;
  const anchor = ({ left: 'end', right: 'start', above: 'middle', below: 'middle' } as const)[side];
  return { lines, anchor, bounds: { left: x, top: y, right: x + width, bottom: y + height } };
}

export function sideOf([dx, dy]: Point): Side {
  if (dx !== 0) return dx < 0 ? 'left' : 'right';
  return dy < 0 ? 'above' : 'below';
}

/** The label that stands in for a terminal's wire. */
export const tagOf = ({ at, facing, port }: Terminal): TextBlock =>
  textBeside(around([at]), sideOf(facing), [port.text]);

/** A state has its name inside it, so the first carries that of its machine. */
export function nameOf(part: Part): string | undefined {
  if (part.kind === 'port') return part.ports[0]?.text;
  if (part.kind === 'state') return part.ports[0]?.name === 'start' ? part.level?.at(-2) : undefined;
  return part.isNamed && part.kind !== 'sink' ? part.id : undefined;
}

/** For the name and the values in turn, the places that they may take, best first. */
export function captionChoices({ part, bounds, terminals }: Placed): TextBlock[][] {
  const name = nameOf(part);
  const lines = [...(name ? [name] : []), ...part.caption];
  if (lines.length === 0) return [];
  const taken = new Set(terminals.map(({ facing }) => sideOf(facing)));
  const choices = (sides: readonly Side[], text: readonly string[]): TextBlock[] =>
    [...sides.filter((side) => !taken.has(side)), ...sides.filter((side) => taken.has(side))].map((side) =>
      textBeside(bounds, side, text),
    );
  if (part.kind === 'port') return [choices(['left', 'right', 'above', 'below'], lines)];
  if (!isPower(part)) {
    const values = part.kind === 'operator' && !name ? (['above', 'below'] as const) : (['below', 'above'] as const);
    return [
      ...(name ? [choices(['above', 'below', 'right', 'left'], [name])] : []),
      ...(part.caption.length > 0 ? [choices([...values, 'right', 'left'], part.caption)] : []),
    ];
  }
  const pins = terminals.filter(({ port }) => port.kind === 'pin' && !port.isShaft);
  const isUpright = pins.some(({ facing }) => facing[1] !== 0);
  if (isUpright && pins.length === 2) return [choices(['right', 'left', 'above', 'below'], lines)];
  if (pins.length <= 2 && !part.shape.isBox) {
    const row = lines.join('  ').length > 20 ? lines : [lines.join('  ')];
    return [choices(['above', 'below', 'right', 'left'], row)];
  }
  if (pins.length === 0 && taken.has('above')) return [choices(['below', 'right', 'left', 'above'], lines)];
  if (!taken.has('above')) return [choices(['above', 'below', 'right', 'left'], lines)];
  // Wires rise from the middle of a bridge and from both sides of a transformer, and may turn along the top.
  const middle = (bounds.left + bounds.right) / 2;
  const corner = textBeside({ ...bounds, right: middle, bottom: bounds.top - 4 }, 'right', lines);
  const raised = textBeside({ ...bounds, top: bounds.top - 22 }, 'above', lines);
  const lift = corner.bounds.bottom - bounds.top;
  const lifted = {
    ...corner,
    bounds: { ...corner.bounds, top: corner.bounds.top - lift, bottom: corner.bounds.bottom - lift },
  };
  const tops = new Set(pins.filter(({ facing }) => facing[1] < 0).map(({ port }) => port.node));
  const fitsBetweenLeads = tops.size > 1 && raised.bounds.right - raised.bounds.left < 36;
  const plain = choices(['above', 'below', 'right', 'left'], lines);
  return [
    part.shape.isBox
      ? [lifted, ...plain]
      : [...(fitsBetweenLeads ? [textBeside(bounds, 'above', lines)] : []), raised, ...plain],
  ];
}

/** The symbol with its captions, and with a label at each terminal that `isTagged` picks. */
export function footprint(placed: Placed, isTagged: (terminal: Terminal) => boolean): Bounds[] {
  const { part, terminals } = placed;
  const tagged = terminals.filter((terminal) => terminal.port.text !== '' && isTagged(terminal));
  const isNamedByTag = part.kind === 'operator' && part.isNamed && tagged.some(({ port }) => port.kind === 'output');
  const captions = captionChoices(placed)
    .slice(isNamedByTag ? 1 : 0)
    .flatMap((choices) => choices.slice(0, 1));
  return [placed.bounds, ...[...captions, ...tagged.map(tagOf)].map(({ bounds }) => bounds)];
}
