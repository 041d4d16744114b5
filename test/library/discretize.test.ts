import { describe, expect, test } from 'vitest';
import { offerConversions } from '../../src/compiler/discretize/offers.ts';
import { applyEdits, compile, discretize, generate } from '../../src/index.ts';
import { allExamples } from '../support/examples.ts';
import { expectToPass } from '../support/simulate.ts';
import { distance, FS, gainAt, ratioAt, S_AT } from './drive.ts';

const w = 2 * Math.PI * 300;
const convert = (source, options = {}) => discretize(source, { fs: 20_000, method: 'backward_euler', ...options });
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

describe.each(['backward_euler', 'bilinear'])('by %s', (method) => {
  test.each([
    ['pi_s(x0, 0.5, 2m)', [1e-3, 0.5], [2e-3, 0]],
    ['100 * integrator_s(x0, 0.001, -1, 1)', [100], [1, 0]],
    ['filter1_s(x0, 300, gain: 2)', [2 * w], [1, w]],
    ['filter1_s(x0, 300, highpass)', [1, 0], [1, w]],
    ['filter2_s(x0, 300, 0.3, lowpass, 2)', [2 * w * w], [1, 0.6 * w, w * w]],
    ['filter2_s(x0, 300, 0.3, highpass)', [1, 0, 0], [1, 0.6 * w, w * w]],
    ['filter2_s(x0, 300, 0.3, bandpass)', [0.6 * w, 0], [1, 0.6 * w, w * w]],
    ['filter2_s(x0, 300, 0.3, bandstop)', [1, 0, w * w], [1, 0.6 * w, w * w]],
    ['filter_s(x0, [4m, 1], [0, 1m, 1])', [4e-3, 1], [1e-3, 1]],
    ['filter_s(x0, a: [1e-11, 1e-7, 0.4m, 1], b: [0.2m, 1])', [2e-4, 1], [1e-11, 1e-7, 4e-4, 1]],
    ['filter_s(x0, [3], [2])', [3], [2]],
  ])('%s has the response of its formula in s', (call, b, a) => {
    const { source } = convert(`x0 = t\nprobe ${call}`, { fs: FS, method });
    for (const hz of [30, 300, 4000]) {
      const gain = gainAt(source.replace('x0 = t\n', ''), 'float', hz, 2000);
      // Float's rounding, which the direct form magnifies up to a hundred times.
      expect(distance(gain, ratioAt(b, a, S_AT[method](hz)))).toBeLessThan(2e-5);
    }
  });
});

const TAIL = 'method: backward_euler, fs: 20k';

test.each([
  [
    'keeps comments, line breaks and params',
    'param K = 2\nu = PI_S(t, // error\n  k: (K), /* gain */ ti: 1m, // slow\n) // end\n',
    `param K = 2\nu = pi_z(t, // error\n  k: (K), /* gain */ ti: 1m, ${TAIL}, // slow\n) // end\n`,
  ],
  [
    'gives keys to arguments that move',
    'y = integrator_s(t, 1, 0)',
    `y = integrator_z(t, initial: 1, low: 0, ${TAIL})`,
  ],
  [
    'converts nested blocks',
    'y = 2 * integrator_s(filter1_s(t, 5))',
    `y = 2 * integrator_z(filter1_z(t, 5, ${TAIL}), ${TAIL})`,
  ],
  [
    'holds a continuous operand that meets a sampled one',
    'a = integrator_s(t)\ne = a - 2 * t\nb = integrator_s(e + t)',
    `a = integrator_z(t, ${TAIL})\ne = a - zoh(2 * t, fs: 20k)\nb = integrator_z(e + zoh(t, fs: 20k), ${TAIL})`,
  ],
  [
    'converts a subcircuit once',
    'subcircuit S(input x) {\n  output y = integrator_s(x)\n}\nA = S(t)\nB = S(A)',
    `subcircuit S(input x) {\n  output y = integrator_z(x, ${TAIL})\n}\nA = S(t)\nB = S(A)`,
  ],
  [
    'keeps the lists in s as comments',
    'y = filter_s(t, [1 /* dc */], [50u, 1])',
    'y = filter_z(t, [0.5] /* in s: [1 /* dc * /] */, [1, -0.5] /* in s: [50u, 1] */, fs: 20k)',
  ],
])('the edit %s', (_, before, after) => {
  expect(convert(before).source).toBe(after);
  expect(codesOf(compile(after))).toEqual([]);
});

test('it converts only the blocks that are named, at the rate of a param', () => {
  const { source } = convert('param f = 5k\na = filter1_s(t, 9)\nb = integrator_s(a)', { fs: 'f', blocks: ['b'] });
  expect(source).toBe('param f = 5k\na = filter1_s(t, 9)\nb = integrator_z(a, method: backward_euler, fs: f)');
});

test.each([
  ['y = t', {}, 'not-convertible'],
  ['y = integrator_s(t)', { blocks: ['z'] }, 'not-convertible'],
  ['y = integrator_s(t)', { fs: 'f' }, 'unknown-param'],
  ['y = integrator_s(t)', { fs: 0 }, 'out-of-range'],
  ['y = integrator_s(x)', {}, 'unknown-name'],
  ['y = filter_s(t, [1], [1, -20k])', {}, 'not-convertible'],
  ['subcircuit S(param p) {\n  output y = filter_s(t, [1], [p, 1])\n}\nA = S(1)\nB = S(2)', {}, 'not-convertible'],
])('%j with %j is refused', (source, options, code) => {
  const result = convert(source, options);
  expect([result.source, ...codesOf(result)]).toEqual([undefined, code]);
});

test('it warns of coefficients that float cannot hold', () => {
  // A triple pole at 10 rad/s leaves the denominator 1e-10 at DC, and float rounds each coefficient by 1e-7.
  expect(codesOf(convert('y = filter_s(t, [1], [1m, 30m, 0.3, 1])'))).toContain('sensitive-coefficients');
});

test("asking for C offers the conversion, after which the guide's loop gives C and still settles", () => {
  const { source } = allExamples().find(({ name }) => name.startsWith('guide/discretize'));
  const { circuit } = compile(source);
  const [{ code, hint, fixes }] = offerConversions(generate(circuit).diagnostics, source, circuit);
  expect([code, hint]).toEqual(['continuous-block', expect.stringContaining('discretize FILE --block u')]);
  expect(fixes.map(({ title }) => title)).toEqual(['Convert at 20 kHz, backward Euler', 'Convert at 20 kHz, bilinear']);
  for (const { edits } of fixes)
    expect(generate(expectToPass(applyEdits(source, edits)).circuit).diagnostics).toEqual([]);
});

test("a subcircuit's own `fs` does not become the rate", () => {
  const circuit = (inner, outer) =>
    `param fs = 20k\nsubcircuit S(input x, param fs = 300) { output y = ${inner} }\nz = ${outer}\nprobe S(t)`;
  expect(convert(circuit('filter1_s(x, fs)', 'integrator_s(t)'), { fs: 'fs' }).source).toBe(
    circuit(`filter1_z(x, fs, ${TAIL})`, 'integrator_z(t, method: backward_euler, fs: fs)'),
  );
});
