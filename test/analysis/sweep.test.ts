import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { runSweepPoint } from '../../src/simulator/analysis/sweep.ts';
import { checkSweep, pointCount, readSweepValues } from '../../src/simulator/analysis/sweep-plan.ts';
import { finish } from '../../src/simulator/analysis/work.ts';
import { core } from '../support/simulate.ts';

const sweep = (source, plan) =>
  Array.from({ length: pointCount(plan) }, (_, index) =>
    finish(runSweepPoint({ source, options: {}, plan }, index, core)),
  );

test.each([
  { text: '1k, -2m,3', values: [1000, -0.002, 3] },
  { text: '0:0.4:5,7', values: [0, 0.1, 0.2, 0.3, 0.4, 7] },
  { text: '-0.3:0.1:5', values: [-0.3, -0.2, -0.1, 0, 0.1] },
  { text: '10:10k:4:log', values: [10, 100, 1000, 10_000] },
])('$text is a list of values', ({ text, values }) => {
  expect(readSweepValues(text).values).toEqual(values);
});

test.each(['', '1,,2', '1:2', '1:2:1', '1:2:2.5', '0:1:3:log', '1:2:3:lin', '1:2:1G', 'x'])(
  '"%s" is refused',
  (text) => {
    expect(readSweepValues(text)).toHaveProperty('hint');
  },
);

test("values in another unit than the param's are refused", () => {
  const { knobs } = compile('param fs = 20kHz').circuit.design;
  const check = (text) => checkSweep({ axes: [{ name: 'fs', ...readSweepValues(text) }] }, knobs)?.message;
  expect(['10k,20kHz', '10k,50us'].map(check)).toEqual([undefined, '`fs` is in Hz, but is swept in s.']);
});

test('Monte Carlo draws are even, independent, within tolerance, and fixed by the seed', () => {
  const source = 'simulate(stop: 1u)\nparam a = 10 within 10%\nparam b = 2 * a within 1\nmeasure m = mean(b - 2 * a)';
  const points = sweep(source, { axes: [], monteCarlo: { runs: 400, seed: 1 } });
  const xs = points.map(({ params }) => params.a - 10);
  const ys = points.map(({ measures }) => measures[0].value);
  const mean = (term) => xs.reduce((sum, x, index) => sum + term(x, ys[index]), 0) / xs.length;
  expect(Math.max(...[...xs, ...ys].map(Math.abs))).toBeLessThan(1);
  // Four standard errors of 400 draws from -1 to 1.
  expect(Math.abs(mean((x) => x))).toBeLessThan(0.116);
  expect(Math.abs(mean((_, y) => y * y) - 1 / 3)).toBeLessThan(0.06);
  expect(Math.abs(mean((x, y) => x * y))).toBeLessThan(0.067);

  const first = (text, seed) => sweep(text, { axes: [], monteCarlo: { runs: 1, seed } })[0].params.a;
  expect(first(`param c = 1 within 1\n${source}`, 1)).toBe(points[0].params.a);
  expect(first(source, 2)).not.toBe(points[0].params.a);
});

test('a range and a tolerance leave the value alone, and `range` is still a name', () => {
  const source = 'param range = 3\nglobal param K = -2V range(-range, 5, step: 1) within 5 % // note';
  expect(compile(source).circuit.design.knobs[1]).toMatchObject({
    name: 'K',
    value: -2,
    unit: 'V',
    range: { from: -3, to: 5, step: 1, isLogarithmic: false },
    hasTolerance: true,
  });
});

test.each([
  'param a = 1 range(2, 1)',
  'param a = 1 range(0, 2, scale: log)',
  'param a = 1 range(0, 2, step: 3)',
  'param a = 1 + 1 range(0, 2)',
  'param a = [1] within 1%',
  'subcircuit S() {\nparam a = 1 range(0, 2)\n}\nX = S()',
])('%s is refused', (source) => {
  expect(compile(source).diagnostics.map(({ code }) => code)).toContain('bad-range');
});
