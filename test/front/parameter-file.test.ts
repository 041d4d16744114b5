import { expect, test } from 'vitest';
import { decodeText } from '../../src/language/decode-text.ts';
import { complaints, designOf } from './fixtures.ts';

const SOURCE = 'include "p.txt"\ny = x';
const withFile = (text) => ({ files: { 'p.txt': text } });

test.each([
  ['x = 2', 2],
  ['x=2', 2],
  ['x 2', 2],
  ['x -2', -2],
  ['% note\r\nx = 7 % 4\r\n// note', 7],
  ['x = 12V', 12],
  ['x = 0.5v', 0.5],
  ['x = 10K', 1e4],
  ['x = 33.7nF', 33.7e-9],
  ['x = 4.2KOhm', 4200],
  ['x = 57m', 0.057],
  ['x = 57M', 57e6],
  ['x = 25./2.Ohm', 12.5],
  ['x = 1.5E-3', 0.0015],
  ['x = 0x1F', 31],
  ['x = 2*3^2', 18],
  ['x = -2^2', -4],
  ['x = 2^-1', 0.5],
  ['x = 8-4-2', 2],
  ['x = SQRT(16)+log(exp(2))+log10(100)+abs(sign(-3))', 9],
  ['x = iif(2>1,10,1/0)', 10],
  ['PI = 3\nT = 2\nFS = 1/t\nx = pi*fs', 1.5],
  ['x = Pi', Math.PI],
  ['x = 5\nLIMIT X -1 2*5', 5],
  ['limit = 4\nx = limit', 4],
])('%j gives %d', (text, value) => {
  expect(designOf(SOURCE, withFile(text)).signals.get('y').value.value).toBe(value);
  expect(complaints(SOURCE, withFile(text))).toEqual([]);
});

test('globals in every spelling', () => {
  const { globals } = designOf(
    SOURCE,
    withFile('(global) x = 1\n(global)b=2\n(Global)c 3\n(global_Iq24) d = 4\ne = 5'),
  );
  expect(globals.map(({ name, value, type }) => [name, value, type])).toEqual([
    ['x', 1, undefined],
    ['b', 2, undefined],
    ['c', 3, undefined],
    ['d', 4, 'iq24'],
  ]);
});

// biome-ignore format: one case to a line
test.each([
  ['x = 1 + 2', 'space-in-value at "1 + 2": All of this value is used, whereas PSIM 9.1 stops reading at its first space. Remove the spaces, and both read the file alike.'],
  ['x = 1,5k', 'parameter-syntax at ",": A comma cannot be a decimal point. Write 1.5, not 1,5.'],
  ['x = 10 k', 'parameter-syntax at "k": `k` is not expected here. Write one `name = value` on each line, with any unit joined to its number.'],
  ['x = 4k7', 'parameter-syntax at "4k7": `4k7` is not a number. Write it like 4.7k or 1e-5.'],
  ['x = 2^3^2', 'parameter-syntax at "^": Programs disagree on what `a^b^c` means. Write `(a^b)^c` or `a^(b^c)`.'],
  ['x = 2pi', 'doubtful-suffix at "2pi": `2pi` is read as 2e-12. To multiply by `pi`, write `*`.'],
  ['x = 0.5pu', 'doubtful-suffix at "0.5pu": `0.5pu` is read as 5e-13. Its `p` counts as a prefix. Put the unit in a comment.'],
  ['x = 0.002kgm2', 'doubtful-suffix at "0.002kgm2": `0.002kgm2` is read as 2. Its `k` counts as a prefix. Put the unit in a comment.'],
  ['x = 4R7', 'doubtful-suffix at "4R7": `4R7` is read as 4. `R7` counts as a unit. Write the number like 4.7 or 1e3.'],
  ['x = 1\n(global_Iq24) = 2', 'parameter-syntax at "(global_Iq24) = 2": This line has no name to define. Write `name = value`, or start a comment with `%` or `//`.'],
  ['(global_Iq31) x = 2', 'parameter-syntax at "global_Iq31": `(global_Iq31)` has no meaning. Write `(global)`, or `(global_Iq1)` to `(global_Iq30)`.'],
  ['x = 1\nX = 2', 'duplicate-name at "X": `x` is defined twice. Rename or remove one of them. A name keeps one meaning, whatever the order of the lines.'],
  ['x = 11\nLIMIT x 0 10', 'out-of-range at "LIMIT x 0 10": `x` is 11, outside its limits of 0 to 10. Change the value, or widen the limits.'],
])('%j', (text, complaint) => {
  expect(complaints(SOURCE, withFile(text))).toEqual([complaint]);
});

test('limits hold for an override too', () => {
  expect(complaints(SOURCE, { ...withFile('x = 1\nLIMIT x 0 10'), overrides: { x: 12 } })[0]).toMatch(/^out-of-range/);
});

test('a missing file is reported without the names that it would define', () => {
  expect(complaints('include "toString"\ny = x')).toEqual([
    expect.stringMatching(/^missing-include .* "toString" was not found/),
  ]);
});

const TEXT = 'C = 47µF % – 5 €\nR = 1\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['CR alone', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('C = 47\xb5F % \x96 5 \x80\nR = 1\n', 'latin1')],
])('%s decodes to the same text', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test('a binary file is not text', () => {
  expect(decodeText(Uint8Array.of(80, 83, 0, 0, 0, 0, 200, 1))).toBeUndefined();
});
