import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { decodeFile, encodeLike } from '../../src/language/decode-text.ts';
import { run } from '../support/simulate.ts';

const CIRCUIT = `include "p.txt" // Réseau
simulate(stop: 100m)
V1 = vdc(in, gnd, v: V - 2)
R1 = resistor(in, out, r: 2kOhm)
C1 = capacitor(out, gnd, c: C + 7µF)
B = c_block(v(in), fs: 1k, code: """
  #define DROP 1
  y1 = x1 - DROP; // Réseau
""")
measure vout = at(v(out), t: 94e-3)
measure y = max(B)
`;
const PARAMETERS = '% Réseau\nV = -10\nC = 40µF\n';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replaceAll('–', '\x96'), 'latin1');
const swap = (from, to) => (text) => Buffer.from(text.replaceAll(from, to));

test.each(
  Object.entries({
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-8 with a stray byte in a comment': (text) => Buffer.concat([Buffer.from(`${text}// `), Buffer.of(0xe9)]),
    'UTF-16': (text) => utf16(`\ufeff${text}`),
    'UTF-16, big-endian and unmarked': (text) => utf16(text).swap16(),
    'Windows-1252 with en dashes': (text) => windows1252(text.replaceAll('-', '–')),
    'CR LF': swap('\n', '\r\n'),
    'CR alone': swap('\n', '\r'),
    tabs: swap(' ', '\t'),
    'no-break spaces': swap(' ', '\u00a0'),
    'ideographic spaces': swap(' ', '\u3000'),
    'minus signs': swap('-', '\u2212'),
    'Greek mu': swap('µ', '\u03bc'),
    'Greek omega': swap('Ohm', '\u03a9'),
    'the ohm sign': swap('Ohm', '\u2126'),
    'other scripts': swap('Réseau', '回路 цепь دائرة 🔌'),
  }),
)('files saved with %s give the same result', (_, save) => {
  const files = { 'p.txt': decodeFile('p.txt', save(PARAMETERS)) };
  const { values, diagnostics } = run(decodeFile('rc.loop', save(CIRCUIT)), { files });
  expect(diagnostics).toEqual([]);
  // One time constant after a step to -12 V.
  expect(values).toEqual({ vout: expect.closeTo(-12 * (1 - Math.exp(-1)), 9), y: -13 });
});

test.each([
  ['1,5m', 'A comma cannot be a decimal point.'],
  ['10uF', '`l` is in H, but this value is in F.'],
  ['10M', '`M` is mega, which makes `l` millions of H.'],
])('an inductance of %s is questioned, in a circuit and in a parameter file', (value, message) => {
  const coil = 'L1 = inductor(a, gnd, l: L)\nV1 = vdc(a, gnd, v: 1)';
  const files = { 'p.txt': `L = ${value}` };
  for (const definition of [`param L = ${value}`, 'include "p.txt"']) {
    expect(compile(`${definition}\n${coil}`, { files }).diagnostics[0]?.message).toBe(message);
  }
});

test.each([
  ['buck.psimsch', 'is a PSIM schematic'],
  ['renamed.loop', 'is not a circuit in text form'],
])('the binary file %s leads to the page on moving from SimCoder', (name, message) => {
  expect(() => decodeFile(name, Buffer.of(1, 0, 0, 0, 0, 2))).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), page: 'guide/from-simcoder/' }),
  );
});

test('comments in another code page survive being saved again', () => {
  const shiftJis = Buffer.from('2f2f2089f19848', 'hex');
  expect(Buffer.from(encodeLike(shiftJis, decodeFile('a.loop', shiftJis)))).toEqual(shiftJis);
});
