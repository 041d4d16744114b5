import type { ElementSymbol } from '../elements/schema.ts';
import type { SymbolText } from '../elements/symbol-geometry.ts';
import { around, type Bounds, GRID, type Point, snapUp, union } from './geometry.ts';
import { pathBounds } from './path-bounds.ts';
import { LINE_HEIGHT, textWidth } from './text.ts';

export interface ShapeTerminal {
  readonly at: Point;
  /** The unit vector along which a wire leaves. */
  readonly facing: Point;
}

/** A symbol as it stands in a schematic, centred on the origin. */
export interface Shape {
  readonly stroke: string;
  readonly fill?: string;
  /** The part of the fill that a twist turns upside down. */
  readonly twistedFill?: string;
  readonly texts: readonly SymbolText[];
  readonly terminals: ReadonlyMap<string, ShapeTerminal>;
  readonly bounds: Bounds;
  /** Its texts turn with it, as they fit only one way. */
  readonly isBox?: boolean;
}

type Drawn = Exclude<ElementSymbol, { label: string }>;

const drawnShapes = new WeakMap<Drawn, Shape>();

export function drawnShape(symbol: Drawn): Shape {
  const known = drawnShapes.get(symbol);
  if (known) return known;
  const terminals = new Map(
    Object.entries(symbol.ports).map(([name, [x, y]]): [string, ShapeTerminal] => [
      name,
      { at: [x, y], facing: Math.abs(y) > Math.abs(x) ? [0, Math.sign(y)] : [Math.sign(x), 0] },
    ]),
  );
  const shape: Shape = {
    stroke: symbol.path,
    fill: symbol.fill,
    texts: symbol.text.map(({ at, text }) => ({ at, text, anchor: 'middle', role: 'mark' })),
    terminals,
    bounds: union([pathBounds(symbol.path + (symbol.fill ?? '')), around(Object.values(symbol.ports))]),
  };
  drawnShapes.set(symbol, shape);
  return shape;
}

/** The same transformer with the ends of its right-hand winding, and so its dot, exchanged. */
export function twisted(shape: Shape): Shape {
  const pieces = shape.fill?.split(/(?=M)/) ?? [];
  const mirror = ({ at, facing }: ShapeTerminal): ShapeTerminal =>
    at[0] > 0 ? { at: [at[0], -at[1]], facing: [facing[0], -facing[1]] } : { at, facing };
  return {
    ...shape,
    fill: pieces.filter((piece) => piece.startsWith('M-')).join(''),
    twistedFill: pieces.filter((piece) => !piece.startsWith('M-')).join(''),
    terminals: new Map([...shape.terminals].map(([name, terminal]) => [name, mirror(terminal)])),
  };
}

export interface BoxPort {
  readonly name: string;
  /** Empty where the name would say nothing. */
  readonly text: string;
}

export interface BoxSides {
  readonly left: readonly BoxPort[];
  readonly right: readonly BoxPort[];
  readonly top?: BoxPort;
  readonly bottom?: BoxPort;
  /** Between the ports on the right. Pins need room for the parts that hang on them. */
  readonly rightPitch?: number;
  readonly cornerRadius?: number;
}

const PITCH = 2 * GRID;
const PADDING = 4;
const PORT_TEXT_SCALE = 0.8;

function outline(x: number, y: number, radius: number): string {
  if (radius === 0) return `M${-x} ${-y}H${x}V${y}H${-x}Z`;
  const [left, top] = [radius - x, radius - y];
  return `M${left} ${-y}H${-left}Q${x} ${-y} ${x} ${top}V${-top}Q${x} ${y} ${-left} ${y}H${left}Q${-x} ${y} ${-x} ${-top}V${top}Q${-x} ${-y} ${left} ${-y}Z`;
}

export function boxShape(
  label: string,
  { left, right, top, bottom, rightPitch = PITCH, cornerRadius = 0 }: BoxSides,
): Shape {
  const lines = label.split('\n');
  const widest = (ports: readonly BoxPort[]): number =>
    Math.max(0, ...ports.map(({ text }) => (text ? PORT_TEXT_SCALE * textWidth(text) + PADDING : 0)));
  const [leftWidth, rightWidth] = [widest(left), widest(right)];
  const halfWidth = Math.max(
    PITCH,
    snapUp((Math.max(...lines.map(textWidth)) + leftWidth + rightWidth + cornerRadius) / 2 + PADDING),
  );
  const reach = Math.max(
    ((lines.length - 1) * LINE_HEIGHT) / 2,
    ((left.length - 1) * PITCH) / 2,
    ((right.length - 1) * rightPitch) / 2,
  );
  const halfHeight = Math.max(reach + 12, top || bottom || cornerRadius ? PITCH : 15);

  const terminals = new Map<string, ShapeTerminal>();
  const texts: SymbolText[] = lines.map((text, row) => ({
    at: [(leftWidth - rightWidth) / 2, (row - (lines.length - 1) / 2) * LINE_HEIGHT],
    text,
    anchor: 'middle',
    role: 'mark',
  }));
  let stroke = outline(halfWidth, halfHeight, cornerRadius);
  for (const [side, ports, pitch] of [[-1, left, PITCH] as const, [1, right, rightPitch] as const]) {
    for (const [row, { name, text }] of ports.entries()) {
      const y = (row - (ports.length - 1) / 2) * pitch;
      terminals.set(name, { at: [side * (halfWidth + GRID), y], facing: [side, 0] });
      stroke += `M${side * halfWidth} ${y}h${side * GRID}`;
      const anchor = side < 0 ? 'start' : 'end';
      if (text) texts.push({ at: [side * (halfWidth - PADDING), y], text, anchor, role: 'port' });
    }
  }
  for (const [side, port] of [[-1, top] as const, [1, bottom] as const]) {
    if (!port) continue;
    const y = side * snapUp(halfHeight + 5);
    terminals.set(port.name, { at: [0, y], facing: [0, side] });
    stroke += `M0 ${side * halfHeight}V${y}`;
    texts.push({ at: [0, side * (halfHeight - 7)], text: port.text, anchor: 'middle', role: 'port' });
  }
  return { stroke, texts, terminals, bounds: pathBounds(stroke), isBox: true };
}

const SUM_INPUTS = [
  { at: [-20, 0], lead: 'M-20 0H-10', sign: [-16, -8] },
  { at: [0, 20], lead: 'M0 20V10', sign: [8, 15] },
  { at: [0, -20], lead: 'M0-20V-10', sign: [8, -15] },
] as const;

/** A circle for up to three terms. The ports are `in1`, `in2`, … and `out`. */
export function sumShape(signs: readonly string[]): Shape {
  if (signs.length > SUM_INPUTS.length) return operatorShape('Σ', signs);
  const inputs = SUM_INPUTS.slice(0, signs.length);
  const shape = drawnShape({
    path: `M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0M10 0H20${inputs.map(({ lead }) => lead).join('')}`,
    text: inputs.map(({ sign }, index) => ({ at: [...sign], text: signs[index] ?? '' })),
    ports: { ...Object.fromEntries(inputs.map(({ at }, index) => [`in${index + 1}`, [...at]])), out: [20, 0] },
  });
  return { ...shape, bounds: union([shape.bounds, around([[0, -13]])]) };
}

export function operatorShape(label: string, inputs: readonly string[]): Shape {
  const left = inputs.map((text, index) => ({ name: `in${index + 1}`, text }));
  return boxShape(label, { left, right: [{ name: 'out', text: '' }] });
}

const through = (path: string): Shape => drawnShape({ path, text: [], ports: { in1: [-20, 0], out: [20, 0] } });

export const GAIN_SHAPE = through('M-20 0H-12M-12-13V13L13 0ZM13 0H20');
export const NOT_SHAPE = through('M-20 0H-12M-12-10V10L7 0ZM7 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0M13 0H20');
/** A second name for a signal. */
export const ALIAS_SHAPE = through('M-20 0H20M-3-4L3 0-3 4');

/** Where a constant, or a signal that has a name already, leaves a subcircuit. */
export const OUTPUT_SHAPE = through('M-20 0H0M0-6H14L20 0 14 6H0Z');

/** Where a net or a signal enters a subcircuit. */
export const portShape = (port: string): Shape =>
  drawnShape({ path: 'M-20-6H-6L0 0-6 6H-20ZM0 0H10', text: [], ports: { [port]: [10, 0] } });
