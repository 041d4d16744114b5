import { describe, expect, test } from 'vitest';
import { elaborate } from '../../src/compiler/elaborate/index.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { format } from '../../src/language/format.ts';
import { parse } from '../../src/language/parse.ts';
import { storePoses } from '../../src/schematic/edit/arrange.ts';
import { contains } from '../../src/schematic/edit/text.ts';
import { layOut } from '../../src/schematic/layout/index.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { allExamples } from '../support/examples.ts';
import { allSheets, faultsOf } from './support.ts';

const withoutSpans = (source) =>
  JSON.stringify(parse(source).statements, (key, value) => (key === 'span' ? undefined : value));

/** Without their bodies, composite elements stay in the design with their own pins and inputs. */
const UNEXPANDED = new Map([...builtInRegistry].map(([id, schema]) => [id, { ...schema, circuit: undefined }]));

/** Compares one use of a level, and all inside it, with the design. Returns the full names of their parts. */
function compareLevel(design, sheets, sheet, prefix, netOf) {
  const outputs = sheet.parts.flatMap(({ id, kind: partKind, ports }) =>
    ports.filter(({ kind }) => kind === 'output').map(({ name, node }) => ({ id, partKind, name, node })),
  );
  const driverOf = ({ kind, instance, port, name: signal }) =>
    outputs.find(({ id, partKind, name }) =>
      kind === 'output'
        ? prefix + id === instance && name === port
        : kind === 'named' && signal === (partKind === 'subcircuit' ? `${prefix}${id}.${name}` : prefix + id),
    );
  return sheet.parts.flatMap(({ id, kind: partKind, ports, level, template }) => {
    const name = prefix + id;
    const subcircuit = design.subcircuits.get(name);
    const compiled = design.instances.get(name) ?? subcircuit;
    if (template) expect(compiled, name).toBeDefined();
    for (const port of template ? ports.filter(({ text }) => text) : []) {
      if (port.kind === 'pin') expect(netOf(port.node.replace('net:', '')), name).toBe(compiled.pins.get(port.name));
      const input = port.kind === 'input' && compiled.inputs.get(port.name);
      const driver = input && driverOf(subcircuit ? design.signals.get(input).value : input);
      if (driver) expect(port.node, name).toBe(driver.node);
    }
    if (!level) return [name];
    const isInstance = partKind === 'subcircuit';
    const inner = isInstance
      ? sheets.find(({ span }) => span.end === template.definition.span.end - 1)
      : readSheet(sheet.source, [...sheet.path, ...level]);
    const ownNetOf = (net) => subcircuit.pins.get(net) ?? (net === 'gnd' ? net : `${name}.${net}`);
    return [name, ...compareLevel(design, sheets, inner, `${name}.`, isInstance ? ownNetOf : netOf)];
  });
}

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

  test("has the compiler's netlist on every sheet", () => {
    const { design, diagnostics } = elaborate(source, { files, registry: UNEXPANDED });
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    const drawn = compareLevel(design, allSheets(source), readSheet(source), '', (net) => net);
    // An element inside a probe or a measure only watches, and is not drawn.
    const watchers = parse(source).statements.filter(({ kind }) => kind === 'probe' || kind === 'measure');
    const missing = [...design.instances.values(), ...design.subcircuits.values()].filter(
      ({ name, span }) => !drawn.includes(name) && !watchers.some((line) => contains(line.span, span)),
    );
    expect(missing.map(({ name }) => name)).toEqual([]);
  });

  test('means the same once formatted, and formats no further', () => {
    const { text } = format(source);
    expect(withoutSpans(text)).toBe(withoutSpans(source));
    expect(text.replace(/\s+/g, '')).toBe(source.replace(/\s+/g, ''));
    expect(format(text).text).toBe(text);
  });
});
