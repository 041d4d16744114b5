import { describe, expect, test } from 'vitest';
import { BUILTINS } from '../../src/compiler/arithmetic/functions.ts';
import { KERNEL_NAMES, kernelNamed } from '../../src/compiler/kernels/index.ts';
import { block, cOf, expectSoundC, lower, run, seeded } from './bench.ts';

const TURN = 2 * Math.PI;
const unary = (names) => Object.fromEntries(names.split(' ').map((name) => [`${name}(x)`, Math[name]]));
const REFERENCES = {
  ...unary('sqrt sin cos tan asin acos atan sinh cosh tanh exp log log2 log10 abs sign floor ceil trunc'),
  'round(x)': (x) => Math.sign(x) * Math.round(Math.abs(x)),
  'atan2(x, y)': Math.atan2,
  'pow(x, y)': Math.pow,
  'hypot(x, y)': Math.hypot,
  'min(x, y)': Math.min,
  'max(x, y)': Math.max,
  'fmod(x, y)': (x, y) => x % y,
  'sin_turns(x)': (x) => Math.sin(TURN * (x % 1)),
  'cos_turns(x)': (x) => Math.cos(TURN * (x % 1)),
  'atan2_turns(x, y)': (y, x) => Math.atan2(y, x) / TURN + (y < 0 ? 1 : 0),
  'clamp(x, -1, y)': (x, y) => Math.max(Math.min(x, y), -1),
  'half(x)': (x) => x / 2,
  'ratio(x, y)': (x, y) => x / y,
};
const CALLS = Object.keys(REFERENCES);
/** Each has an operand that IQ24 could not hold. */
const SCALINGS = [
  ['scaled(x, 300.25)', (x) => 300.25 * x],
  ['scale_integer(256, x)', (x, type) => (type === 'float' ? Math.trunc : Math.floor)(256 * x)],
  ['fraction(x, 0.75)', (x) => x / 0.75],
  ['scale_phase(0xC0000000u, x)', (x) => 0.75 * x],
];

/** One block that calls every function, on `count` pairs of arguments. */
function evaluate(type, pairs) {
  const step = CALLS.map((call, index) => `r${index} = ${call};`).join('\n');
  const all = block('all', 'x y', CALLS.map((_, index) => `r${index}`).join(' '), { step });
  const probes = CALLS.map((_, index) => `F.r${index}`).join(', ');
  const circuit = lower(`target none(type: ${type})\nF = all(t, 2 * t, fs: 1k)\nprobe ${probes}`, all);
  const result = run(circuit, pairs.length, (name, sample) => pairs[sample][name === 't' ? 0 : 1]);
  return { circuit, ...result, of: (call) => result.values[`F.r${CALLS.indexOf(call)}`] };
}

function randomPairs(count, draw) {
  const random = seeded(1);
  return Array.from({ length: count }, () => [draw(random), draw(random)]);
}

test('every kernel lowers, and every function is tested here', () => {
  for (const name of KERNEL_NAMES) expect(kernelNamed(name).name).toBe(name);
  const tested = [...CALLS, ...SCALINGS.map(([call]) => call)];
  expect(BUILTINS.filter((name) => !tested.some((call) => call.startsWith(`${name}(`)))).toEqual([]);
});

describe.each(['float', 'iq24'])('in %s', (type) => {
  test.for(SCALINGS)('%s is the product, to its last place', ([call, product], { skip }) => {
    const scaling = block('scaling', 'x', 'y', { step: `y = ${call};` });
    const circuit = lower(`target none(type: ${type})\ny = scaling(t, fs: 1k)\nprobe y`, scaling);
    // Whole steps of IQ24, which a float holds exactly too.
    const inputs = randomPairs(200, (random) => Math.round((random() - 0.5) * 2 ** 23) / 2 ** 24).map(([x]) => x);
    const { values, recording } = run(circuit, inputs.length, (_, sample) => inputs[sample]);
    inputs.forEach((x, sample) => {
      const lastPlace = type === 'float' ? 2 ** -22 * Math.abs(product(x, type)) : 2 ** -23;
      expect(Math.abs(values.y[sample] - product(x, type))).toBeLessThanOrEqual(lastPlace);
    });
    expectSoundC(circuit, recording, skip);
  });
});

describe('float', () => {
  const spread = (octaves) => (random) => Math.fround((random() < 0.5 ? -1 : 1) * 2 ** (octaves * (2 * random() - 1)));
  const whole = Array.from({ length: 60 }, (_, index) => [(index - 20) ** 2 * Math.sign(index - 20), (index % 9) - 3]);
  const pairs = [...randomPairs(6000, spread(6)), ...randomPairs(3000, spread(125)), ...whole];
  const edges = [0, -0, 1, -1, 0.5, 1e-45, 3.4e38, -3.4e38, Infinity, -Infinity, NaN];
  const edgePairs = edges.flatMap((x) => edges.map((y) => [x, y]));
  const result = evaluate('float', [...pairs, ...edgePairs]);

  // In units of 2^-23 of the result, or of 1 for a periodic function, whose zeros no float hits exactly.
  const isPeriodic = (call) => /^(sin|cos|tan)(_turns)?\(/.test(call);
  const isExact = (call) => /^(sqrt|abs|sign|floor|ceil|trunc|round|min|max|fmod|clamp|half|ratio)\(/.test(call);
  function allowance(call, expected) {
    if (isExact(call)) return 0;
    if (call === 'tan(x)') return 2 * (1 + expected ** 2);
    if (isPeriodic(call)) return 1;
    // The rounding of y ln x grows with it, and a whole power rounds at each product.
    return Math.abs(expected) * (call === 'pow(x, y)' ? 16 + 2 * Math.abs(Math.log(Math.abs(expected))) : 3);
  }

  function isClose(call, expected, found) {
    if (Number.isNaN(expected)) return Number.isNaN(found);
    if (Math.abs(expected) > 1e38) return found * Math.sign(expected) > 0.99e38;
    if (Math.abs(expected) < 1e-37) return Math.abs(found) < (isPeriodic(call) ? 1e-7 : 2e-37);
    return Math.abs(found - (isExact(call) ? Math.fround(expected) : expected)) <= allowance(call, expected) * 2 ** -23;
  }

  test.each(CALLS)('%s follows Math', (call) => {
    pairs.forEach(([x, y], index) => {
      const [expected, found] = [REFERENCES[call](x, y), result.of(call)[index]];
      if (!isClose(call, expected, found)) expect.fail(`${x}, ${y}: ${found} for ${expected}`);
    });
  });

  test('the C gives the same bits, for infinities and NaN too', ({ skip }) => {
    expectSoundC(result.circuit, result.recording, skip);
  });
});

describe.each([1, 15, 24, 30])('IQ%i', (bits) => {
  const step = 2 ** -bits;
  const [lowest, highest] = [-(2 ** 31) * step, (2 ** 31 - 1) * step];
  const draw = (random) => (Math.floor((2 * random() - 1) * 2 ** (31 * random() ** 0.3)) | 0) * step;
  const edges = [0, step, -step, 1, -1, lowest, highest];
  const pairs = [...randomPairs(4000, draw), ...edges.flatMap((x) => edges.map((y) => [x, y]))];
  const result = evaluate(`iq${bits}`, pairs);

  // Half a count of rounding, and the error of working in Q30.
  function allowance(call, expected, y) {
    const size = Math.max(1, Math.abs(expected));
    if (/^(sqrt|ratio|hypot|half)\(/.test(call)) return step / 2;
    if (/^(abs|sign|floor|ceil|trunc|round|min|max|fmod|clamp)\(/.test(call)) return 0;
    const growth = call === 'tan(x)' ? size ** 2 : call === 'pow(x, y)' ? size * (1 + Math.abs(y)) : size;
    return step / 2 + growth * 2 ** -26;
  }

  test.each(CALLS)('%s follows Math where the result fits', (call) => {
    pairs.forEach(([x, y], index) => {
      const [expected, found] = [REFERENCES[call](x, y), result.of(call)[index]];
      if (!(expected > lowest && expected < highest) || (call === 'pow(x, y)' && x === lowest)) return;
      if (!(Math.abs(found - expected) <= allowance(call, expected, y)))
        expect.fail(`${x}, ${y}: ${found} for ${expected}`);
    });
  });

  test('division and growth saturate, and a zero divisor gives the largest value', () => {
    const at = (call, x, y) => result.of(call)[pairs.findIndex(([a, b]) => a === x && b === y)];
    expect([at('ratio(x, y)', -1, 0), at('ratio(x, y)', lowest, step)]).toEqual([highest, lowest]);
    expect([at('exp(x)', highest, 0), at('sinh(x)', lowest, 0)]).toEqual([highest, lowest]);
  });

  test('the C has no floating point, and gives the same bits', ({ skip }) => {
    expect(cOf(result.circuit).replace(/\/\*.*?\*\//gs, '')).not.toMatch(/float|double|\d\.\d/);
    expectSoundC(result.circuit, result.recording, skip);
  });
});
