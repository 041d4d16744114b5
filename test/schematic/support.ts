import { expect } from 'vitest';
import { groupBy } from '../../src/schematic/collections.ts';
import { drawSheet } from '../../src/schematic/drawing.ts';
import { around, inflate, overlap } from '../../src/schematic/geometry.ts';
import { innerLevels, readSheet } from '../../src/schematic/read/index.ts';

export function allSheets(source, path = []) {
  const sheet = readSheet(source, path);
  return [sheet, ...innerLevels(sheet).flatMap((name) => allSheets(source, [...path, name]))];
}

const lies = ([x, y], segment) => {
  const { left, top, right, bottom } = around(segment);
  return left <= x && x <= right && top <= y && y <= bottom;
};

/**
 * Reads a drawing as a person would, from its lines and labels alone: lines join at a dot or where one ends on another, and equal
 * labels or ground symbols join what they stand at. Returns a function from a terminal to the group that it is in.
 */
function traceDrawing({ parts, wires, labels, grounds }) {
  const leaders = new Map();
  const find = (key) => (leaders.has(key) ? find(leaders.get(key)) : key);
  const join = (a, b) => find(a) !== find(b) && leaders.set(find(a), find(b));
  const segments = wires.flatMap((wire) => wire.segments);
  const points = [
    ...segments.flat(),
    ...wires.flatMap(({ junctions }) => junctions),
    ...parts.flatMap(({ terminals }) => terminals.map(({ at }) => at)),
    ...grounds.map(({ lead }) => lead[0]),
  ];
  for (const segment of segments)
    for (const point of points) if (lies(point, segment)) join(`${point}`, `${segment[0]}`);
  for (const { lead } of grounds) join(`${lead[0]}`, 'net gnd');
  for (const { role, lines, wire, terminal } of labels) {
    const { at, port } = terminal ?? wire?.terminals[0] ?? {};
    if (role === 'tag' && port.node) join(`${at}`, `${port.kind === 'pin' ? 'net' : 'signal'} ${lines[0]}`);
  }
  // A named block's output goes by its name and its port's, and a port of the sheet by its name.
  for (const { part, terminals } of parts.filter((placed) => placed.part.isNamed && placed.part.kind !== 'state')) {
    for (const { at, port } of terminals) {
      if (port.kind === 'pin' && part.kind === 'port') join(`${at}`, `net ${port.text}`);
      if (port.kind === 'output')
        for (const name of [port.text, `${part.id}.${port.name}`]) join(`${at}`, `signal ${name}`);
    }
  }
  return ({ at }) => find(`${at}`);
}

function overlapsIn({ parts, labels, grounds, wires }) {
  const items = [
    ...parts.map(({ part, bounds }) => ({ name: part.id, bounds })),
    ...labels.map(({ lines, bounds }) => ({ name: `"${lines.join(' ')}"`, bounds })),
    ...grounds.map(({ bounds }) => ({ name: 'a ground', bounds })),
  ];
  const lines = wires.flatMap(({ node, segments }) =>
    segments.map((segment) => ({ name: node, bounds: inflate(around(segment), 0.1) })),
  );
  return items.flatMap((item, index) =>
    [
      ...items.slice(index + 1).filter(({ bounds }) => overlap(bounds, item.bounds)),
      ...lines.filter(({ bounds }) => overlap(bounds, inflate(item.bounds, -0.2))),
    ].map((other) => `${item.name} overlaps ${other.name}`),
  );
}

const partition = (terminals, keyOf) =>
  [...groupBy(terminals, keyOf).values()]
    .map((group) => group.map(({ part, port }) => `${part.id}.${port.name}`).join(' '))
    .sort();

/** Also expects the lines and labels to join exactly what the text does. */
export function faultsOf(sheet) {
  const drawing = drawSheet(sheet);
  const terminals = drawing.parts.flatMap((placed) => placed.terminals).filter(({ port }) => port.node);
  expect(partition(terminals, traceDrawing(drawing))).toEqual(partition(terminals, ({ port }) => port.node));
  const slanted = drawing.wires
    .flatMap(({ segments }) => segments)
    .filter(([from, to]) => from[0] !== to[0] && from[1] !== to[1]);
  const hidden = sheet.parts.flatMap(({ id, ports, shape }) =>
    ports
      .filter(({ kind, text, name }) => kind !== 'output' && text && !shape.terminals.has(name))
      .map(({ name }) => `${id}.${name} is not drawn`),
  );
  return [...overlapsIn(drawing), ...slanted, ...hidden];
}
