import { expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { controlModuleBytes } from '../../src/codegen/wasm/index.ts';
import { codesOf, errorsOf, expectSoundC, lower, run } from './bench.ts';

const ratesOf = (source) => lower(source).control.tasks.map(({ rateHz }) => rateHz);

test.each([
  ['flows with the signals', 'a = zoh(t, fs: 1k)\nb = delay(2 * a)\nprobe b', [1000]],
  ['flows back from a reader', 'n = delay(n + 1)\ny = integrator_z(n, fs: 2k)\nprobe y', [2000]],
  ['flows back through a hold as a last resort', 'y = zoh(delay(t), fs: 3k)\nprobe y', [3000]],
  ['is one rate however it is spelt', 'y = zoh(t, fs: 1 / 30u) + zoh(t, fs: 100k / 3)\nprobe y', [33333.3333333]],
  ['changes at a hold, and the fastest is first', 'a = zoh(t, fs: 1k)\nb = zoh(a, fs: 5k)\nprobe b', [5000, 1000]],
  [
    'enters states through a hold if nothing else decides',
    'a = zoh(t, fs: 1k)\nstates M { default state A { output y = delay(y) + zoh(a) } }\nprobe M.y',
    [1000],
  ],
])('a rate %s', (_, source, rates) => {
  expect(ratesOf(source)).toEqual(rates);
});

const TWO = 'a = zoh(t, fs: 1k)\nb = zoh(t, fs: 5k)\n';

test.each([
  [`${TWO}c = a + b`, 'rate-mismatch', '`b` (5 kHz) and `a` (1 kHz) meet in `c` without a hold.', 'zoh(a, fs: 5000)'],
  [`${TWO}c = zoh(a + b, fs: 1k)`, 'rate-mismatch', '`a` (1 kHz) and `b` (5 kHz) meet in `c` without a hold.', 'zoh(b'],
  [`${TWO}c = delay(a, fs: 5k)`, 'rate-mismatch', '`a` (1 kHz) enters `c` (5 kHz) without a hold.', 'zoh(a'],
  [
    'a = zoh(t, fs: 3k)\nc = delay(a, fs: 3000.0001)',
    'rate-mismatch',
    '`a` (3000 Hz) enters `c` (3000.0001 Hz) without a hold.',
    'one `param`',
  ],
  ['c = delay(t)\nd = delay(c)', 'rate-unknown', 'Nothing decides the sampling rate of `c`.', 'fs:'],
  [
    'e = 1 - y\ny = integrator_z(e, fs: 1k)',
    'algebraic-loop',
    '`e` depends on its own present value: e → y → e.',
    'delay(y)',
  ],
  ['y = zoh(y + 1, fs: 1k)', 'algebraic-loop', '`y` depends on its own present value: y → y.', 'delay(y)'],
  ['y = filter_z(1 - y, b: [1, 1], fs: 1k)', 'algebraic-loop', '`y` depends on its own present value: y → y.', 'delay'],
  [
    'target none(type: iq24)\ny = 200 * zoh(t, fs: 1k)',
    'constant-overflow',
    'The constant 200 in `y` does not fit IQ24, which spans -128 to 128.',
    'iq23',
  ],
])('%j is an error', (source, code, message, hint) => {
  expect(errorsOf(lower(source))).toMatchObject([{ code, message, hint: expect.stringContaining(hint) }]);
});

test.for([
  ['a delay', 'y = delay(y, initial: 1, fs: 1) * 2', [2, 4, 8]],
  ['forward Euler', 'y = integrator_z(1 - y, method: forward_euler, fs: 2)', [0, 0.5, 0.75]],
  ['a filter with b0 = 0', 'y = filter_z(1 - y, b: [0, 0.5], fs: 1)', [0, 0.5, 0.25]],
  ['two delays', 'x = delay(y, initial: 1, fs: 1)\ny = delay(x)', [0, 1, 0]],
])('feedback through %s is no loop', ([, source, expected], { skip }) => {
  const circuit = lower(`${source}\nprobe y`);
  const { values, recording } = run(circuit, 3);
  expect(values.y).toEqual(expected);
  expectSoundC(circuit, recording, skip);
});

test.each(['float', 'iq20'])('expressions in %s', (type) => {
  const formulas = {
    a: 'x * (1 / 2)',
    b: '(x > 1) / 2',
    c: 'x > 0 ? -x : !x',
    d: 'x % 2 + (x & 1)',
    e: 'n / 2000',
    f: 'n > x',
  };
  const lines = Object.entries(formulas).map(([name, formula]) => `${name} = ${formula}\nprobe ${name}`);
  const head = `target none(type: ${type})\nx = samples(values: [0, 3], fs: 1)\nn = samples(values: [-5000, 5000], type: int)`;
  expect(run(lower([head, ...lines].join('\n')), 2).values).toEqual({
    a: [0, 1.5],
    b: [0, 0.5],
    c: [1, -3],
    d: [0, 2],
    e: [-2.5, 2.5],
    f: [0, 1],
  });
});

test('where formats meet, the wider range wins', () => {
  const source = 'target none(type: iq24)\ny = zoh(1000, fs: 1, type: iq15) + zoh(0.5)\nprobe y';
  expect(run(lower(source), 1).values.y).toEqual([1000.5]);
});

test.for(['none', 'f28335'])(
  'on %s a slow task sees the fast one at once, and the reverse a sample later',
  (id, { skip }) => {
    const circuit = lower(
      `target ${id}\nfast = delay(fast, fs: 2k) + 1\nslow = zoh(fast, fs: 1k)\nback = zoh(slow, fs: 2k)\nprobe slow, back`,
    );
    const { values, recording } = run(circuit, 6);
    expect(values).toEqual({ slow: [1, 3, 5], back: [0, 1, 1, 3, 3, 5] });
    expectSoundC(circuit, recording, skip);
  },
);

test('the plant reads the largest sampled parts of a mixed expression, and a block taps it whole', () => {
  const circuit = lower('a = zoh(t, fs: 1k)\nmixed = 2 * a + t\nb = zoh(mixed, fs: 1k)\nprobe b');
  const { outputs, tasks } = circuit.control.boundary;
  expect([...outputs.keys()]).toContain(circuit.design.signals.get('mixed').value.left);
  expect(tasks[0].taps.map(({ signal }) => signal.kind)).toEqual(['time', 'named']);
  expect(codesOf(circuit)).toEqual(['mixed-sampling']);
});

test('without sampled control there is no module', () => {
  expect(controlModuleBytes(lower('x = 2 * t\nprobe x').control)).toBeUndefined();
});

test('a chain of 2,000 blocks, written backwards, compiles and runs', () => {
  const link = (k) => (k % 2 ? `x${k} = x${k - 1} + c${k}` : `x${k} = zoh(x${k - 1})`);
  const lines = Array.from({ length: 4000 }, (_, k) => `${link(k + 1)}\nc${k + 1} = c${k} * 1`).reverse();
  const circuit = lower(`${lines.join('\n')}\nc0 = 1\nx0 = zoh(t, fs: 1k)\nprobe x4000`);
  expect(run(circuit, 1).values.x4000).toEqual([2000]);
  expect(generate(circuit).files).toHaveLength(2);
});
