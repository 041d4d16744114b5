import { expect, test } from 'vitest';
import { applyEdits } from '../../src/language/apply-edits.ts';
import { fitFormats } from '../../src/simulator/fit-formats.ts';
import { core, run } from '../support/simulate.ts';

const inIq24 = (body) => `target none(type: iq24)\nsimulate(stop: 9.5m)\nn = delay(n, fs: 1k) + 1\n${body}\nprobe y`;
const overflowsOf = ({ ranges }) =>
  ranges
    .filter((range) => range.firstOverflowSeconds !== undefined)
    .map((range) => [range.name, range.firstOverflowSeconds]);

function fitted(source) {
  const trials = fitFormats(source, {}, run(source).ranges, core);
  for (let step = trials.next(); ; step = trials.next()) if (step.done) return step.value;
}

test('a signal has its extremes, headroom and finest format', () => {
  const { ranges, diagnostics } = run(inIq24('y = 4 - 2 * n'));
  // 16 is three doublings short of 128, and IQ27 ends at 16, which leaves no margin.
  const row = { format: 'iq24', min: -16, max: 2, headroomBits: 3, fit: 'iq26' };
  expect(ranges.find(({ name, isInside }) => name === 'y' && !isInside)).toMatchObject(row);
  expect(ranges.find(({ name, isInside }) => name === 'y' && isInside)).toMatchObject({ max: 20 });
  expect(diagnostics).toEqual([]);
});

/** `n` is 1 at 0 ms, 2 at 1 ms, and so on; IQ24 ends just short of 128. */
test.each([
  ['a product', 'y = n * n * n', 'y', 5e-3, 1000],
  ['a sum', 'y = 124 + n', 'y', 3e-3, 134],
  ['an intermediate result', 'y = n * 30 / 100', 'y', 4e-3, 3],
  ['a quotient', 'y = n / 0.0625', 'y', 7e-3, 160],
  ['a function', 'y = exp(n)', 'y', 4e-3, Math.exp(10)],
  ['a sampled input', 'y = zoh(50k * t, fs: 1k)', 'y', 3e-3, 450],
  ["a block's input", 'y = zoh(n * 50)', 'y', 2e-3, 500],
  ['a conversion', 'w: iq8 = n * 100\ny = zoh(w)', 'y', 1e-3, 1000],
  ["a block's state", 'y = c_block(code: "static double s; s += 100; y1 = s / 1000;", fs: 1k)', 'y', 1e-3, 1],
  ['a global variable', 'global variable g = 0\nset g = n * 50\ny = zoh(g, fs: 500, type: iq8)', 'g.set', 2e-3, 450],
  ['a joined output', 'states M { default state A { output z = n * 50 } }\ny = M.z', 'M.A.z', 2e-3, 500],
  [
    'an output of two states',
    'states M {\ndefault state A {\noutput z = n * 50\ngoto B after 4m\n}\nstate B { output z = n * 100 }\n}\ny = M.z',
    'M.B.z',
    4e-3,
    1000,
  ],
  ['a composite element', 'y = limiter(n * 50, -1, 1)', 'y.in', 2e-3, 1],
])('overflow in %s is reported, and its fix ends it', (_, body, name, seconds, last) => {
  const source = inIq24(`${body}\nmeasure last = at(y, t: 9.4m)`);
  const result = run(source);
  expect(overflowsOf(result)).toContainEqual([name, expect.closeTo(seconds, 9)]);
  expect(result.diagnostics[0]).toMatchObject({ severity: 'warning', code: 'overflow' });

  const mended = run(applyEdits(source, fitted(source).fix.edits));
  expect(mended.diagnostics).toEqual([]);
  expect(mended.values.last / last).toBeCloseTo(1, 5);
});

test('the format that fits is found beyond the first wrap', () => {
  // The sum reaches 1000, and IQ21 ends at 1024: too near for the margin.
  const { ranges, fix } = fitted(inIq24('y = 0.5 * c_block(fs: 1k, code: "y1 += 100;")'));
  expect(ranges.find(({ name }) => name === 'y.c_block').fit).toBe('iq20');
  expect(fix.title).toBe('Use iq20 for y.c_block');
});

test.each([
  ['target none(type: iq24)', 'y = 1 / (n - 3)', 'divided by zero'],
  ['target none(type: int)', 'y = n * 1G', 'leaves int32'],
  ['target none', 'y = c_block(n, code: "int k = x1; y1 = k * 1000000000;")', 'leaves int32'],
])('on %s no format mends %s', (target, body, message) => {
  const source = inIq24(body).replace(/.*/, target);
  expect(run(source).diagnostics).toMatchObject([{ code: 'overflow', message: expect.stringContaining(message) }]);
  expect(fitted(source).fix).toBeUndefined();
});

test('a format that rounds a constant to nothing is no fix, and one that rounds it badly says so', () => {
  // The input needs IQ14, in which the taps are 0.4 and 8.192 counts.
  const fixFor = (tap) => fitted(inIq24(`y = fir(zoh(100k, type: iq12, fs: 1k), [${tap}])`)).fix;
  expect(fixFor('25u')).toBeUndefined();
  expect(fixFor('500u').title).toBe('Use iq14 for y (rounds a constant by over 1 %)');
});

test("a composite's overflow changes only the target's type", () => {
  const { ranges, fix } = fitted(inIq24('y = multiply(n * 10, n)'));
  expect([fix.title, ranges.find(({ name }) => name === 'y.out').fit]).toEqual(['Use iq20 for the target', 'iq20']);
});

test('a format may be given to a global param, in the circuit or in a parameter file', () => {
  const source = inIq24('include "p.txt"\nglobal param B: iq10 = 2000\ny = A * n + B\nmeasure last = max(y)');
  const { values, diagnostics } = run(source, { files: { 'p.txt': '(global_Iq12) A = 1000' } });
  expect([values.last, diagnostics]).toEqual([12000, []]);
});
