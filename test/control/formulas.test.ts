import { expect, test } from 'vitest';
import { run as simulate } from '../support/simulate.ts';
import { codesOf, expectSoundC, lower, run } from './bench.ts';

/** Both inputs are beyond IQ24, and `big` is the first integer that a float cannot hold. */
const INTEGERS = 'n = samples([100001], fs: 1k, type: int)\nbig = samples([16777217], fs: 1k, type: int)';
const WHOLE_RESULTS = [
  ['int = n * 1001', 100101001],
  ['int = abs(-n) * 1001 - big', 83323784],
  ['int = -big / 1', -16777217],
  ['int = (n - 2 * n) / 3', -33333],
  ['int = n > 0 ? 16777219 : 2000', 16777219],
  ['int = n * 1001 % 1000', 1],
  ['int = n * 1001 & 7', 1],
  ['int = (-n & 0xFFFF0000) >> 16', 0xfffe],
  ['int = zoh(big * 3, type: int)', 50331651],
];

test.for(['float', 'iq24'])('integers are exact on their way to an integer, on a target in %s', (type, { skip }) => {
  const lines = WHOLE_RESULTS.map(([text], index) => `y${index}: ${text}\nprobe y${index}`);
  const circuit = lower([`target none(type: ${type})`, INTEGERS, ...lines].join('\n'));
  const { values, recording } = run(circuit, 1);
  expect(WHOLE_RESULTS.map((_, index) => values[`y${index}`][0])).toEqual(WHOLE_RESULTS.map(([, value]) => value));
  expectSoundC(circuit, recording, skip);
});

test.each([
  ['y = n * n', Math.fround(100001 ** 2)],
  ['y: int = n / 2 * 2', 100001],
  ['y: int = n * n > 1e10', 1],
])('on their way to a real they are real: %s', (line, value) => {
  expect(run(lower(`${INTEGERS}\n${line}\nprobe y`), 1).values.y).toEqual([value]);
});

test.each([
  ['0xFFFF0000 >> 16', 0xffff],
  ['0xFFFFFFFF & 0x80000000', 2 ** 31],
  ['-256 >> 4', -16],
  ['~0xFF', -256],
])('the constant %s is %d, as in C', (text, value) => {
  expect(simulate(`simulate(stop: 1)\nmeasure y = max(${text})`).values.y).toBe(value);
});

test.each(['1 << 32', '1 << -1', '1e10 | 0'])('%s has no value in 32 bits', (text) => {
  expect(codesOf(lower(`param y = ${text}`))).toEqual(['not-finite']);
});

const inIq24 = (body) => `target none(type: iq24)\nsimulate(stop: 1m)\n${body}\nmeasure last = max(y)`;

test.each([
  'k: iq16 = Kp * 100\ny = zoh(k, fs: 1k, type: iq16)',
  'y = dmc_pi(1, 0, kp: Kp * 100, max_output: 1000, fs: 1k, type: iq16)',
])('an expression of a global param takes the format of its reader: %j', (body) => {
  const { values, diagnostics } = simulate(inIq24(`global param Kp = 2\n${body}`));
  expect([values.last, diagnostics]).toEqual([200, []]);
});

test.each([
  'y = dmc_pi(100, -100, fs: 1k)',
  'y = c_block(100, fs: 1k, code: "y1 = 2 * x1;")',
  'y = c_block(fs: 1k, code: "y1 = 150000000 * 60 > 0;")',
])('constants that overflow together are reported: %j', (body) => {
  expect(codesOf(simulate(inIq24(body)))).toEqual(['overflow']);
});

test('a constant does not wrap on its way to a finer format', () => {
  expect(codesOf(lower(inIq24('k: iq16 = 300\ny = zoh(k, fs: 1k)')))).toEqual(['constant-overflow']);
});

test.each(['pll3(0, 0, 0', 'sogi_pll(0'])('%s, …) with no input stays at a nominal that is a global param', (call) => {
  const circuit = lower(`target none(type: iq24)\nglobal param F = 50\nP = ${call}, nominal: F, fs: 2k)\nprobe P.freq`);
  expect(run(circuit, 1).values['P.freq']).toEqual([50]);
});

test('a gain that lands on a reset input is reported', () => {
  expect(codesOf(lower('probe dmc_pi(1, 0, 0.4, 0.01, fs: 1k)'))).toEqual(['block-rule']);
  expect(codesOf(lower('probe dmc_pi(1, 0, 0, 0.4, fs: 1k), dmc_pi(1, 0, rst: 1, fs: 1k)'))).toEqual([]);
});

test('a constant of type int is cut for a measure too', () => {
  expect(simulate('simulate(stop: 1)\nn: int = -20k / 60\nmeasure y = max(n)').values.y).toBe(-333);
});

test.each([
  ['float', 'Kp * 5', 3],
  ['float', '-named', -350],
  ['float', 'N / 2', 3],
  // The nearest float to 0.7 gives a product that rounds to 7, whereas IQ24 cuts 0.7 short.
  ['float', 'Kp * 10', 7],
  ['iq24', 'Kp * 10', 6],
])('in %s, probes and the control agree that the int of %s is %i', (type, text, expected) => {
  const { values, diagnostics } = simulate(`target none(type: ${type})\nsimulate(stop: 1m)
global param Kp = 0.7\nglobal param N: int = 7\nnamed = 350.5\nn: int = ${text}
measure probed = max(n)\nmeasure sampled = max(zoh(n, fs: 1k))`);
  expect([values, diagnostics]).toEqual([{ probed: expected, sampled: expected }, []]);
});

test.each([
  'probe dmc_phase_volt(1, 0, 0, 3, out_of_phase: G, fs: 1k).va',
  'states M(fs: G) { default state A { output y = 1 } }\nprobe M.y',
])('a global param is reported as built into %j', (body) => {
  expect(codesOf(lower(`global param G = 1\n${body}`))).toEqual(['not-tunable']);
});
