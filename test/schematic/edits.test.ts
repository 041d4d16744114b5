import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { drawSheet } from '../../src/schematic/drawing.ts';
import { moveParts, storePoses } from '../../src/schematic/edit/arrange.ts';
import { copyParts, makeSubcircuit, pasteParts } from '../../src/schematic/edit/groups.ts';
import { renameNet, renamePart } from '../../src/schematic/edit/names.ts';
import { deleteParts, setValue, toggleProbe } from '../../src/schematic/edit/parts.ts';
import { addPort } from '../../src/schematic/edit/ports.ts';
import { addState, makeDefault, setTransition } from '../../src/schematic/edit/states.ts';
import { connect, disconnect } from '../../src/schematic/edit/wiring.ts';
import { UPRIGHT } from '../../src/schematic/geometry.ts';
import { gaugesOf, instantSource } from '../../src/schematic/instant.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { toSvg } from '../../src/schematic/svg.ts';
import { run } from '../support/simulate.ts';

const example = (name) => readFileSync(`content/examples/${name}.loop`, 'utf8');
const end = (text) => ({ part: text.slice(0, text.lastIndexOf('.')), port: text.split('.').at(-1) });
const LEG =
  'subcircuit S(pin a, input u) {\n  output R = resistor(a, m, r: 1)\n}\nX = S(a: R, u: 1)\nprobe X.R.i, v(X.m)\n';
const MACHINE = 'states M {\n  default state A {\n    goto B after 1\n  }\n  state B {\n  }\n}\nprobe M.B\n';
const JOINED = `simulate(stop: 4m)
s = zoh(1k * t, fs: 1k)
states M {
  default state A {
    h = 2 * s + first_entry
    output y = h
    goto B after 2m
  }
  state B {
    output y = -s
  }
}
o = M.y + 10 * M.B
measure first = at(o, t: 1.5m)
measure last = at(zoh(o), t: 3.5m)
`;

test.each([
  [
    'a name is changed where it is a signal, not where it is a net or a word',
    'a = zoh(1)\nR = resistor(a, gnd, r: 1)\nP = pwm1(a + v(a), output: a)\n',
    (s) => renamePart(s, 'a', 'z'),
    'z = zoh(1)\nR = resistor(a, gnd, r: 1)\nP = pwm1(z + v(a), output: a)\n',
  ],
  [
    'naming a nested part gives it a line',
    'y = 2 * zoh(x) // why\n',
    (s) => renamePart(s, 'y.zoh', 'h'),
    'y = 2 * h // why\nh = zoh(x)\n',
  ],
  [
    'a deleted part takes its probes and measures',
    'R = resistor(a, b)\nx = 1\nprobe R.i, x, v(a)\nmeasure m = mean(R.v)\n',
    (s) => deleteParts(s, ['R']),
    'x = 1\nprobe x\n',
  ],
  ['what stood inside a deleted part stays', 'y = delay(zoh(x))\n', (s) => deleteParts(s, ['y']), 'zoh1 = zoh(x)\n'],
  [
    'a pin wired to an input is read as a voltage',
    'R = resistor(a, b)\ny = zoh()\n',
    (s) => connect(s, end('R.n'), end('y.in')),
    'R = resistor(a, b)\ny = zoh(v(b))\n',
  ],
  [
    'a chosen net name outlives a made-up one',
    'R = resistor(n1, n2)\nC = capacitor(out, gnd)\n',
    (s) => connect(s, end('R.n'), end('C.p')),
    'R = resistor(n1, out)\nC = capacitor(out, gnd)\n',
  ],
  [
    'a probe comes and goes',
    'x = 1\nprobe x, t\n',
    (s) => toggleProbe(toggleProbe(s, 'x'), 'v(a)'),
    'x = 1\nprobe t, v(a)\n',
  ],
  [
    'a state is renamed in its transitions and probes',
    MACHINE,
    (s) => renamePart(s, 'M.B', 'C'),
    MACHINE.replaceAll('B', 'C'),
  ],
  [
    'a transition is added',
    MACHINE,
    (s) => setTransition(s, 'M.B', 0, 'A after 2'),
    MACHINE.replace('B {\n', 'B {\n    goto A after 2\n'),
  ],
  [
    'the chosen input is rewired, though the formula is then drawn as other blocks',
    'a = t\nb = t\ny = (a - b) * (a + 1) + delay(a)\n',
    (s) => connect(s, end('b.out'), end('y.in2')),
    'a = t\nb = t\ny = (a - b) * (a + 1) + b\ndelay1 = delay(a)\n',
  ],
  [
    'a deleted wire leaves every input that it reached',
    'a = t\ny = a + a\n',
    (s) => disconnect(s, [end('y.in1'), end('y.in2')]),
    'a = t\ny = 0 + 0\n',
  ],
  [
    'an interrupt is renamed in its handler',
    'E = interrupt(device: D)\nhandler H on E {\n}\n',
    (s) => renamePart(s, 'E', 'F'),
    'F = interrupt(device: D)\nhandler H on F {\n}\n',
  ],
  [
    "a state's output is renamed in every state, and where it is read",
    JOINED,
    (s) => readSheet(renamePart(readSheet(s.source, ['M', 'A']), 'y', 'z').source),
    JOINED.replace(/\by\b/g, 'z'),
  ],
  [
    'a copy keeps its type',
    'n: int = 2.5 * t\n',
    (s) => pasteParts(s, copyParts(s, ['n']), [0, 0]).sheet,
    'n: int = 2.5 * t\nn1: int = 2.5 * t\n',
  ],
  [
    'a comment moves into a subcircuit with its line',
    'x = t // why\n',
    (s) => makeSubcircuit(s, ['x'], 'S').sheet,
    '\nsubcircuit S() {\n  x = t // why\n}\nS1 = S()\n',
  ],
])('%s', (_rule, source, edit, expected) => {
  expect(storePoses(edit(readSheet(source)), new Map()).source).toBe(expected);
});

test('a state machine is built from nothing, and runs', async () => {
  const first = addState(readSheet('simulate(stop: 4m)\nclock = zoh(t, fs: 10k)\n'), undefined, UPRIGHT);
  const second = addState(first.sheet, 'Mode1', { ...UPRIGHT, x: 200 });
  const joined = connect(makeDefault(second.sheet, 'Mode1.State2'), end('Mode1.State2.'), end('Mode1.State1.'));
  expect(joined.source).toContain(
    'states Mode1 {\n  state State1 {\n  }\n  default state State2 {\n    goto State1 when 0\n  }\n}\n',
  );
  const { source } = setTransition(joined, 'Mode1.State2', 0, 'State1 after 1m');
  const { measures } = await run(`${source}measure share = mean(Mode1.State1)`);
  // Active from 1 ms of 4, give or take a sample.
  expect(Math.abs(measures[0].value - 0.75)).toBeLessThan(0.03);
});

test('ports are added to a subcircuit and wired, inside and out', async () => {
  let inside = readSheet(
    'simulate(stop: 1m)\nsubcircuit S(param k = 1) {\n  R = resistor(a, gnd, r: k)\n}\nV = vdc(b, gnd, v: 6)\nX = S(2)\n',
    ['S'],
  );
  for (const [index, kind] of ['pin', 'input', 'output'].entries())
    inside = addPort(inside, kind, { ...UPRIGHT, y: 100 * (index + 1) }).sheet;
  inside = connect(connect(inside, end('pin1#pin.pin'), end('R.p')), end('R.i'), end('out1.in1'));
  const { source } = connect(readSheet(inside.source), end('V.p'), end('X.pin1'));
  expect(source).toContain('subcircuit S(param k = 1, pin pin1, input in1 = 0) {');
  const { measures } = await run(`${source}measure i = mean(X.out1)`);
  expect(measures[0].value).toBeCloseTo(6 / 2, 6);
});

test('a rename inside a subcircuit reaches the probes and keys outside it', () => {
  const inside = readSheet(LEG, ['S']);
  expect(renameNet(renameNet(renamePart(inside, 'R', 'Load'), 'm', 'mid'), 'a', 'top').source).toBe(
    'subcircuit S(pin top, input u) {\n  output Load = resistor(top, mid, r: 1)\n}\nX = S(top: R, u: 1)\nprobe X.Load.i, v(X.mid)\n',
  );
});

test('each level keeps its own positions, in one comment', () => {
  const moved = moveParts(readSheet(moveParts(readSheet(LEG, ['S']), ['R'], 10, 0).source), ['X'], 0, 10);
  expect(moved.source.match(/\/\/ layout:/g)).toHaveLength(2);
  expect([...moved.poses.keys()]).toEqual(['X']);
  expect(readSheet(moved.source, ['S']).poses.has('R')).toBe(true);
  expect(storePoses(readSheet('x = 1\n// layout: by the book\n'), new Map()).source).toContain('by the book');
});

test.each([
  [(s) => setValue(s, 'R', 'r', '1) // '), 'is not a value'],
  [(s) => setValue(s, 'R', 'r', '1, p: b'), 'is not a value'],
  [(s) => setValue(s, 'R', 'r', '4k7'), 'Write 4.7k'],
  [(s) => renamePart(s, 'R', 'k'), 'already names'],
  [(s) => renamePart(s, 'R', '2x'), 'is not a name'],
  [(s) => renameNet(s, 'a', 'b'), 'draw a wire'],
  [(s) => addPort(s, 'pin', UPRIGHT), 'Enter a subcircuit'],
  [(s) => connect(addState(s, undefined, UPRIGHT).sheet, end('Mode1.State1.'), end('R.p')), 'two states'],
  [(s) => connect(s, end('R.i'), end('R.p')), 'controlled source'],
])('an edit that would do harm is refused: %#', (edit, message) => {
  expect(() => edit(readSheet('param k = 1\nR = resistor(a, b, r: k)\n'))).toThrow(message);
});

test.each([[['Q1', 'D1', 'L1']], [['err', 'acc']], [['acc#1', 'C1', 'R1']]])(
  'making a subcircuit of %j keeps every expectation of the current loop',
  async (ids) => {
    const { sheet } = makeSubcircuit(readSheet(example('buck-current-loop')), ids, 'Stage');
    const { measures } = await run(sheet.source);
    expect(measures.map(({ expectation }) => expectation.met)).toEqual([true, true, true, true]);
  },
);

test.each([
  [[], 'o'],
  [['M', 'A'], 'h'],
])('a subcircuit made at %j of %s gets the states and the outer signals as inputs', (path, id) => {
  const { sheet } = makeSubcircuit(readSheet(JOINED, path), [id], 'S');
  expect(run(sheet.source).values).toEqual({ first: 2, last: 7 });
});

test('a name that a state would hide is refused, and so is parting an element from what names it', () => {
  expect(() => renamePart(readSheet(JOINED), 's', 'h')).toThrow('already names');
  const sheet = readSheet('D = digital_in(1)\nE = interrupt(device: D)\n');
  for (const id of ['D', 'E']) expect(() => makeSubcircuit(sheet, [id], 'S')).toThrow('one level');
});

test('an instant of a buck has the switch or the diode conducting', async () => {
  const source = example('buck-ccm');
  const gauges = gaugesOf(drawSheet(readSheet(source)), '');
  const conducting = async (seconds) => {
    const { measures } = await run(instantSource(source, gauges, seconds));
    return gauges
      .filter(({ role }, index) => role === 'switch' && Math.abs(measures[index].value) > 1e-5)
      .map(({ part }) => part);
  };
  // The gate is high for the first 4 µs of every 10.
  expect([await conducting(0), await conducting(52e-6), await conducting(57e-6)]).toEqual([[], ['Q1'], ['D1']]);
});

test('each statement of the C leads back to its text', () => {
  const source = example('buck-current-loop');
  const { files, origins } = generate(compile(source).circuit, { withOrigins: true });
  const codeOf = (name) =>
    origins
      .filter(({ span }) => source.startsWith(name, span.start))
      .map(({ path, start, end }) => files.find((file) => file.path === path).text.slice(start, end));
  expect(codeOf('err =')).toEqual(['const float err = 2.0f - iL;']);
  expect(codeOf('PWM =').join()).toContain('Kp * err + acc');
  expect(codeOf('acc =').join()).toContain('+=');
});

test("users' text stays text in the SVG", () => {
  const svg = toSvg(drawSheet(readSheet('x = "</text><script>&\u0001"\ny = x < 1')), { title: '"><script>' });
  expect(svg).not.toMatch(/<script|&(?!#)|\p{Cc}(?<!\n)/u);
  expect(svg).toContain('&#60;script');
});
