import { expect, test } from 'vitest';
import { complaints, designOf, run, settingsOf, show } from './fixtures.ts';

const pinsOf = ({ instances }) =>
  Object.fromEntries([...instances].map(([name, { pins }]) => [name, [...pins.values()]]));
const signalsOf = ({ signals }) => Object.fromEntries([...signals].map(([name, { value }]) => [name, show(value)]));

test('a composite element becomes its parts, which point at the statement that placed it', () => {
  const source = 'B = battery(a, gnd, v: 12)\nR = resistor(a, gnd, r: 1)\nprobe B.i, B.v';
  const design = designOf(source);
  expect(pinsOf(design)).toEqual({ R: ['a', 'gnd'], 'B.E': ['B.cell', 'gnd'], 'B.R': ['a', 'B.cell'] });
  expect(settingsOf(design.instances.get('B.E'))).toEqual({ v: 12 });
  expect(design.instances.get('B.R').span).toEqual({ start: 0, end: source.indexOf('\n') });
  expect(signalsOf(design)).toEqual({ 'B.i': 'B.R:i', 'B.v': 'v(a, gnd)' });
  expect(design.probes.map(({ unit }) => unit)).toEqual(['A', 'V']);
  expect(design.subcircuits.size).toBe(0);
});

test('a composite passes on words, settings left out, and global params', () => {
  const design = designOf('global param g = 3\nX = slow_sum(t, k: g, method: forward_euler)\ny = X');
  const part = design.instances.get('X.out');
  expect(settingsOf(part)).toEqual({ method: 'forward_euler' });
  expect(show(part.inputs.get('in'))).toBe('((2 * ##g) * time)');
  expect(signalsOf(design)).toEqual({ y: 'X.out:out' });
});

const LADDER = `
param base = 10
subcircuit Leg(pin p, pin n, param r = base, param half = r / 2) {
  Ra = resistor(p, mid, r: half)
  Rb = resistor(mid, n, r: half)
  output i = Ra.i
}
subcircuit Pair(pin top,
                input gain = 1,
                param r) {
  A = Leg(top, mid, r: 2 * r)
  B = Leg(mid, gnd)
  output sum = gain * (A + B.i)
}
V = vdc(a, gnd, v: 1)
P = Pair(a, zoh(t), R: 4)
probe P, P.A.Ra.v, v(P.B.mid), P.A.half
`;

test('subcircuits nest, with private nets and defaults that use other params', () => {
  const design = designOf(LADDER);
  expect(pinsOf(design)).toMatchObject({
    'P.A.Ra': ['a', 'P.A.mid'],
    'P.A.Rb': ['P.A.mid', 'P.mid'],
    'P.B.Rb': ['P.B.mid', 'gnd'],
  });
  expect(['P.A.Ra', 'P.B.Ra'].map((name) => settingsOf(design.instances.get(name)).r)).toEqual([4, 5]);
  expect(design.probes.map(({ signal }) => show(signal))).toEqual([
    'P.sum',
    'P.A.Ra:v',
    'v(P.B.mid, gnd)',
    '#P.A.half',
  ]);
  expect(run(LADDER).diagnostics).toEqual([]);
});

test('the design records what belongs to each subcircuit, and its ports', () => {
  const { subcircuits, instances, signals } = designOf(LADDER);
  const pair = subcircuits.get('P');
  expect(pair).toMatchObject({
    definition: 'Pair',
    pins: new Map([['top', 'a']]),
    inputs: new Map([['gain', 'P.gain']]),
  });
  expect(show(pair.outputs.get('sum'))).toBe('P.sum');
  expect([subcircuits.get('P.A'), instances.get('P.A.Ra'), signals.get('P.gain')].map(({ owner }) => owner)).toEqual([
    'P',
    'P.A',
    'P',
  ]);
  // It is written in P's arguments, so it is outside P.
  expect(instances.get('P.zoh').owner).toBeUndefined();
});

test('an element in the arguments never takes the name of a part', () => {
  const { instances } = designOf('subcircuit S(input u) { zoh = zoh(u) }\nX = S(zoh(t))');
  expect([...instances.keys()].sort()).toEqual(['X.zoh', 'X.zoh_2']);
});

test('a fault in a subcircuit is reported once', () => {
  expect(complaints('subcircuit S() { x = oops }\nA = S()\nB = S()')).toHaveLength(1);
});

test('a circuit that doubles at each of 30 levels is refused', () => {
  const levels = Array.from({ length: 30 }, (_, n) => `subcircuit S${n}() {\nA = S${n + 1}()\nB = S${n + 1}()\n}`);
  const { diagnostics } = run([...levels, 'subcircuit S30() {}', 'X = S0()'].join('\n'));
  expect(diagnostics.map(({ code }) => code)).toEqual(['circuit-too-large']);
});
