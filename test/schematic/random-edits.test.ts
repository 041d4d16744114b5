import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween } from '../../playground/editor/changes.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { applyEdits } from '../../src/language/apply-edits.ts';
import { parse } from '../../src/language/parse.ts';
import { flipParts, moveParts, rotateParts } from '../../src/schematic/edit/arrange.ts';
import { copyParts, makeSubcircuit, pasteParts } from '../../src/schematic/edit/groups.ts';
import { renamePart } from '../../src/schematic/edit/names.ts';
import { addPart, deleteParts, setValue } from '../../src/schematic/edit/parts.ts';
import { connect, disconnect, ground } from '../../src/schematic/edit/wiring.ts';
import { UPRIGHT } from '../../src/schematic/geometry.ts';
import { layOut } from '../../src/schematic/layout/index.ts';
import { readSheet } from '../../src/schematic/read/index.ts';

// The intended circuit is a plain map from each part's name to its kind and arguments, changed beside the text.
// A net is 'gnd' or a number, an input is [part, port], and a value is a number.

const START = `// first
simulate(stop: 1m)

V1 = vdc(a, gnd, /* second */ 12) // third
Q1 = mosfet(a, b, g, // fourth
            ron: 3)
g  = square(freq: 5)
/* fifth */`;
const COMMENTS = ['// first', '/* fifth */', '// third'];
const startModel = () =>
  new Map([
    ['V1', { kind: 'vdc', args: { p: 1, n: 'gnd', v: 12 } }],
    ['Q1', { kind: 'mosfet', args: { d: 1, s: 2, gate: ['g', 'out'], ron: 3 } }],
    ['g', { kind: 'square', args: { freq: 5 } }],
  ]);
const KINDS = [
  'resistor',
  'capacitor',
  'mosfet',
  'diode',
  'transformer',
  'square',
  'zoh',
  'comparator',
  'pwm1',
  'sr_latch',
];

const portsOf = (kind, wanted) =>
  builtInRegistry
    .get(kind)
    .ports.filter((port) => port.kind === wanted)
    .map(({ name }) => name);

/** Reads the text with the parser alone. The parts of a subcircuit take the place of its one use. */
function modelOf(source) {
  const { statements, diagnostics } = parse(source);
  expect(diagnostics).toEqual([]);
  const outer = statements.filter(({ kind }) => kind === 'assignment');
  const definition = statements.find(({ kind }) => kind === 'subcircuit');
  const inner = definition?.body ?? [];
  const use = outer.find(({ value }) => value.callee.text === definition?.name.text);
  const passed = (name, kind) =>
    use.value.args[definition.ports.findIndex((port) => port.name.text === name && port.kind === kind)]?.value;
  const netOf = ({ name }, lines) =>
    lines === outer || name === 'gnd' ? name : (passed(name, 'pin')?.name ?? `own ${name}`);
  const signalOf = (value, lines) => {
    const name = value.name ?? value.owner.name;
    const line = lines.find((candidate) => candidate.name.text === name);
    if (!line) return signalOf(passed(name, 'input'), outer);
    if (line === use) {
      expect(inner.find((port) => port.name.text === value.member.text).output).toBe(true);
      return signalOf({ name: value.member.text }, inner);
    }
    if (line.value.kind !== 'call') return signalOf(line.value, lines);
    return value.member ? [name, value.member.text] : [name, ...portsOf(line.value.callee.text, 'output')];
  };
  const partsIn = (lines) =>
    lines
      .filter((line) => line !== use && line.value.kind === 'call')
      .map(({ name, value: { callee, args } }) => {
        const { ports, params } = builtInRegistry.get(callee.text);
        const keys = [...ports.filter(({ kind }) => kind !== 'output'), ...params].map((key) => key.name);
        const entries = args.map(({ key, value }, index) => {
          const filled = key?.text ?? keys[index];
          expect(key !== undefined || args.slice(0, index).every((earlier) => !earlier.key)).toBe(true);
          if (portsOf(callee.text, 'pin').includes(filled)) return [filled, netOf(value, lines)];
          return [filled, portsOf(callee.text, 'input').includes(filled) ? signalOf(value, lines) : value.value];
        });
        return [name.text, { kind: callee.text, args: Object.fromEntries(entries) }];
      });
  return [...partsIn(outer), ...partsIn(inner)];
}

/** Nets are numbered in the order of meeting them, since their names are free. */
function canonical(model) {
  const nets = ['gnd'];
  const number = (net) => (nets.includes(net) ? nets.indexOf(net) : nets.push(net) - 1);
  return [...model]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { kind, args }]) => [
      name,
      kind,
      { ...args, ...Object.fromEntries(portsOf(kind, 'pin').map((pin) => [pin, number(args[pin])])) },
    ]);
}

function applyAction(sheet, model, [action, a, b], serial) {
  const pick = (list, index) => list[index % list.length];
  const ends = (wanted) =>
    [...model].flatMap(([part, { kind }]) => portsOf(kind, wanted).map((port) => ({ part, port })));
  const argsOf = ({ part }) => model.get(part).args;
  const rewrite = (change) => {
    for (const { kind, args } of model.values()) {
      for (const [key, value] of Object.entries(args)) {
        args[key] = change(value, portsOf(kind, 'pin').includes(key));
        if (args[key] === undefined) delete args[key];
      }
    }
  };
  const merge = (first, second) => {
    const [kept, lost] = second === 'gnd' ? [second, first] : [first, second];
    rewrite((value, isPin) => (isPin && value === lost ? kept : value));
  };
  const id = pick([...model.keys()], a);
  const [pin, other, input, output] = [
    pick(ends('pin'), a),
    pick(ends('pin'), b),
    pick(ends('input'), a),
    pick(ends('output'), b),
  ];

  if (action === 'add' || !id) {
    const kind = pick(KINDS, b);
    const { sheet: next, ids } = addPart(sheet, kind, { ...UPRIGHT, x: 10 * a, y: -10 * b });
    model.set(ids[0], {
      kind,
      args: Object.fromEntries(portsOf(kind, 'pin').map((name) => [name, `${serial} ${name}`])),
    });
    expect(next.poses.get(ids[0])).toEqual({ ...UPRIGHT, x: 10 * a, y: 0 - 10 * b + 0 });
    return next;
  }
  if (action === 'join' && pin) {
    merge(argsOf(pin)[pin.port], argsOf(other)[other.port]);
    return connect(sheet, pin, other);
  }
  if (action === 'ground' && pin) {
    merge('gnd', argsOf(pin)[pin.port]);
    return ground(sheet, pin);
  }
  if (action === 'drive' && input) {
    argsOf(input)[input.port] = [output.part, output.port];
    return a % 2 ? connect(sheet, input, output) : connect(sheet, output, input);
  }
  if (action === 'cut' && pin && input) {
    argsOf(pin)[pin.port] = `cut ${serial}`;
    delete argsOf(input)[input.port];
    return disconnect(sheet, [pin, input]);
  }
  if (action === 'delete') {
    model.delete(id);
    rewrite((value) => (Array.isArray(value) && value[0] === id ? undefined : value));
    return deleteParts(sheet, [id]);
  }
  if (action === 'rename') {
    const name = `Part${serial}x`;
    model.set(name, model.get(id)).delete(id);
    rewrite((value) => (Array.isArray(value) && value[0] === id ? [name, value[1]] : value));
    return renamePart(sheet, id, name);
  }
  if (action === 'value') {
    const { name } = pick(builtInRegistry.get(model.get(id).kind).params, b);
    if (b % 4 === 0) delete model.get(id).args[name];
    else model.get(id).args[name] = b;
    return setValue(sheet, id, name, b % 4 === 0 ? '' : `${b}`);
  }
  if (action === 'paste') {
    const { sheet: next, ids } = pasteParts(sheet, copyParts(sheet, [id]), [0, 0]);
    const { kind, args } = model.get(id);
    const copy = (key, value) => {
      if (portsOf(kind, 'pin').includes(key)) return value === 'gnd' ? value : `${serial} ${value}`;
      return Array.isArray(value) && value[0] === id ? [ids[0], value[1]] : value;
    };
    model.set(ids[0], {
      kind,
      args: Object.fromEntries(Object.entries(args).map(([key, value]) => [key, copy(key, value)])),
    });
    return next;
  }
  if (action === 'group') {
    // The model is flat, so the edits go on from the text as it was.
    const chosen = [...model.keys()].filter((name, index) => name === id || (b >> (index % 7)) & 1);
    const { sheet: grouped, ids } = makeSubcircuit(sheet, chosen, 'Stage');
    const staying = [...model.keys()].filter((name) => !chosen.includes(name));
    expect(grouped.parts.map((part) => part.id).sort()).toEqual([...staying, ...ids].sort());
    expect(canonical(modelOf(grouped.source))).toEqual(canonical(model));
    for (const comment of COMMENTS) expect(grouped.source).toContain(comment);
    return sheet;
  }
  const before = layOut(sheet);
  const next = pick([rotateParts, flipParts], b)(moveParts(sheet, [id], 10 * b, 0), [id]);
  expect(next.poses.get(id).x).toBe(before.get(id).x + 10 * b);
  for (const [still, pose] of before) if (still !== id) expect(next.poses.get(still)).toEqual(pose);
  return next;
}

test('after any canvas edits the text parses to the intended circuit, and keeps its comments', async () => {
  const kinds = fc.constantFrom(
    'add',
    'add',
    'join',
    'ground',
    'drive',
    'cut',
    'delete',
    'rename',
    'value',
    'paste',
    'group',
    'move',
  );
  const actions = fc.array(fc.tuple(kinds, fc.nat(99), fc.nat(99)), { minLength: 5, maxLength: 25 });
  const property = fc.property(actions, (sequence) => {
    const model = startModel();
    let sheet = readSheet(START);
    for (const [serial, action] of sequence.entries()) {
      const before = sheet.source;
      sheet = applyAction(sheet, model, action, serial);
      expect(canonical(modelOf(sheet.source))).toEqual(canonical(model));
      for (const comment of COMMENTS) expect(sheet.source).toContain(comment);
      const changes = changesBetween(before, sheet.source).map(({ from, to, insert }) => ({
        span: { start: from, end: to },
        text: insert,
      }));
      expect(applyEdits(before, changes)).toBe(sheet.source);
    }
  });
  await fc.assert(property, { seed: 8, numRuns: 70, endOnFailure: true });
});
