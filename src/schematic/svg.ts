import { FONT_SIZE } from '../elements/symbol-geometry.ts';
import { groupBy } from './collections.ts';
import type { Drawing } from './drawing.ts';
import { type Point, place, step } from './geometry.ts';
import type { Ground, Label } from './labels.ts';
import type { Placed } from './placed.ts';
import type { Wire } from './route/wire.ts';
import { LINE_HEIGHT } from './text.ts';

/** Everything is in `currentColor` and in attributes, so a page can theme it and a word processor can read it. */

export interface SvgOptions {
  /** What a screen reader calls it. */
  readonly title?: string;
  /** A file of its own, in black on white. */
  readonly isStandalone?: boolean;
}

const PIXELS_PER_UNIT = 1.25;
const TAG_COLOUR = '#1558b0';
/** From the middle of a line of text to its baseline. `dominant-baseline` is lost on some readers of SVG. */
const BASELINE_DROP = 0.35;

/** Users' text stays text, and control characters, which XML forbids, are dropped. */
export const escapeXml = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const round = (value: number): number => Math.round(value * 10) / 10;
const polyline = (points: readonly Point[]): string => `M${points.map((point) => point.join(' ')).join('L')}`;
const filled = (path: string, more = ''): string =>
  `<path d="${escapeXml(path)}" fill="currentColor" stroke="none"${more}/>`;

export function svgText([x, y]: Point, content: string, anchor: string, size = FONT_SIZE): string {
  const attributes = `${anchor === 'start' ? '' : ` text-anchor="${anchor}"`}${size === FONT_SIZE ? '' : ` font-size="${size}"`}`;
  const line = escapeXml(content).replaceAll('  ', '\u00a0 ');
  return `<text x="${round(x)}" y="${round(y + BASELINE_DROP * size)}"${attributes} fill="currentColor" stroke="none">${line}</text>`;
}

export function symbolSvg({ shape, pose }: Pick<Placed, 'shape' | 'pose'>): string {
  const turned = `${pose.quarterTurns ? ` rotate(${90 * pose.quarterTurns})` : ''}${pose.isFlipped ? ' scale(-1 1)' : ''}`;
  const paths = [
    `<path d="${escapeXml(shape.stroke)}"/>`,
    shape.fill ? filled(shape.fill) : '',
    shape.twistedFill ? filled(shape.twistedFill, ' transform="scale(1 -1)"') : '',
  ];
  const isSideways = shape.isBox && pose.quarterTurns % 2 === 1;
  const isMirrored = pose.isFlipped !== (pose.quarterTurns === 2 || (isSideways === true && pose.quarterTurns === 1));
  const texts = shape.texts.map(({ at, text, anchor, role }) => {
    const point = place(at, pose);
    const side = isMirrored ? { start: 'end', middle: 'middle', end: 'start' }[anchor] : anchor;
    const element = svgText(point, text, side, role === 'port' ? 0.8 * FONT_SIZE : FONT_SIZE);
    return isSideways ? `<g transform="rotate(-90 ${point.map(round).join(' ')})">${element}</g>` : element;
  });
  return `<g class="symbol" transform="translate(${pose.x} ${pose.y})${turned}">${paths.join('')}</g>${texts.join('')}`;
}

function labelSvg({ lines, anchor, bounds, role }: Label, { isStandalone }: SvgOptions): string {
  const x = { start: bounds.left, middle: (bounds.left + bounds.right) / 2, end: bounds.right }[anchor];
  const texts = lines.map((line, row) => svgText([x, bounds.top + FONT_SIZE / 2 + row * LINE_HEIGHT], line, anchor));
  return `<g class="${role}"${role === 'tag' && isStandalone ? ` color="${TAG_COLOUR}"` : ''}>${texts.join('')}</g>`;
}

function groundSvg({ lead, sign }: Ground): string {
  const [x, y] = lead.at(-1) as Point;
  return `<path d="${polyline(lead)}M${x - 8} ${y}h16M${x - 5} ${y + 3 * sign}h10M${x - 2} ${y + 6 * sign}h4"/>`;
}

function arrowHead(tip: Point, [dx, dy]: Point): string {
  const base = step(tip, [dx, dy], 6);
  const corners = [tip, step(base, [dy, -dx], 2.5), step(base, [-dy, dx], 2.5)];
  return filled(`${polyline(corners.map(([x, y]) => [round(x), round(y)]))}Z`);
}

function wireSvg({ segments, junctions, terminals }: Wire): string {
  const isShaft = terminals.some(({ port }) => port.isShaft);
  const line =
    segments.length > 0
      ? `<path class="line" d="${segments.map(polyline).join('')}"${isShaft ? ' stroke-width="3"' : ''}/>`
      : '';
  const dots = junctions.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.3" fill="currentColor" stroke="none"/>`);
  return line + dots.join('');
}

/** The parts and wires, each in a group that names it. */
export function svgContent({ parts, wires, labels, grounds }: Drawing, options: SvgOptions = {}): string {
  const labelsOf = groupBy(labels, ({ part, wire, terminal }) => part ?? wire ?? terminal?.part);
  const texts = (owner: Parameters<typeof labelsOf.get>[0]): string =>
    (labelsOf.get(owner) ?? []).map((label) => labelSvg(label, options)).join('');
  const groundsOf = groupBy(grounds, ({ wire }) => wire);
  const wireGroups = wires.map((wire) => {
    const content = wireSvg(wire) + (groundsOf.get(wire) ?? []).map(groundSvg).join('') + texts(wire);
    return content && `<g class="wire" data-node="${escapeXml(wire.node)}">${content}</g>`;
  });
  const partGroups = parts.map((placed) => {
    const { part, terminals } = placed;
    const inputs = terminals.filter(({ port }) => port.kind === 'input' && port.text !== '');
    const hasLeads = part.shape.isBox || !part.ports.some(({ kind }) => kind === 'pin');
    const arrows = hasLeads ? inputs.map(({ at, facing }) => arrowHead(step(at, facing, -9), facing)) : [];
    return `<g class="part" data-part="${escapeXml(part.id)}">${symbolSvg(placed)}${arrows.join('')}${texts(part)}</g>`;
  });
  return [...wireGroups, ...partGroups].filter(Boolean).join('\n');
}

export const SVG_STYLE = `fill="none" stroke="currentColor" stroke-width="1.1" stroke-linecap="round" stroke-linejoin="round" font-family="Arial, Helvetica, 'Liberation Sans', sans-serif" font-size="${FONT_SIZE}"`;

export function toSvg(drawing: Drawing, options: SvgOptions = {}): string {
  const { title = 'Schematic', isStandalone } = options;
  const { left, top, right, bottom } = drawing.bounds;
  const [x, y, width, height] = [Math.floor(left), Math.floor(top), Math.ceil(right - left), Math.ceil(bottom - top)];
  const size = `width="${Math.ceil(width * PIXELS_PER_UNIT)}" height="${Math.ceil(height * PIXELS_PER_UNIT)}"`;
  const paper = `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="#fff" stroke="none"/>\n`;
  return `<svg xmlns="http://www.w3.org/2000/svg" class="schematic" role="img" aria-label="${escapeXml(title)}" viewBox="${x} ${y} ${width} ${height}" ${size}${isStandalone ? ' color="#000"' : ''} ${SVG_STYLE}>
${isStandalone ? paper : ''}${svgContent(drawing, options)}
</svg>
`;
}
