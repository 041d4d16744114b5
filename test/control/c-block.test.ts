import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { withFiles } from '../../src/cli/host-compiler.ts';
import { C_COMPILER, need } from '../support/tools.ts';
import { cOf, expectSoundC, lower, run } from './bench.ts';

const circuitOf = (code, head = '') => `${head}\nB = c_block(t, 2 * t, fs: 1k, code: """\n${code}\n""")\nprobe B.y1`;
const SAMPLES = 12;
const x1 = (sample) => 0.75 * sample - 3;
const feed = (name, sample) => (name === 't' ? x1(sample) : 2 - sample);

/** The same text, as the host's C compiler understands it. */
function onHost(code, compiler) {
  const text = `#include <math.h>
#include <stdint.h>
#include <stdio.h>
#define y1 first_output
static double y1;
static void step(double t, double delt, double x1, double x2) {\n${code}\n}
int main(void) { for (int n = 0; n < ${SAMPLES}; n++) { step(n * 1e-3, 1e-3, 0.75 * n - 3, 2 - n); printf("%.17g\\n", y1); } }`;
  return withFiles([{ path: 'host.c', text }], (cwd) => {
    expect(
      spawnSync(compiler, ['-w', '-fsigned-char', 'host.c', '-o', 'host', '-lm'], { cwd, encoding: 'utf8' }).stderr,
    ).toBe('');
    return spawnSync(`${cwd}/host`, { encoding: 'utf8' }).stdout.trim().split('\n').map(Number);
  });
}

test.for([
  [
    'a PI controller with macros, statics and comments',
    `#include <math.h>
     #include "math.h"
     #define KP 0.5   // proportional gain, in V/A
     #define LIMIT(v, hi) ((v) > (hi) ? (hi) : \\
                           (v) < -(hi) ? -(hi) : (v))
     /* It's the integral: µs, 电压 */
     static double sum = 0., Ki = 200;
     double e; e = x1 - x2;
     sum = LIMIT(sum + Ki * e * delt, 2.5);
     y1 = KP * e + LIMIT(LIMIT(sum, 9), 2);`,
  ],
  [
    'time and math.h',
    'y1 = M_SQRT2 * sin(2 * M_PI * 50 * t) + fabs(x1) + pow(2, x2) + copysign(exp2(1), x1) + fmod(x1, 2);',
  ],
  ['an input that is assigned', 'long double real = 2; if (x1 < 0) x1 = 0; x2 *= real; y1 = x1 + x2;'],
  [
    'arrays of two and three dimensions',
    `const double A[][3] = {{1, 2}, {4, 5, 6}};
     static int count[2][2][2] = {1, 2, 3}, n;
     int i, j;
     y1 = count[n % 2][1][0]++;
     for (i = 0; i < 2; i++) for (j = 0; j < 3; j++) y1 += A[i][j] * (j == n % 3 ? x1 : i);
     n++;`,
  ],
  [
    'return from within loops and switches',
    `static int n = 0;
     if (++n < 3) return;
     for (int k = 0; k < 9; k++) {
       switch (n) { case 5: y1 = -k; return; case 6: continue; }
       if (k > x1) { y1 = k; return; }
     }
     y1 = 99;`,
  ],
  [
    'char, which wraps at 8 bits',
    `static unsigned char u = 250; static char s = 'x'; uint8_t b = 3 * u;
     u += 2; s += 3;
     y1 = u + 1000 * s + (char)(u + 1) + b + '\\n';`,
  ],
  [
    'comparisons with a literal beyond an int',
    'int n = x1; y1 = (2147483648 > -1) + 2 * (n < 4294967295) + 4 * (n == 4294967295) + 8 * (0x80000000 > -1);',
  ],
  [
    'a switch on a constant that jumps over declarations',
    'switch (2) { case 1: ; int k = 7; static int n = 5; y1 = k; break; case 2: k = x1; y1 = k + n++; }',
  ],
  [
    'conditional sections',
    `#define MODE 2
     #if MODE == 1
       not C at all
     #elif defined(MODE) && !defined OTHER
       #ifdef OTHER
         y1 = 1;
       #else
         y1 = x1;
       #endif
     #else
       y1 = 3;
     #endif`,
  ],
])('%s runs as on a PC', ([, code], { skip }) => {
  const circuit = lower(circuitOf(code));
  const { values, recording } = run(circuit, SAMPLES, feed);
  // Single precision against double, on values of about 10.
  expect(values.B).toEqual(onHost(code, need(C_COMPILER, skip)).map((value) => expect.closeTo(value, 4)));
  expectSoundC(circuit, recording, skip);
});

test('in fixed point it reads params and the time without floating point', ({ skip }) => {
  const circuit = lower(
    circuitOf('y1 = Kp * x1 + offset + 100 * t;', 'target none(type: iq20)\nglobal param Kp = 2\nparam offset = 1'),
  );
  const { values, recording } = run(circuit, 5, feed);
  // `t` is within half a count of 2^-20, times 100.
  expect(values.B).toEqual([0, 1, 2, 3, 4].map((n) => expect.closeTo(2 * x1(n) + 1 + n / 10, 3)));
  expect(cOf(circuit)).not.toMatch(/float|double/);
  expectSoundC(circuit, recording, skip);
});

test.for([70921.99, 2.5])('in fixed point it knows the time at %d Hz', (fs, { skip }) => {
  const circuit = lower(`target none(type: iq24)\nB = c_block(fs: ${fs}, code: "y1 = t;")\nprobe B`);
  const { values, recording } = run(circuit, 200);
  expect(values.B[199]).toBeCloseTo(199 / fs, 6);
  expectSoundC(circuit, recording, skip);
});

test('its ports follow its code', () => {
  const { values } = run(lower('B = c_block(fs: 1k, x3: 4, code: "y3 = x3; // y7")\nprobe B.y3, B.y2'), 1);
  expect(values).toEqual({ 'B.y3': [4], 'B.y2': [0] });
});

test.each([
  ['double *p;', 'c-outside-subset', 'double *'],
  ['y1 = modf(x1, &x2);', 'c-outside-subset', '&x2'],
  ['struct s { int a; };', 'c-outside-subset', 'struct'],
  ['double f(double a) { }', 'c-outside-subset', 'double f('],
  ['printf("%f", x1);', 'c-outside-subset', 'printf'],
  ['y1 = erf(x1);', 'c-unknown-name', 'erf(x1)'],
  ['#define TWICE (2 * z)\ny1 = TWICE;', 'c-unknown-name', 'TWICE'],
  ['y1 = x3;', 'missing-argument', 'x3'],
  ['y1 = 1 y1 = 2;', 'c-syntax', 'y1'],
  ['return 1;', 'c-stray-jump', 'return 1;'],
  ['int a[2][2]; y1 = a[1];', 'c-not-a-number', 'a[1]'],
  ['int a[2][2] = {{1, 2, 3}};', 'array-length', 'a'],
  ['#include "mine.h"', 'c-preprocessor', 'include'],
  ['y1 = -3000000000;', 'constant-overflow', '-3000000000'],
  ['int n = x1; y1 = n - 3000000000;', 'constant-overflow', '3000000000'],
  ['double y1 = x1;', 'c-hidden-port', 'y1'],
  ['static double x2; y1 = x2;', 'c-hidden-port', 'x2'],
  ['y1 = 2 / 3 * x1;', 'constant-vanishes', '2 / 3'],
  ['#if 1', 'c-preprocessor', 'if'],
  ['#define F(a) a\ny1 = F(1, 2);', 'c-preprocessor', 'F'],
])('%j draws %s at %j', (code, expected, place) => {
  const source = circuitOf(`y1 = 0;\n${code}`);
  expect(lower(source).diagnostics.map(({ code, span }) => [code, source.slice(span.start, span.end)])).toEqual([
    [expected, place],
  ]);
});

test.each([
  ['static int a[2][3], n;\nn++;\n', 'y1 = a[0][n]', 'index-out-of-bounds'],
  ['y1 = 1;\n', 'while (x1 < 0) y1++;', 'endless-loop'],
])('%j then %j stops the run at that line', (before, line, code) => {
  const source = circuitOf(`${before}${line};`);
  const { fault } = run(lower(source), 5, feed);
  expect([fault.code, source.slice(fault.span.start, fault.span.end)]).toEqual([code, line]);
});
