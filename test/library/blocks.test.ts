import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { expectSoundC, seeded } from '../control/bench.ts';
import { rowsOf } from '../support/simulate.ts';
import { SAMPLED, STATELESS } from './definitions.ts';
import { drive } from './drive.ts';

const COUNT = 199;
const random = seeded(4);
// Fourteen fraction bits, so that every format reads the same numbers. None is on a threshold.
const stimulus = Array.from({ length: 4 }, () =>
  Array.from({ length: COUNT }, () => (2 * Math.floor(random() * 2 ** 15) + 1) / 2 ** 14 - 2),
);
const feeds = stimulus.map((samples) => (n) => samples[n]);
const INPUTS = ['a', 'b', 'c', 'd'];
const HOLDS = INPUTS.map((name, k) => `${name} = zoh(x${k}, fs: 10k)\n`).join('');

function placed(call, outputs, name = 'X') {
  const probes = outputs ? outputs.split(' ').map((port) => `${name}.${port}`) : [name];
  return `${name} = ${call}\nprobe ${probes.join(', ')}\n`;
}

function worst(rows, wanted) {
  expect(rows.length).toBeGreaterThan(50);
  return Math.max(...rows.flatMap((row, n) => [wanted[n]].flat().map((value, k) => Math.abs(row[k] - value))));
}

const CASES = [
  ...STATELESS.map(([call, outputs, model]) => [call, outputs, () => model]),
  ...SAMPLED.map(([call, start]) => [call, '', start]),
];

// Values reach 7, where float steps by 5e-7. In IQ, π/180 cut to a count and multiplied by 60° is the worst: 60 counts.
describe.each([
  ['float', 3e-6],
  ['iq24', 60 * 2 ** -24],
  ['iq20', 60 * 2 ** -20],
])('in %s', (type, tolerance) => {
  test.each(CASES)('%s follows its definition', (call, outputs, start) => {
    const found = drive(HOLDS + placed(call, outputs), type, feeds, COUNT).outputs;
    const model = start();
    const rows = found[0].map((_, n) => found.map((samples) => samples[n]));
    expect(
      worst(
        rows,
        rows.map((_, n) => model(...stimulus.map((samples) => samples[n]))),
      ),
    ).toBeLessThan(tolerance);
  });

  test('the C of them all is sound, and equals the simulation', ({ skip }) => {
    const body = CASES.map(([call, outputs], k) => placed(call, outputs, `X${k}`)).join('');
    const { circuit, recording } = drive(HOLDS + body, type, feeds, COUNT);
    expectSoundC(circuit, recording, skip);
  });
});

test.each(STATELESS)('%s follows its definition on continuous signals', (call, outputs, model) => {
  const waves = INPUTS.map((name, k) => `${name} = sine(amplitude: 2, freq: ${70 + 61 * k}, phase: ${17 + 50 * k})\n`);
  const rows = rowsOf(`simulate(stop: 20m, step: 0.37m)\n${waves.join('')}probe a, b, c, d\n${placed(call, outputs)}`);
  // The rows are in double precision.
  expect(
    worst(
      rows.map((row) => row.slice(5)),
      rows.map((row) => model(...row.slice(1, 5))),
    ),
  ).toBeLessThan(1e-8);
});

test.each([
  ['both inputs are sampled', 'y = comparator(s, 2 * s)', true],
  ['one is sampled and one constant', 'y = comparator(s, 1)', true],
  ['it follows another such block', 'y = sr_latch(e, 0)\ne = comparator(s) * 2', true],
  ['it is given fs', 'y = comparator(t, 1, fs: 1k)', true],
  ['an A/D converter feeds it', 'target f28335\nA = adc(a0: t)\ny = comparator(A.d0, s - s)', true],
  ['one input is continuous', 'y = comparator(s, t)', false],
  ['it follows a continuous one', 'y = sr_latch(comparator(t), s)', false],
  ['its inputs are constant', 'y = comparator(2, 1)', false],
])('a block of either domain, when %s', (_, body, isSampled) => {
  const source = body.includes('f28335') ? 'samples([1], fs: 1k)' : 'zoh(t, fs: 1k)';
  const { circuit, diagnostics } = compile(`s = ${source}\n${body}`);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { behaviour, model } = circuit.design.instances.get('y').schema;
  expect([behaviour !== undefined, model === undefined]).toEqual([isSampled, isSampled]);
});

test.each([
  ['lookup(s, [0, 2, 1], [1, 2, 3])', 'must rise, but 1 is not above'],
  ['lookup(s, [0, 1], [1])', 'differ in length'],
  ['lookup(s, [-100, 100], [0, 1], type: iq24)', 'does not fit'],
  ['lookup2(s, s, [0, 1], [0, 1], [1, 2, 3])', 'one entry for each'],
  ['lookup2_index(s, s, 2, [1, 2, 3])', 'whole rows'],
  ['notch(s, freq: 500, bandwidth: 10)', 'half the sampling frequency'],
  ['pll3(s, s, s, nominal: 60)', 'fewer than 20 samples'],
])('%s is refused', (call, reason) => {
  const { diagnostics } = compile(`s = zoh(t, fs: 1k)\nX = ${call}`);
  expect(diagnostics.find(({ severity }) => severity === 'error')?.message).toContain(reason);
});
