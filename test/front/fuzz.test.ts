import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { hasErrors } from '../../src/language/diagnostic.ts';
import { decodeLink, encodeLink, LinkError } from '../../src/link.ts';
import { simulate } from '../../src/simulator/index.ts';
import { core } from '../support/simulate.ts';
import { run } from './fixtures.ts';

/** `npm run fuzz` makes a longer search. */
const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };

const CIRCUIT = `version 1
include "p.txt"
target f28335(type: iq24)
simulate(stop: 1m)
global param g = 2 * k
subcircuit S(pin a, input u = 1, param r = [1, 2]) {
  B = battery(a, gnd, v: length(r))
  output y = slow_sum(u, k: g) > 0 ? B.i : -1
}
X = S(out, zoh(v(out), fs: 20kHz))
R = resistor(out, gnd, r: x) /* load */
probe X, X.B.v
measure m = mean(X.y, from: 0.5m) expect 1 within 1%`;
const PARAMETERS = '(global) k = 2^3 % gain\nx iif(k>1,4.7kOhm,sqrt(2))\nLIMIT x 0 1M';

const CODE = `#define N 3
#define LIMIT(x, m) ((x) > (m) ? (m) : (x))
#if N > 2
static float past[N][2] = {{1, 2}, {3}};
#endif
const int gains[] = {1, 0x2, 'a'};
unsigned char n = 0;
for (int k = 0; k < N; k++) { past[k][0] += x1 * gains[k]; if (!k) continue; }
switch (n << 1) { case 0: y1 = LIMIT(past[1][n], 1.5f); break; default: return; }
do { n++; } while (n % 4 && sqrt(y1) / delt >= 1e-3);`;
const blockOf = (code) => `simulate(stop: 2m)\nprobe c_block(t, fs: 1k, code: """\n${code}\n""")`;

const split = (text) => text.match(/[\w.]+|\s+|./g);
const PIECES = [
  ...new Set([...split(CIRCUIT), ...split(PARAMETERS), '', '"""', '\r', '\0', 'é', '\ud83d', '__proto__', 't']),
];

/** A few tokens of a sound file replaced, which reaches further than random text does. */
const mutationsOf = (text, pieces = PIECES) =>
  fc.array(fc.tuple(fc.nat(split(text).length - 1), fc.constantFrom(...pieces)), { maxLength: 4 }).map((edits) => {
    const tokens = split(text);
    for (const [index, piece] of edits) tokens[index] = piece;
    return tokens.join('');
  });

function expectAnAnswer(source, parameters) {
  const { design, diagnostics } = run(source, { files: { 'p.txt': parameters } });
  expect(design === undefined).toBe(hasErrors(diagnostics));
  for (const { span, message, hint } of diagnostics) {
    expect(0 <= span.start && span.start <= span.end && span.end <= (span.file ? parameters : source).length).toBe(
      true,
    );
    expect(`${message} ${hint}`).not.toMatch(/undefined|``/);
  }
}

test('the files that are mutated are sound', () => {
  expect(run(CIRCUIT, { files: { 'p.txt': PARAMETERS } }).diagnostics).toEqual([]);
});

test('a damaged circuit gives a design or an error, and never a crash', async () => {
  await fc.assert(
    fc.property(mutationsOf(CIRCUIT), (source) => expectAnAnswer(source, PARAMETERS)),
    settings,
  );
});

test('so does a damaged parameter file', async () => {
  await fc.assert(
    fc.property(mutationsOf(PARAMETERS), (text) => expectAnAnswer(CIRCUIT, text)),
    settings,
  );
});

test('damaged C is refused, or else is printed and runs', async () => {
  expect(compile(blockOf(CODE)).circuit).toBeDefined();
  const pieces = [...new Set([...split(CODE), '', '++', '-', '~', '\\', '/*', '4294967296', '1e99', 'é', '__proto__'])];
  const property = fc.property(mutationsOf(CODE, pieces), (code) => {
    const { circuit, diagnostics } = compile(blockOf(code));
    expect(circuit === undefined).toBe(hasErrors(diagnostics));
    if (!circuit) return;
    expect(generate(circuit).files).not.toEqual([]);
    expect(simulate(circuit, core).diagnostics.map(({ code }) => code)).not.toContain('solver-stopped');
  });
  await fc.assert(property, settings);
});

test('a random or damaged link opens or is refused', async () => {
  const link = encodeLink(CIRCUIT, { base: '', files: { 'p.txt': PARAMETERS }, view: { zoom: '0_1' } });
  const damaged = fc
    .tuple(fc.nat(link.length), fc.nat(link.length), fc.string({ maxLength: 3 }))
    .map(([from, to, text]) => link.slice(0, from) + text + link.slice(to));
  const random = fc.uint8Array({ maxLength: 200 }).map((bytes) => `#v1=${Buffer.from(bytes).toString('base64url')}`);
  const property = fc.property(fc.oneof(damaged, random), (url) => {
    try {
      decodeLink(url);
    } catch (failure) {
      expect(failure).toBeInstanceOf(LinkError);
    }
  });
  await fc.assert(property, settings);
});
