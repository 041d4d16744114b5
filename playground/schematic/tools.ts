import { type Added, toggleProbe } from '../../src/schematic/edit/parts.ts';
import { connect, type End, ground } from '../../src/schematic/edit/wiring.ts';
import { type Point, type Pose, snap, UPRIGHT } from '../../src/schematic/geometry.ts';
import type { Terminal } from '../../src/schematic/placed.ts';
import { nodeReading, partReading } from '../../src/schematic/readings.ts';
import type { Sheet } from '../../src/schematic/sheet.ts';
import type { SchematicDocument } from './document.ts';
import type { Hit } from './hit.ts';

/** What the next click on the canvas does. */
export type Tool =
  | { readonly kind: 'select' | 'several' | 'probe' | 'ground' }
  | { readonly kind: 'place'; add(sheet: Sheet, pose: Pose): Added }
  | { readonly kind: 'wire'; readonly from: End };

export const SELECT: Tool = { kind: 'select' };

export const HINTS: Readonly<Record<Tool['kind'], string>> = {
  select: '',
  several: 'Tap parts, or drag a box around them.',
  probe: 'Click a wire or a part to plot it, and again to stop.',
  ground: 'Click a pin or a wire to ground it.',
  place: 'Click where it should go. Esc cancels.',
  wire: 'Click the pin, the wire or the state to join. Esc cancels.',
};

export const endOf = ({ part, port }: Terminal): End => ({ part: part.id, port: port.name });

/** A wire stands for whatever drives it, or for any of its pins. */
function endAt({ sheet }: SchematicDocument, { terminal, wire }: Hit): End | undefined {
  if (terminal) return endOf(terminal);
  for (const { id, ports } of wire ? sheet.parts : []) {
    const port = ports.find(({ node, kind }) => node === wire?.node && kind !== 'input');
    if (port) return { part: id, port: port.name };
  }
  return undefined;
}

export function readingAt(
  document: SchematicDocument,
  part: Hit['part'],
  node: string | undefined,
): string | undefined {
  const { prefix, sheet } = document;
  return node ? nodeReading(sheet, node, prefix) : part && partReading(part, prefix);
}

/** Uses a tool other than selection at a point, and returns the tool to go on with. */
export function useTool(document: SchematicDocument, tool: Tool, hit: Hit, [x, y]: Point): Tool {
  const end = endAt(document, hit);
  const target = hit.terminal?.part ?? hit.part;
  if (tool.kind === 'place') {
    document.edit((sheet) => tool.add(sheet, { ...UPRIGHT, x: snap(x), y: snap(y) }));
  } else if (tool.kind === 'wire' && target?.kind === 'state') {
    const { from } = tool;
    // The form of the state that it leaves takes its condition.
    if (target.id !== from.part)
      document.edit((sheet) => ({ sheet: connect(sheet, from, { part: target.id, port: '' }), ids: [from.part] }));
  } else if (tool.kind === 'wire' && end) {
    if (end.part !== tool.from.part || end.port !== tool.from.port)
      document.edit((sheet) => connect(sheet, tool.from, end));
  } else if (tool.kind === 'wire' && hit.part) {
    // Its form lists the ports that the symbol leaves out.
    document.select({ parts: [hit.part.id] });
    return tool;
  } else if (tool.kind === 'ground' && end) {
    document.edit((sheet) => ground(sheet, end));
  } else if (tool.kind === 'probe') {
    const reading = readingAt(document, hit.part, hit.wire?.node ?? hit.terminal?.port.node);
    if (reading) document.edit((sheet) => toggleProbe(sheet, reading));
    else if (hit.part || hit.wire) document.say('That has no signal to plot under a name of its own.');
    return tool;
  }
  return SELECT;
}
