import { expect, test } from 'vitest';
import { run } from '../support/simulate.ts';

/** Each expression is of s = sin(2 pi t) and c = cos(2 pi t), over one period. */
test.each([
  ['abs(s)', 2 / Math.PI],
  ['max(s, 0)', 1 / Math.PI],
  ['min(s, c)', (-2 * Math.SQRT2) / (2 * Math.PI)],
  ['sign(s - 0.5)', -1 / 3],
  ['s > 0.5', 1 / 3],
  ['s >= c && c >= 0', 1 / 8],
  ['s > 0 || c > 0', 3 / 4],
  ['(s > 0) != (c > 0)', 1 / 2],
  ['(s > 0) + (c > 0) == 2', 1 / 4],
  ['s > 0 ? 5 : c > 0 ? 3 : 1', 3.5],
  ['!(s > 0) * s', -1 / Math.PI],
  ['max(s, 0) > 0', 1 / 2],
  ['max(s, 0) == 0', 1 / 2],
  ['floor(4 * t)', 1.5],
  ['ceil(-4 * t)', -1.5],
  ['floor(1e6 * step(time: 0.5) + 0.5)', 0.5e6],
  ['(4 * t - 3) % 1', -0.25],
  ['s * s * s * s', 3 / 8],
  ['1 / (2 + s)', 1 / Math.sqrt(3)],
  ['log(2 + s)', Math.log((2 + Math.sqrt(3)) / 2)],
  ['exp(t)', Math.E - 1],
  ['pow(t, 1.5)', 0.4],
  ['t > 0.5 ? sqrt(t - 0.5) : 0', (2 / 3) * 0.5 ** 1.5],
  ['atan2(s, c) * s', 1],
  ['cos(40 * t * t) * t', Math.sin(40) / 80],
  ['sin(-2 * pi * t + 1) * s', -Math.cos(1) / 2],
])('the mean of %s is %d, whether it is only measured or drives a state', (expression, mean) => {
  const circuit = `simulate(stop: 1)
    s = sine(freq: 1)
    c = cos(2 * pi * t)
    y = ${expression}`;
  const measured = run(`${circuit}\nmeasure m = mean(y)`);
  expect(measured.diagnostics).toEqual([]);
  expect(Math.abs((measured.values.m ?? 0) - mean)).toBeLessThan(1e-8 * Math.max(1, mean));
  // A nonlinear term that drives the plant is followed to 1e-6 of its peak.
  const integrated = run(`${circuit}\nmeasure m = at(integrator_s(y), t: 1)`);
  expect(integrated.diagnostics).toEqual([]);
  expect(Math.abs((integrated.values.m ?? 0) - mean)).toBeLessThan(1e-6 * Math.max(1, mean));
});

test.each([
  {
    rule: 'a comparison of a product is located',
    signal: 'sine(freq: 1) * sine(freq: 1) > 0.25',
    mean: 2 / 3,
    within: 1e-6,
  },
  { rule: 'a loop through a gain is solved', signal: 'filter_s(1 - 3 * y, b: [1], a: [1])', mean: 0.25, within: 1e-12 },
  {
    rule: 'a nonlinear loop is solved',
    signal: 'filter_s(cos(y), b: [1], a: [1])',
    mean: 0.7390851332151607,
    within: 1e-7,
  },
  {
    rule: 'a carrier can start part way through',
    signal: 'sawtooth(freq: 1, phase: 90) * (t < 0.5)',
    mean: 0.25,
    within: 1e-10,
  },
  { rule: 'a negative phase lags', signal: 'triangle(freq: 1, phase: -90) * (t < 0.25)', mean: 1 / 16, within: 1e-10 },
  { rule: 'a duty of 1 has no gaps', signal: 'square(freq: 10, duty: 1, delay: 0.2)', mean: 0.8, within: 1e-10 },
  { rule: 'a duty of 0 has no pulses', signal: 'square(freq: 10, duty: 0)', mean: 0, within: 1e-10 },
  { rule: 'reset wins in a latch', signal: 'sr_latch(t > 0.2, t > 0.5 && t < 0.6).q', mean: 0.7, within: 1e-10 },
  {
    rule: 'an edge sets a latch once',
    signal: 'sr_latch(t > 0.2, t > 0.5 && t < 0.6, trigger: edge).q',
    mean: 0.3,
    within: 1e-10,
  },
  // Both parts are 1 when the error turns at 0.5 s, so the output drops to 0 there and then stays at its lower limit.
  {
    rule: 'a PI does not wind up',
    signal: 'pi_s(step(time: 0.5, before: 1, after: -1), k: 1, ti: 0.1, low: 0, high: 1)',
    mean: 0.5,
    within: 1e-10,
  },
])('$rule', ({ signal, mean, within }) => {
  const { values, diagnostics } = run(`simulate(stop: 1)\ny = ${signal}\nmeasure m = mean(y)`);
  expect(diagnostics).toEqual([]);
  expect(Math.abs((values.m ?? 0) - mean)).toBeLessThan(within);
});

test('natural sampling puts the modulation, and none of its harmonics, in the pulses', () => {
  const { values } = run(`simulate(stop: 20m)
    pulses = 2 * (sine(amplitude: 0.8, freq: 50) > triangle(freq: 2050, low: -1, high: 1)) - 1
    measure first = mean(2 * pulses * sine(freq: 50))
    measure third = mean(2 * pulses * sine(freq: 150))`);
  expect(values.first).toBeCloseTo(0.8, 8);
  expect(values.third).toBeCloseTo(0, 8);
});

test('noise follows its seed', () => {
  const sampleOf = (seed: number) =>
    run(`simulate(stop: 1)\nmeasure m = at(noise(fs: 10, seed: ${seed}), t: 0.55)`).values.m;
  expect(sampleOf(3)).toBe(sampleOf(3));
  expect(sampleOf(3)).not.toBe(sampleOf(4));
});
