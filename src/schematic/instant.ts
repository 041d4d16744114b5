import { applyEdits } from '../language/apply-edits.ts';
import { parse } from '../language/parse.ts';
import type { Drawing } from './drawing.ts';
import type { Terminal } from './placed.ts';
import { isSwitch, nodeReading, partReading } from './readings.ts';
import { isPower } from './sheet.ts';

/** What a drawing shows at one instant, and the circuit that measures it. The simulator needs nothing new for that. */

export interface Gauge {
  readonly expression: string;
  /** A `switch` conducts, and a `state` is active, while the expression is not zero. */
  readonly role: 'value' | 'switch' | 'state';
  readonly part?: string;
  readonly node?: string;
  /** Where the measure's own would mislead: a shaft's speed is its net's voltage. */
  readonly unit?: string;
}

export function gaugesOf({ sheet, wires }: Drawing, prefix: string): Gauge[] {
  const ofParts = sheet.parts.flatMap((part): Gauge[] => {
    if (part.kind === 'state') return [{ expression: prefix + part.id, role: 'state', part: part.id }];
    const expression = isPower(part) && part.kind === 'element' ? partReading(part, prefix) : undefined;
    return expression ? [{ expression, role: isSwitch(part) ? 'switch' : 'value', part: part.id }] : [];
  });
  // One of several outputs that nothing reads may not be driven at all.
  const isIdle = ({ part, port }: Terminal): boolean => port.kind === 'output' && port.text !== part.id;
  const nodes = new Set(wires.filter(({ terminals }) => !terminals.every(isIdle)).map(({ node }) => node));
  const ofNodes = [...nodes].flatMap((node): Gauge[] => {
    const expression = nodeReading(sheet, node, prefix);
    const isShaft = wires.some((wire) => wire.node === node && wire.terminals.some(({ port }) => port.isShaft));
    return expression && !ofParts.some((gauge) => gauge.expression === expression)
      ? [{ expression, role: 'value', node, ...(isShaft && { unit: 'rad/s' }) }]
      : [];
  });
  return [...ofParts, ...ofNodes];
}

/** The same circuit, stopped at the instant, with one measure for each gauge in place of its own probes and measures. */
export function instantSource(source: string, gauges: readonly Gauge[], seconds: number): string {
  const replaced = parse(source).statements.filter(
    ({ kind }) => kind === 'probe' || kind === 'measure' || kind === 'simulate',
  );
  const measures = gauges.map(({ expression }, index) => `measure gauge${index} = at(${expression}, t: ${seconds})`);
  const bare = applyEdits(
    source,
    replaced.map(({ span }) => ({ span, text: '' })),
  );
  return [bare, `simulate(stop: ${seconds * (1 + 1e-6) + 1e-9})`, ...measures].join('\n');
}
