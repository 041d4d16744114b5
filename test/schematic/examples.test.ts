import { describe, expect, test } from 'vitest';
import { elaborate } from '../../src/compiler/elaborate/index.ts';
import { format } from '../../src/language/format.ts';
import { parse } from '../../src/language/parse.ts';
import { storePoses } from '../../src/schematic/edit/arrange.ts';
import { layOut } from '../../src/schematic/layout/index.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { allExamples } from '../support/examples.ts';
import { allSheets, faultsOf } from './support.ts';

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
