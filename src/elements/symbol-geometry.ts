import type { ElementSymbol, Port } from './schema.ts';

export type Point = readonly [x: number, y: number];

export interface SymbolText {
  readonly at: Point;
  readonly text: string;
  readonly anchor: 'start' | 'middle' | 'end';
  /** A `mark` is part of the symbol; a `port` names a terminal and may be left out of a crowded drawing. */
  readonly role: 'mark' | 'port';
}

export interface Bounds {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A symbol ready to draw, centred on the origin, with every terminal on the grid. */
export interface SymbolGeometry {
  readonly stroke: string;
  readonly fill?: string;
  readonly texts: readonly SymbolText[];
  readonly terminals: ReadonlyMap<string, Point>;
  readonly bounds: Bounds;
}

export const FONT_SIZE = 10;
const GRID = 10;
const CHARACTER_WIDTH = 0.62 * FONT_SIZE;
const PORT_PITCH = 2 * GRID;
const LEAD_LENGTH = GRID;
const TEXT_GAP = 4;
/** Paths are not measured: a drawing is taken to stay within this of the origin, or within its terminals. */
const DRAWING_REACH = 2 * GRID;

export function symbolGeometry(symbol: ElementSymbol, ports: readonly Port[]): SymbolGeometry {
  return 'label' in symbol ? boxGeometry(symbol.label, ports) : drawnGeometry(symbol);
}

/** Inputs go left and outputs right. Pins go left too, but for a part whose right side would then be bare. */
function splitSides(ports: readonly Port[]): [left: readonly Port[], right: readonly Port[]] {
  const rightKind = ports.some((port) => port.kind === 'output') ? 'output' : 'pin';
  const left = ports.filter((port) => port.kind !== rightKind);
  if (left.length > 0 || rightKind === 'output') return [left, ports.filter((port) => port.kind === rightKind)];
  const half = Math.ceil(ports.length / 2);
  return [ports.slice(0, half), ports.slice(half)];
}

function boxGeometry(label: string, ports: readonly Port[]): SymbolGeometry {
  const [left, right] = splitSides(ports);
  const longestName = Math.max(0, ...ports.map((port) => port.name.length));
  const halfWidth = GRID * Math.ceil(((label.length / 2 + longestName) * CHARACTER_WIDTH + 3 * TEXT_GAP) / GRID);
  const halfHeight = (Math.max(left.length, right.length, 1) * PORT_PITCH) / 2 + GRID;

  const terminals = new Map<string, Point>();
  const texts: SymbolText[] = [{ at: [0, 0], text: label, anchor: 'middle', role: 'mark' }];
  let stroke = `M${-halfWidth} ${-halfHeight}H${halfWidth}V${halfHeight}H${-halfWidth}Z`;
  for (const [side, column] of [[-1, left] as const, [1, right] as const]) {
    column.forEach(({ name }, row) => {
      const y = (row - (column.length - 1) / 2) * PORT_PITCH;
      terminals.set(name, [side * (halfWidth + LEAD_LENGTH), y]);
      stroke += `M${side * halfWidth} ${y}h${side * LEAD_LENGTH}`;
      const anchor = side < 0 ? 'start' : 'end';
      texts.push({ at: [side * (halfWidth - TEXT_GAP), y], text: name, anchor, role: 'port' });
    });
  }
  return { stroke, texts, terminals, bounds: enclose(halfWidth, halfHeight, terminals, texts) };
}

function drawnGeometry(symbol: Exclude<ElementSymbol, { label: string }>): SymbolGeometry {
  const terminals = new Map<string, Point>(Object.entries(symbol.ports));
  const texts: SymbolText[] = [
    ...symbol.text.map(({ at, text }): SymbolText => ({ at, text, anchor: 'middle', role: 'mark' })),
    ...[...terminals].map(([name, point]) => nameBeyond(name, point)),
  ];
  const bounds = enclose(DRAWING_REACH, DRAWING_REACH, terminals, texts);
  return { stroke: symbol.path, fill: symbol.fill, texts, terminals, bounds };
}

function nameBeyond(text: string, [x, y]: Point): SymbolText {
  if (Math.abs(y) > Math.abs(x)) return { at: [x, y + Math.sign(y) * FONT_SIZE], text, anchor: 'middle', role: 'port' };
  return { at: [x + Math.sign(x) * 1.5 * TEXT_GAP, y], text, anchor: x < 0 ? 'end' : 'start', role: 'port' };
}

function enclose(
  halfWidth: number,
  halfHeight: number,
  terminals: ReadonlyMap<string, Point>,
  texts: readonly SymbolText[],
): Bounds {
  const points = [...terminals.values(), ...texts.flatMap(textCorners)];
  const xs = [-halfWidth, halfWidth, ...points.map(([x]) => x)];
  const ys = [-halfHeight, halfHeight, ...points.map(([, y]) => y)];
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

function textCorners({ at: [x, y], text, anchor }: SymbolText): Point[] {
  const width = text.length * CHARACTER_WIDTH;
  const left = x - width * { start: 0, middle: 0.5, end: 1 }[anchor];
  return [
    [left, y - FONT_SIZE / 2],
    [left + width, y + FONT_SIZE / 2],
  ];
}
