import { describe, expect, test } from 'vitest';
import { elaborate } from '../../src/compiler/elaborate/index.ts';
import { format } from '../../src/language/format.ts';
import { parse } from '../../src/language/parse.ts';
import { groupBy } from '../../src/schematic/collections.ts';
import { drawSheet } from '../../src/schematic/drawing.ts';
import { storePoses } from '../../src/schematic/edit/arrange.ts';
import { layOut } from '../../src/schematic/layout/index.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { allExamples } from '../support/examples.ts';
import { allSheets, overlapsIn, traceDrawing } from './support.ts';

const partition = (terminals, keyOf) =>
  [...groupBy(terminals, keyOf).values()]
    .map((group) => group.map(({ part, port }) => `${part.id}.${port.name}`).join(' '))
    .sort();

function faultsOf(sheet) {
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

const withoutSpans = (source) =>
  JSON.stringify(parse(source).statements, (key, value) => (key === 'span' ? undefined : value));

describe.each(allExamples())('$name', ({ source, files }) => {
  test('is drawn with the connections of its text and no overlap, with and without stored positions', () => {
    for (const written of allSheets(source)) {
      expect(written.isWhole).toBe(true);
      const automatic = storePoses(written, new Map());
      const stored = written.poses.size > 0 ? written : storePoses(written, layOut(written));
      expect(stored.poses.size > 0).toBe(stored.parts.length > 0);
      expect([...faultsOf(automatic), ...faultsOf(stored)]).toEqual([]);
    }
  });

  test("has the compiler's netlist on its sheet", () => {
    const { instances, subcircuits } = elaborate(source, { files }).design;
    const sheet = readSheet(source);
    const ids = new Set(sheet.parts.map(({ id }) => id));
    expect([...instances.keys()].filter((name) => !name.includes('.') && !ids.has(name))).toEqual([]);
    for (const { id, ports } of sheet.parts) {
      // A composite element is gone from the design, and leaves only its own parts.
      const { pins, inputs } = instances.get(id) ?? subcircuits.get(id) ?? {};
      for (const { name, kind, node, text } of pins ? ports : []) {
        if (kind === 'pin' && text) expect(node).toBe(`net:${pins.get(name)}`);
        const signal = kind === 'input' && inputs.get(name);
        if (signal?.kind === 'output' && ids.has(signal.instance))
          expect(node).toBe(`signal:${signal.instance}.${signal.port}`);
        if (signal?.kind === 'named' && ids.has(signal.name)) expect(node).toBe(`signal:${signal.name}.out`);
      }
    }
  });

  test('means the same once formatted, and formats no further', () => {
    const { text } = format(source);
    expect(withoutSpans(text)).toBe(withoutSpans(source));
    expect(text.replace(/\s+/g, '')).toBe(source.replace(/\s+/g, ''));
    expect(format(text).text).toBe(text);
  });
});
