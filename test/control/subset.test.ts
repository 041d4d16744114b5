import { expect, test } from 'vitest';
import { checkBehaviour } from '../../src/compiler/control/check-behaviour.ts';
import { block, codesOf, expectSoundC, lower, run } from './bench.ts';

/** Each body sees the integer `n` = 0, 1, 2, 3 and sets the integer `y`. Expected values follow from the C standard. */
const INTEGER_RULES = [
  ['division cuts toward zero', 'y = (n - 7) / 2 * 10 + (n - 7) % 2;', [-31, -30, -21, -20]],
  ['signed overflow wraps', 'y = 2147483646 + n;', [2147483646, 2147483647, -2147483648, -2147483647]],
  ['the least integer over -1 wraps', 'int least = -2147483648; y = least / (2 * n - 1) < 0;', [1, 1, 1, 1]],
  [
    'a store to 16 bits wraps',
    'int16_t s = 32766; s += n; uint16_t u = 1; u -= n; y = s + u;',
    [32767, 32767, 32767, 32767],
  ],
  ['16 bits promote to 32', 'uint16_t u = 300 * n; y = u * u;', [0, 90000, 360000, 810000]],
  ['unsigned wins a comparison', 'y = n - 2 < 1u;', [0, 0, 1, 0]],
  ['a literal shifts in 32 bits', 'y = (1 << n + 18) + ((n > 1) << 16);', [262144, 524288, 1114112, 2162688]],
  ['chosen literals add in 32 bits', 'y = (n ? 30000 : 0x8000) + 30000;', [62768, 60000, 60000, 60000]],
  ['shifts keep the sign only of signed values', 'y = (-8 >> n) + (0x80000000 >> 28 + n);', [0, 0, 0, 0]],
  ['bitwise operators bind as in C', 'y = n & 1 | ~n & 2 ^ 4;', [6, 7, 4, 5]],
  ['a mask may settle a comparison', 'y = ((n | 2) != 0) + 2 * ((n & 2) == 1) + 4 * ((n | 2) == 3);', [1, 5, 1, 5]],
  ['octal and hexadecimal', 'y = 010 * n + 0x1FUL;', [31, 39, 47, 55]],
  ['a cast cuts toward zero', 'y = (int)(1.75 - n);', [1, 0, 0, -1]],
  ['an integer meets a fraction unrounded', 'y = (n * 1000 > 1999.5) + 2 * (n == 1.5);', [0, 0, 1, 1]],
  ['a static keeps its value', 'static int total = 10; total += n; y = total;', [10, 11, 13, 16]],
  ['an unset output keeps its value', 'if (n == 1) y = 7;', [0, 7, 7, 7]],
  ['a local starts at zero in each sample', 'int a[2], b; a[n & 1] += 1; b++; y = a[0] + b;', [2, 1, 2, 1]],
  ['postfix gives the old value', 'int a[3] = {5, 6, 7}, i = n & 1; y = 10 * a[i++]; y += a[i];', [56, 67, 56, 67]],
  ['assignments chain', 'int a, b; a = b = n + 1; y = a * b;', [1, 4, 9, 16]],
  [
    '&& and || skip side effects',
    'int k = 0; if (n > 1 && ++k) k += 10; if (n & 1 || k++) k += 100; y = k;',
    [1, 100, 112, 111],
  ],
  ['?: runs one side', 'int a = 0, b = 0; y = n & 1 ? ++a : --b; y += 10 * a + 100 * b;', [-101, 11, -101, 11]],
  ['a settled ?: still converts', 'y = (1 ? n : 0.5) / 2 > 0;', [0, 1, 1, 1]],
  ['else binds to the nearer if', 'y = 0; if (n > 0) if (n > 2) y = 1; else y = 2;', [0, 2, 2, 1]],
  [
    'cases fall through',
    'y = 0; switch (n) { case 0: y++; default: y += 10; break; case 2: case 3: y = n; }',
    [11, 10, 2, 3],
  ],
  ['a case may leave early', 'switch (n) { case 1: if (n) break; y = 9; break; default: y = n + 5; }', [5, 5, 7, 8]],
  [
    'a settled switch may leave early',
    'y = 1; switch (2) { case 1: y = 5; case 2: if (n) break; y = 3; }',
    [3, 1, 1, 1],
  ],
  [
    'continue passes through a switch',
    'y = 0; for (int k = 0; k < 6; k++) { switch (k - n) { case 1: continue; } y += k; }',
    [14, 13, 12, 11],
  ],
  [
    'break leaves the inner loop',
    'y = 0; for (int i = 0; i < 5; i++) for (int j = 0; ; j++) { if (j == n) break; y++; }',
    [0, 5, 10, 15],
  ],
  ['a short loop counts down', 'y = 0; for (int k = 3; k >= 1; k--) y = 10 * y + k + n;', [321, 432, 543, 654]],
  ['a body may move the counter', 'y = 0; for (int k = 0; k < 4; k++) { k += n; y++; }', [4, 2, 2, 1]],
  ['while tests first', 'int k = n; y = 0; while (k--) y += 2;', [0, 2, 4, 6]],
  ['do tests last, also after continue', 'int k = n; y = 0; do { y++; continue; } while (--k > 0);', [1, 1, 2, 3]],
  ['commas in a for', 'int i, j; for (i = 0, j = n; i < j; i++, j--) ; y = i;', [0, 1, 1, 2]],
  ['an inner name hides an outer', 'int a = 1; { int a = n; y = a; } y += a;', [1, 2, 3, 4]],
  ['a constant table', 'static const short primes[] = {2, 3, 5, 7,}; y = primes[n] * length(primes);', [8, 12, 20, 28]],
  ['math.h spellings', 'double x = n; y = fabsf(1 - x) + fmax(x, 2) + pow(x, 2) + 0.5; // done', [3, 3, 7, 14]],
];

function integerCircuit(type, bodies) {
  const blocks = bodies.map((step, index) => block(`b${index}`, 'n', 'y', { step, types: { n: 'int', y: 'int' } }));
  const lines = blocks.map(({ id }, index) => `y${index} = ${id}(n)\nprobe y${index}`);
  return lower(`target none(type: ${type})\nn = zoh(t, fs: 1k, type: int)\n${lines.join('\n')}`, ...blocks);
}
const counting = (_, sample) => sample;

test.each(INTEGER_RULES)('%s', (_, body, expected) => {
  for (const type of ['float', 'iq20'])
    expect(run(integerCircuit(type, [body]), 4, counting).values.y0).toEqual(expected);
});

test.for(['float', 'iq20'])('the C follows all those rules in %s', (type, { skip }) => {
  const circuit = integerCircuit(
    type,
    INTEGER_RULES.map(([, body]) => body),
  );
  expectSoundC(circuit, run(circuit, 4, counting).recording, skip);
});

test.each([
  ['index-out-of-bounds', 'static int a[3]; a[n] = 1; y = a[0];', 3],
  ['index-out-of-bounds', 'const int a[2] = {1, 2}; y = a[1 - n];', 2],
  ['endless-loop', 'y = 0; while (n == 2) y++;', 2],
  ['division-by-zero', 'y = 6 / (n - 1);', 1],
])('simulation traps: %s', (code, body, samplesBefore) => {
  const { fault, recording } = run(integerCircuit('float', [body]), 4, counting);
  expect([fault.code, recording.runCount]).toEqual([code, samplesBefore]);
  expect(fault.message).toContain('`y0`');
});

/** Raw IQ24 in and out, against the definitions of the arithmetic in exact integers. */
const wrap = (x) => BigInt.asIntN(32, x);
const IQ_RULES = [
  ['a sum wraps', 'y = a + b;', (a, b) => wrap(a + b)],
  ['a product rounds down and wraps', 'y = a * b;', (a, b) => wrap((a * b) >> 24n)],
  ['a constant cuts toward zero', 'y = -0.1 * a;', (a) => (-1677721n * a) >> 24n],
  ['a formula is converted once', 'y = a * (1 / sqrt(3.0));', (a) => (a * 9686330n) >> 24n],
  ['a cast converts before subtracting', 'y = a + (1 - (real)0.1);', (a) => wrap(a + 16777216n - 1677721n)],
  ['an integer factor is exact', 'y = 1000 * a;', (a) => wrap(1000n * a)],
  ['half rounds down', 'y = half(a);', (a) => a >> 1n],
  [
    'real times IQ21 is IQ21',
    '_iq21 g = 500.0; y = clamp(g * a + (_iq21)b, -1, 1);',
    (a, b) => {
      const sum = wrap(((1048576000n * a) >> 24n) + (b >> 3n));
      return (sum > 2097152n ? 2097152n : sum < -2097152n ? -2097152n : sum) << 3n;
    },
  ],
  ['scale_integer rounds down', 'y = ratio(scale_integer(3000, a), 16777216);', (a) => (3000n * a) >> 24n],
];

test.for(IQ_RULES)('IQ24: %s', ([, step, reference], { skip }) => {
  const raws = [0, 1, -1, 12345, -7654321, 16777216, 2147483647, -2147483648];
  const pairs = raws.flatMap((a) => raws.map((b) => [a, b]));
  const circuit = lower('target none(type: iq24)\ny = f(t, 2 * t, fs: 1k)\nprobe y', block('f', 'a b', 'y', { step }));
  const { values, recording } = run(circuit, pairs.length, (name, n) => pairs[n][name === 't' ? 0 : 1] / 2 ** 24);
  expect(values.y.map((y) => y * 2 ** 24)).toEqual(pairs.map((pair) => Number(reference(...pair.map(BigInt)))));
  expectSoundC(circuit, recording, skip);
});

const MODE = { name: 'mode', type: 'enum', options: ['one', 'two'], default: 'one' };

test.each([
  [{ step: 'y = x\nx' }, 'step', 'line 2: The C code cannot continue with `x`'],
  [{ step: 'int *p;' }, 'step', 'no pointers'],
  [{ step: 'y = 20k;' }, 'step', '`20k` is not a C number'],
  [{ step: 'y = x; if (mode == "two") y = z;' }, 'step', '`z` is not declared'],
  [{ step: 'y = mode == "tow";' }, 'step', 'no such word'],
  [{ step: 'y = sine(x);' }, 'step', 'no function `sine`'],
  [{ step: 'y = atan2(x);' }, 'step', 'Give it 2'],
  [{ step: 'x = 1; y = x;' }, 'step', '`x` cannot be assigned'],
  [{ step: 'y = x << 1;' }, 'step', 'takes integers'],
  [{ step: 'y = x + (_iq21)x;' }, 'step', 'IQ24 meets IQ21'],
  [{ step: 'y = x; break;' }, 'step', 'nothing to `break`'],
  [{ step: 'int64_t c; y = x;' }, 'step', 'not a type'],
  [{ step: 'real a[(int)x]; y = x;' }, 'step', 'must be known before'],
  [{ step: 'real z = x;' }, 'step', 'never sets the output `y`'],
  [{ step: 'y = x;', update: 'y = 0;' }, 'update', '`y` cannot be assigned'],
  [{ step: 'y = x;', constants: { g: '2 * x' } }, 'constants.g', '`x` is not declared'],
  [{ step: 'y = x;', constants: { g: 'g + 1' } }, 'constants.g', '`g` is not declared'],
  [{ step: 'y = x;', state: { s: '1 +' } }, 'state.s', 'ends too early'],
  [{ step: 'y = x;', state: { x: 0 } }, 'state.x', 'has the name of a port'],
  [{ step: 'y = x;', types: { z: 'int' } }, 'types.z', 'is not a port'],
  [{ step: 'y = x;', types: { y: 'long long' } }, 'types.y', 'not a type'],
])('a faulty behaviour %j is refused', (behaviour, field, message) => {
  const schema = block('bad', 'x', 'y', behaviour, [MODE]);
  expect(checkBehaviour(schema, schema.behaviour)).toEqual([{ field, message: expect.stringContaining(message) }]);
});

const rich = block(
  'rich',
  'x rst?',
  'y flag',
  {
    types: { rst: 'bool', flag: 'bool' },
    constants: { gain: 'k / fs', ramp: { length: 'count', value: 'k / count' } },
    state: { y: 'dmc_version', at: { type: 'int16_t' } },
    checks: [{ require: 'dmc_version > 4 || mode == "one"', message: 'Mode two needs 4.1.', hint: 'Use it.' }],
    step: `
      switch (mode) { case "one": y += gain * x; break; case "two": y = ramp[at]; at = (at + 1) % count; }
      if (with_reset && rst) y = 0;
      flag = given(rst);`,
  },
  [
    MODE,
    { name: 'k', default: 100 },
    { name: 'count', type: 'integer', default: 4 },
    { name: 'with_reset', type: 'boolean', default: false },
  ],
);
const richCircuit = (head, args) => lower(`${head}\nB = rich(1, fs: 100${args})\nprobe B.y, B.flag`, rich);

test.for([
  ['target none(dmc: "4.0")', '', [5, 6, 7], 0],
  ['target none(type: iq24)', ', mode: two', [0, 0.25, 0.5], 0],
  ['target none(dmc: "4.0")', ', with_reset: true, rst: samples(values: [0, 1, 0])', [5, 0, 1], 1],
  ['target none(dmc: "4.0")\nglobal param G = 25', ', k: 2 * G', [4.5, 5, 5.5], 0],
])('a block follows its settings: %s%s', ([head, args, y, flag], { skip }) => {
  expect(checkBehaviour(rich, rich.behaviour)).toEqual([]);
  const circuit = richCircuit(head, args);
  const { values, recording } = run(circuit, 3);
  expect([codesOf(circuit), values['B.y'], values['B.flag'][0]]).toEqual([[], y, flag]);
  expectSoundC(circuit, recording, skip);
});

test.each([
  ['target none(dmc: "4.0")', ', mode: two', ['block-rule']],
  ['', ', with_reset: true', ['missing-argument']],
  ['target none(type: iq24)', ', k: 20k', ['constant-overflow']],
  ['target none(type: iq24)', ', k: 1u', ['constant-vanishes']],
  ['target none(type: iq24)', ', k: 10u', ['constant-coarse']],
  ['target none(type: iq24)', ', k: 20k, type: iq15', []],
  ['target none(type: iq24)\nglobal param G = 25', ', k: G', ['not-tunable']],
  ['global param G = 3', ', mode: two, count: G', ['not-tunable']],
])('a block reports its settings: %s%s', (head, args, codes) => {
  expect(codesOf(richCircuit(head, args))).toEqual(codes);
});
