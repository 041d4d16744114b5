import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatEngineering, readNumber } from '../../src/language/number.ts';

test.each([
  ['1e-5', 1e-5, undefined],
  ['5.', 5, undefined],
  ['.5k', 500, undefined],
  ['47uF', 47e-6, 'F'],
  ['47\u00b5F', 47e-6, 'F'],
  ['47\u03bcf', 47e-6, 'F'],
  ['4.2KOhm', 4200, 'Ohm'],
  ['1m\u03a9', 1e-3, 'Ohm'],
  ['1M\u2126', 1e6, 'Ohm'],
  ['2MEG', 2e6, undefined],
  ['20khz', 2e4, 'Hz'],
  ['1e3ms', 1, 's'],
  ['3F', 3, 'F'],
  ['0x1F', 31, undefined],
])('%s is %d %s', (text, value, unit) => {
  const reading = readNumber(text);
  expect([reading.value, reading.unit]).toEqual([value, unit]);
});

test.each(['2pi', '10U', '1e', '1e999', '1kk', '1_000', '0x'])('%s is refused', (text) => {
  expect(readNumber(text)).toHaveProperty('hint');
});

test('a prefix rounds exactly as its exponent does', async () => {
  const prefix = fc.constantFrom(['p', -12], ['n', -9], ['u', -6], ['m', -3], ['k', 3], ['meg', 6], ['G', 9]);
  const property = fc.property(fc.nat(999), fc.nat(), prefix, (whole, fraction, [letter, exponent]) => {
    expect(readNumber(`${whole}.${fraction}${letter}`).value).toBe(Number(`${whole}.${fraction}e${exponent}`));
  });
  await fc.assert(property, { seed: 1 });
});

test.each([
  [0.03097, 'V', 5, '30.97 mV'],
  [47e-6, undefined, 5, '47µ'],
  [-1234.5678, 'A', 3, '-1.23 kA'],
  [999.9996, 'V', 5, '1 kV'],
  [0, 'V', 5, '0 V'],
  [0.5, 'deg', 5, '0.5 deg'],
  [2.5e-15, 'F', 5, '2.5e-15 F'],
])('%d %s to %d digits prints as %s', (value, unit, digits, text) => {
  expect(formatEngineering(value, unit, digits)).toBe(text);
});

test('a printed number reads back', async () => {
  const property = fc.property(fc.double({ min: 1e-30, max: 1e30, noNaN: true }), (value) => {
    expect(readNumber(formatEngineering(value, undefined, 12)).value).toBe(Number(value.toPrecision(12)));
  });
  await fc.assert(property, { seed: 1 });
});
