import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FAULTS, NOTICES } from '../src/simulator/core.ts';
import { diagnose } from '../src/site/errors/diagnose.ts';
import { readEntries } from '../src/site/errors/entries.ts';

const read = (path) => readFileSync(path, 'utf8');
const entries = globSync('content/errors/*.mdx').flatMap((path) => readEntries(read(path)));
const codesOf = (items) => items.map(({ code }) => code);

test.each(entries.filter(({ example }) => example))(
  '$code: the example fails, its fix holds',
  ({ code, text, example }) => {
    const { compiled, later } = diagnose(example.failing);
    // With `--stop`, the compiler reports what a plain `check` does not.
    const isCompilers = example.failing.command[0] === 'check' || example.failing.command.includes('--stop');
    expect(codesOf(isCompilers ? compiled : later), codesOf(compiled).join()).toContain(code);
    expect(codesOf(compiled).includes(code)).toBe(isCompilers);

    expect(/\*\*Nothing\s+to\s+mend\*\*/.test(text)).toBe(!example.fixed);
    if (!example.fixed) return;
    const fixed = diagnose(example.fixed);
    const left = [...fixed.compiled, ...fixed.later].filter(
      (found) => found.code === code || found.severity !== 'note',
    );
    expect(left.map((found) => `${found.code}: ${found.message}`)).toEqual([]);
  },
);

test('an entry has an example, or says why it has none', () => {
  expect(codesOf(entries.filter(({ text, example }) => /\*\*No\s+example:\*\*\s+\S/.test(text) === !!example))).toEqual(
    [],
  );
});

test('no code has two entries', () => {
  expect(codesOf(entries)).toEqual([...new Set(codesOf(entries))]);
});

/** A code is a quoted name with a hyphen, or one word where a diagnostic is made. */
const CODE =
  /'([a-z][a-z\d]*(?:-[a-z\d]+)+)'|(?:\b(?:error|warning|note|fail|caution|[A-Z]\w+Error)\(\s*|\bcode: )'([a-z]+)'/g;
/** Names of that shape that are something else. */
const NOT_CODES = [
  'cache-control',
  'clock-and-direction',
  'content-type',
  'no-cache',
  'snapshot-end',
  'task-runs',
  'up-and-down',
  'wrong-version',
  'utf-8',
  'utf-16be',
  'utf-16le',
  'x-content-type-options',
];

test('the codes in the source and the entries are the same', () => {
  const written = globSync(['src/**/*.ts', 'playground/engine/*.ts'], {
    exclude: ['src/{generated,site,schematic}/**'],
  })
    .flatMap((path) => [...read(path).matchAll(CODE)].map(([, hyphenated, word]) => hyphenated ?? word))
    .filter((name) => !NOT_CODES.includes(name));
  const [inSource, documented] = [new Set([...written, ...FAULTS, ...NOTICES]), new Set(codesOf(entries))];
  expect([...inSource.difference(documented)], 'codes that need an entry in content/errors/').toEqual([]);
  expect([...documented.difference(inSource)], 'entries for no code').toEqual([]);
});
