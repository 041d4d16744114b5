import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasErrors } from '../../src/language/diagnostic.ts';
import { decodeLink, LinkError } from '../../src/link.ts';
import { run } from './fixtures.ts';

/** For a longer search: FUZZ_RUNS=100000 FUZZ_SEED=2 npx vitest run fuzz --testTimeout=0 */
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

const split = (text) => text.match(/[\w.]+|\s+|./g);
const PIECES = [
  ...new Set([...split(CIRCUIT), ...split(PARAMETERS), '', '"""', '\r', '\0', 'é', '\ud83d', '__proto__', 't']),
];

/** A few tokens of a sound file replaced, which reaches further than random text does. */
const mutationsOf = (text) =>
  fc.array(fc.tuple(fc.nat(split(text).length - 1), fc.constantFrom(...PIECES)), { maxLength: 4 }).map((edits) => {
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

test('random bytes in a link open or are refused', async () => {
  const property = fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
    try {
      decodeLink(`#v1=${Buffer.from(bytes).toString('base64url')}`);
    } catch (failure) {
      expect(failure).toBeInstanceOf(LinkError);
    }
  });
  await fc.assert(property, settings);
});
