import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { complaints, designOf, run, settingsOf, show } from './fixtures.ts';

const DIVIDER = 'V1 = vdc(a, gnd, v: 1)\nR1 = resistor(a, gnd, r: 2)\n';

test.each([
  ['1/2', '0.5'],
  ['2 + 3 * 4 - 10 % 4', '12'],
  ['1 << 2 + 1', '8'],
  ['0x6 & 3 | 8', '10'],
  ['1 < 2 == true', '1'],
  ['2 \u2212 1e\u22121', '1.9'],
  ['t - t - t', '((time - time) - time)'],
  ['t || t && !t', '(time || (time && !time))'],
  ['t ? 1 : t ? 2 : 3', '(time ? 1 : (time ? 2 : 3))'],
  ['0 ? 1 / 0 : t', 'time'],
  ['2 * pi * t', `(${2 * Math.PI} * time)`],
  ['2 * 3 * k + g', '((6 * #k) + ##g)'],
  ['k == 0 ? 0 : 1 / k', '((#k == 0) ? 0 : (1 / #k))'],
  ['SQRT(16) + Max(t, 1)', '(4 + max(time, 1))'],
  ['length([1, 2, 3,])', '3'],
  ['V(a) - v(a, GND)', '(v(a, gnd) - v(a, gnd))'],
  ['R1.I', 'R1:i'],
  ['zoh(t) + zoh(zoh(t))', '(x.zoh:out + x.zoh_2:out)'],
  ['(1 +\n 2) /* c */ // d', '3'],
])('%j is %s', (written, resolved) => {
  const { signals } = designOf(`x = ${written}\n${DIVIDER}param k = 0\nglobal param g = 2`);
  expect(show(signals.get('x').value)).toBe(resolved);
});

test.each(['t', 'pi', 'constructor', '__proto__', 'target', 'probe', 'param', 'input', 'v', 'zoh'])(
  'a user may define the name %s',
  (name) => {
    expect(show(designOf(`${name} = 3\nx = ${name}`).signals.get('x').value)).toBe(name);
  },
);

test.each([
  ['inductor(a, gnd, 1m, 2)', { l: 1e-3, i0: 2 }],
  ['INDUCTOR(N: gnd, P: a, L: 47uH)', { l: 47e-6, i0: 0 }],
  ['zoh(t)', {}],
  ['integrator(t, method: Forward_Euler)', { method: 'forward_euler' }],
  ['integrator(t, method: m)', { method: 'forward_euler' }],
  ['table(values: b, wrap: true)', { values: [1, 6], count: 1, wrap: true, method: 'trapezoidal' }],
  ['limiter(t, low: 5)', { low: 5 }],
])('settings of %s', (call, settings) => {
  const source = `X = ${call}\nparam b = [1, 2 * k]\nparam k = 3\nparam m = "forward_euler"`;
  expect(settingsOf(designOf(source).instances.get('X'))).toEqual(settings);
});

test('an open input reads its default, or is absent', () => {
  const { inputs } = designOf('X = table()').instances.get('X');
  expect([...inputs].map(([port, signal]) => [port, show(signal)])).toEqual([['in', '7']]);
});

test('a setting follows a global param directly, but not through a plain param', () => {
  const { instances, globals } = designOf('global param g = 2\nparam h = g\nX = limiter(t, low: -g, high: h)');
  const { params } = instances.get('X');
  expect([params.get('low').value, show(params.get('low').tunable)]).toEqual([-2, '-##g']);
  expect(params.get('high').tunable).toBeUndefined();
  expect(globals).toMatchObject([{ name: 'g', value: 2 }]);
});

test('an override reaches the params that depend on it', () => {
  const design = designOf('param b = 2 * a\nparam a = 1\nsimulate(stop: b)', { overrides: { a: 5 } });
  expect(design.run).toMatchObject({ stopSeconds: 10, stepSeconds: 0.01 });
});

test('overriding the target keeps its settings', () => {
  const { target } = designOf('TARGET F28335(type: IQ24, dmc: "4.1", build: flash_release)', { target: 'f28035' });
  expect(target).toMatchObject({ id: 'f28035', type: 'iq24', dmc: '4.1', build: 'flash_release' });
});

test('probes keep their text, and units pass through plain names', () => {
  const { probes } = designOf(`${DIVIDER}y = x\nx = R1.i\nprobe v(a,  gnd), y, 2 * y`);
  expect(probes.map(({ label, unit }) => [label, unit])).toEqual([
    ['v(a, gnd)', 'V'],
    ['y', 'A'],
    ['2 * y', undefined],
  ]);
});

test.each([
  ['mean(t)', { statistic: 'mean', fromSeconds: 0, toSeconds: 0.3 }],
  ['RMS(t, from: 0.1, to: 3 * 0.1)', { statistic: 'rms', fromSeconds: 0.1, toSeconds: 0.3 }],
  ['at(t, t: 0)', { fromSeconds: 0, toSeconds: 0 }],
  ['pp(t) expect -200 within 1% // c', { expectation: { value: -200, tolerance: 2 } }],
  ['min(t) expect 7 % 4 within 5 % 3', { expectation: { value: 3, tolerance: 2 } }],
])('measure m = %s', (written, measure) => {
  expect(designOf(`simulate(stop: 0.3)\nmeasure m = ${written}`).measures).toMatchObject([measure]);
});

test('a shorter run leaves out the measures that it does not reach', () => {
  const source = 'simulate(stop: 10)\nmeasure early = at(t, t: 1)\nmeasure late = mean(t, from: 9)';
  expect(designOf(source, { stopSeconds: 2 }).measures.map(({ name }) => name)).toEqual(['early']);
  expect(complaints(source, { stopSeconds: 2 })).toEqual([
    'measure-left-out at "mean(t, from: 9)": `late` is left out: it starts at 9 s, but the run stops at 2 s. Run for longer to get it.',
  ]);
});

test('the order of statements does not matter', async () => {
  const lines = [
    'param a = 2 * b',
    'param b = 3',
    'x = Y + a',
    'Y = S(z, k: a)',
    'z = zoh(x, fs: b)',
    'subcircuit S(input u, param k) { output y = k * u }',
  ];
  const summary = (order) => {
    const { signals, instances } = designOf(order.join('\n'));
    return [new Map([...signals].map(([name, { value }]) => [name, show(value)])), settingsOf(instances.get('z'))];
  };
  const orders = fc.shuffledSubarray(lines, { minLength: lines.length });
  await fc.assert(
    fc.property(orders, (order) => void expect(summary(order)).toEqual(summary(lines))),
    { seed: 1 },
  );
});

test.each([
  ['params', (n) => `param p${n} = p${n + 1} + 1`, 'param p20000 = 0'],
  ['signals', (n) => `p${n} = p${n + 1} + 1`, 'p20000 = t'],
  ['elements', (n) => `p${n} = zoh(p${n + 1})`, 'p20000 = t'],
])('a chain of 20,000 %s does not overflow the stack', (_, line, last) => {
  expect(run([...Array.from({ length: 20_000 }, (_, n) => line(n)), last].join('\n')).diagnostics).toEqual([]);
});

test('a list may be long', () => {
  const values = Array.from({ length: 50_000 }, (_, n) => n);
  expect(settingsOf(designOf(`X = table(values: [${values.join(',\n')}])`).instances.get('X')).values).toEqual(values);
});
