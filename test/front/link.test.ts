import { deflateRawSync, inflateRawSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeLink, encodeLink } from '../../src/link.ts';

const base = 'https://example.org/tools/';
const SOURCE = `// Überschwinger, 47 µF\n${Array.from({ length: 400 }, (_, n) => `param p${n} = ${n * n}`).join('\n')}`;
const zlibLink = (data) => `${base}playground/#v1=${deflateRawSync(data).toString('base64url')}`;

test('zlib reads our links, and we read its', () => {
  const [address, packed] = encodeLink(SOURCE, { base }).split('#v1=');
  expect(address).toBe('https://example.org/tools/playground/');
  expect(packed).toMatch(/^[\w-]+$/);
  expect(inflateRawSync(Buffer.from(packed, 'base64url')).toString()).toBe(SOURCE);
  expect(decodeLink(zlibLink(SOURCE)).source).toBe(SOURCE);
});

test('source, files and view state survive', async () => {
  const text = fc.string({ unit: 'binary' });
  const property = fc.property(text, fc.dictionary(text, text), text, (source, files, tab) => {
    const decoded = decodeLink(encodeLink(source, { base, files, view: { tab } }));
    expect([decoded.source, Object.entries(decoded.files), decoded.view]).toEqual([
      source,
      Object.entries(files),
      { tab },
    ]);
  });
  await fc.assert(property, { seed: 1 });
});

test.each([
  ['ours', encodeLink(SOURCE, { base })],
  ['a short one of ours', encodeLink('a = 1', { base })],
  ["zlib's", zlibLink(SOURCE)],
])('every cut through %s is called truncated', (_, link) => {
  for (let length = link.indexOf('=') + 1; length < link.length; length++) {
    expect(() => decodeLink(link.slice(0, length)), `at ${length} of ${link.length}`).toThrow(
      'This link is truncated or damaged.',
    );
  }
});

test.each([
  [zlibLink(Buffer.alloc(50_000_000, 32)), 'A link holds at most 4000000 bytes and 100 files.'],
  [zlibLink(Buffer.of(0xff, 0xfe)), 'This link is truncated or damaged.'],
  [`${base}playground/#v2=abc`, 'This link was made by a newer Loopsmith.'],
  [base, 'This link holds no circuit.'],
])('refusal %#', (link, message) => {
  expect(() => decodeLink(link)).toThrow(message);
});
