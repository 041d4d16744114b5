import { groupBy, sortBy } from './collections.ts';
import type { Drawing } from './drawing.ts';
import { around, type Bounds, inflate, overlap, type Point, shift, snap, step } from './geometry.ts';
import {
  captionChoices,
  nameOf,
  type Placed,
  sideOf,
  type Terminal,
  type TextBlock,
  tagOf,
  textBeside,
} from './placed.ts';
import type { Wire } from './route/wire.ts';
import { GROUND_NODE, isPower, type Part, type Sheet } from './sheet.ts';
import { Space } from './space.ts';

/** Puts ground symbols and every text where nothing else is. */

export interface Label extends TextBlock {
  /** A `tag` names a net or a signal, or gives an input its constant. */
  readonly role: 'name' | 'value' | 'tag';
  readonly part?: Part;
  readonly wire?: Wire;
  readonly terminal?: Terminal;
}

export interface Ground {
  readonly wire: Wire;
  /** From a point of the wire to the top of the symbol. */
  readonly lead: readonly Point[];
  /** 1 for the usual symbol, and −1 for one that is upside down. */
  readonly sign: number;
  readonly bounds: Bounds;
}

export function placeLabels(
  sheet: Sheet,
  parts: readonly Placed[],
  wires: readonly Wire[],
): { labels: Label[]; grounds: Ground[] } {
  const space = spaceAround(parts, wires);
  const labels: Label[] = [];
  const grounds: Ground[] = [];
  const add = (choices: readonly TextBlock[], about: Omit<Label, keyof TextBlock>): void => {
    const block = findRoom(space, choices);
    space.take(inflate(block.bounds, 1.5, 0.5));
    labels.push({ ...block, ...about });
  };

  for (const wire of wires.filter(({ node }) => node === GROUND_NODE)) {
    // A lead that met another wire, as at a crossing, would seem to ground it.
    const isClear = ({ lead }: Ground): boolean => {
      const swept = inflate(around(lead), 1);
      return wires.every((other) => other === wire || !other.segments.some((line) => overlap(swept, around(line))));
    };
    const ground = groundChoices(wire).find((choice) => space.isFree(choice.bounds) && isClear(choice));
    if (ground) {
      grounds.push(ground);
      space.take(ground.bounds);
    } else add(netLabelChoices(wire), { role: 'tag', wire });
  }

  const wireOf = new Map(wires.flatMap((wire) => wire.terminals.map((terminal) => [terminal, wire] as const)));
  const pieces = groupBy(wires, ({ node }) => node);
  // A gate's formula, such as `!PWM.a`, is a label with no node.
  const inFormulas = new Set(
    sheet.parts.flatMap(({ ports }) =>
      ports.flatMap(({ kind, node, text }) => (kind === 'input' && !node ? (text.match(/[\w.]+/g) ?? []) : [])),
    ),
  );
  const namedByTag = new Set<Part>();
  for (const terminal of parts.flatMap(({ terminals }) => terminals)) {
    const { part, port, at } = terminal;
    const wire = wireOf.get(terminal);
    if (port.kind === 'pin' || port.text === '') continue;
    const isAlone = (wire?.terminals.length ?? 1) === 1;
    const isReadElsewhere = (pieces.get(port.node ?? '')?.length ?? 1) > 1 || inFormulas.has(port.text);
    const isOwnName = port.text === nameOf(part);
    const isTagged =
      port.kind === 'input' ? isAlone : isAlone ? isReadElsewhere || isOwnName : isReadElsewhere && !part.isNamed;
    if (!isTagged || part.kind === 'port') continue;
    if (port.kind === 'output' && isOwnName && !isPower(part)) namedByTag.add(part);
    const beside = (['left', 'right', 'above', 'below'] as const).map((side) =>
      textBeside(around([at]), side, [port.text]),
    );
    add([tagOf(terminal), ...beside], { role: 'tag', wire, terminal });
  }

  for (const placed of parts) {
    const { part } = placed;
    for (const [index, choices] of captionChoices(placed).entries()) {
      const isName = index === 0 && nameOf(part) !== undefined;
      if (!(isName && namedByTag.has(part))) add(choices, { role: isName ? 'name' : 'value', part });
    }
  }

  for (const wire of wires) {
    const { port } = wire.terminals[0] as Terminal;
    if (port.kind !== 'pin' || wire.node === GROUND_NODE || wire.terminals.some(({ part }) => part.kind === 'port'))
      continue;
    const isSplit = (pieces.get(wire.node)?.length ?? 1) > 1;
    if (isSplit || sheet.readNets.has(port.text)) add(netLabelChoices(wire), { role: 'tag', wire });
  }
  return { labels, grounds };
}

function spaceAround(parts: readonly Placed[], wires: readonly Wire[]): Space {
  const space = new Space();
  for (const { bounds } of parts) space.take(bounds);
  for (const segment of wires.flatMap(({ segments }) => segments)) space.take(inflate(around(segment), 1));
  return space;
}

export interface Readout {
  readonly text: string;
  readonly part?: string;
  readonly node?: string;
}

/** Finds room in a finished drawing for a value beside each of these parts and nodes. */
export function placeReadouts({ parts, wires, labels, grounds }: Drawing, readouts: readonly Readout[]): TextBlock[] {
  const space = spaceAround(parts, wires);
  for (const { bounds } of [...labels, ...grounds]) space.take(bounds);
  return readouts.flatMap(({ text, part, node }) => {
    const own = labels.findLast((label) => part !== undefined && label.part?.id === part);
    const body = parts.find((placed) => placed.part.id === part);
    const wire = wires.find((candidate) => candidate.node === node);
    const choices = [
      ...(own ? [textBeside(own.bounds, own.anchor === 'middle' ? 'above' : 'below', [text])] : []),
      ...(body ? [textBeside(body.bounds, 'below', [text])] : []),
      ...(wire ? netLabelChoices(wire, text) : []),
    ];
    if (choices.length === 0) return [];
    const block = findRoom(space, choices);
    space.take(inflate(block.bounds, 3, 0));
    return [block];
  });
}

/** The first choice that is free, or else the one that has to move least. */
function findRoom(space: Space, choices: readonly TextBlock[]): TextBlock {
  const [best] = choices as [TextBlock];
  for (const dx of best.anchor === 'middle' ? [0, 6, -6, 12, -12, 16, -16] : []) {
    const bounds = shift(best.bounds, dx, 0);
    if (space.isFree(bounds)) return { ...best, bounds };
  }
  for (let reach = 0; ; reach += reach < 60 ? 4 : 20) {
    for (const choice of choices) {
      for (const [dx, dy] of reach === 0 ? NUDGES.slice(0, 1) : NUDGES) {
        const bounds = shift(choice.bounds, dx * reach, dy * reach);
        if (space.isFree(bounds)) return { ...choice, bounds };
      }
    }
  }
}

const NUDGES: readonly Point[] = [
  [0, -1],
  [1, 0],
  [-1, 0],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

function netLabelChoices({ segments, terminals }: Wire, text?: string): TextBlock[] {
  const first = terminals[0] as Terminal;
  const lines = [text ?? first.port.text];
  if (segments.length === 0) return [textBeside(around([first.at]), sideOf(first.facing), lines)];
  const spans = sortBy(segments.map(around), ({ left, right, top, bottom }) => 4 * (left - right) + top - bottom);
  return spans.flatMap((span) =>
    span.top === span.bottom
      ? [
          textBeside(span, 'above', lines),
          textBeside({ ...span, left: span.right }, 'above', lines),
          textBeside(span, 'below', lines),
        ]
      : [textBeside(span, 'right', lines), textBeside(span, 'left', lines)],
  );
}

function groundChoices(wire: Wire): Ground[] {
  const ground = (lead: readonly Point[], sign: number): Ground => {
    const [x, y] = lead.at(-1) as Point;
    return {
      wire,
      lead,
      sign,
      bounds: around([
        [x - 8, y - sign * 5],
        [x + 8, y + sign * 7],
      ]),
    };
  };
  const hanging = (point: Point, sign = 1, length = 10): Ground =>
    ground([point, step(point, [0, sign], length)], sign);
  const corners = sortBy(wire.segments.flat(), ([x, y]) => x - 1e4 * y);
  const fromTerminals = wire.terminals.map(({ at, facing }) => {
    if (facing[1] !== 0) return hanging(at, facing[1]);
    const corner = step(at, facing, 10);
    return ground([at, corner, step(corner, [0, 1], 10)], 1);
  });
  const sideways = wire.segments.flatMap(([[x, top], [, bottom]]) => {
    const middle: Point = [x, snap((top + bottom) / 2)];
    return [-20, 20].map((dx) => ground([middle, [x + dx, middle[1]], [x + dx, middle[1] + 10]], 1));
  });
  const lowest = corners.slice(0, 1).flatMap((corner) => [hanging(corner), hanging(corner, 1, 20)]);
  return [...lowest, ...corners.map((corner) => hanging(corner)), ...fromTerminals, ...sideways];
}
