import { expect, test } from 'vitest';
import { expectSoundC, lower, run } from '../control/bench.ts';

/** Each block's value at the last of 300 samples, at 1 kHz. */
const BLOCKS = [
  ['lookup(u, [0, 30k], [0, 60k])', 2002],
  ['lookup2(u, u, [0, 4004], [0, 2002], [0, 800, 400, 1200])', 500],
  ['moving_average(u, 256)', 1001],
  ['sine_z(10k, 1, fs: 1k)', 10_000 * Math.sin(2 * Math.PI * 0.299)],
  ['integrator_z(u - 1, method: backward_euler)', 300],
];

test.for([
  ['int', 1],
  ['iq4', 1 / 16],
])('in %s, blocks are right to one count', ([type, count], { skip }) => {
  const lines = BLOCKS.map(([call], index) => `y${index} = ${call}\nprobe y${index}`);
  const circuit = lower([`target none(type: ${type})`, 'u = samples([1001], fs: 1k)', ...lines].join('\n'));
  const { values, recording } = run(circuit, 300);
  const wrong = BLOCKS.filter(([, value], index) => !(Math.abs(values[`y${index}`][299] - value) <= count));
  expect([wrong, circuit.diagnostics]).toEqual([[], []]);
  expectSoundC(circuit, recording, skip);
});
