import { type BoxPort, boxShape, drawnShape, type Shape } from '../shapes.ts';
import type { PartPort, Template } from '../sheet.ts';

/** A side with more ports than this shows only those in use. */
const MAX_IDLE_PORTS = 4;
const POSITIVE_RAIL = /^(p|pos|plus|bus|vdc|dcp)$/i;
export const NEGATIVE_RAIL = /^(n|neg|minus|ret|dcn)$/i;

export interface Nodes {
  /** Outputs that something reads. */
  readonly used: ReadonlySet<string>;
  readonly onMachines: ReadonlySet<string>;
}

export function shapeOf(template: Template, ports: readonly PartPort[], { used, onMachines }: Nodes): Shape {
  const symbol = template.schema?.symbol ?? { label: template.title };
  if (!('label' in symbol)) return drawnShape(symbol);

  const ofKind = (wanted: PartPort['kind']): PartPort[] => ports.filter(({ kind }) => kind === wanted);
  const pins = ofKind('pin');
  const inputs = inUse(ofKind('input'), ({ text }) => text !== '');
  const isRead = ({ node }: PartPort): boolean => used.has(node ?? '');
  // A power part's outputs are readings, which labels such as `M1.speed` name.
  const outputs = pins.length > 0 ? [] : inUse(ofKind('output'), isRead);
  const named = (list: readonly PartPort[]): BoxPort[] =>
    list.map(({ name, isShaft }) => ({ name, text: isShaft || /^(in|out)$/.test(name) ? '' : name }));
  if (pins.length === 0) return boxShape(symbol.label, { left: named(inputs), right: named(outputs) });
  // A load's command comes from above, clear of its shaft.
  if (pins.length === 1 && pins[0]?.isShaft && inputs.length === 1) {
    return boxShape(symbol.label, { left: named(pins), right: [], top: named(inputs)[0] });
  }
  if (pins.length <= 2) {
    return boxShape(symbol.label, { left: named([...pins.slice(0, 1), ...inputs]), right: named(pins.slice(1)) });
  }

  const top = pins.find(({ name }) => POSITIVE_RAIL.test(name));
  const bottom = pins.find(({ name }) => NEGATIVE_RAIL.test(name));
  const others = pins.filter((pin) => pin !== top && pin !== bottom);
  // Pins that are declared before the rails go on one side, and those after them on the other.
  const before = top || bottom ? pins.findIndex((pin) => pin === top || pin === bottom) : Math.floor(others.length / 2);
  const leftCount = before < others.length ? before : 0;
  const phasePitch = others.every(({ node }) => onMachines.has(node ?? '')) ? 20 : 50;
  const right = others.slice(leftCount).map(({ name }) => ({ name, text: name }));
  return boxShape(symbol.label, {
    left: named([...others.slice(0, leftCount), ...inputs]),
    right,
    top: top && { name: top.name, text: '+' },
    bottom: bottom && { name: bottom.name, text: top ? '−' : bottom.name },
    rightPitch: right.length === 2 ? 60 : phasePitch,
  });
}

function inUse(ports: readonly PartPort[], isUsed: (port: PartPort) => boolean): readonly PartPort[] {
  if (ports.length <= MAX_IDLE_PORTS) return ports;
  const used = ports.filter(isUsed);
  return used.length > 0 ? used : ports.slice(0, 1);
}
