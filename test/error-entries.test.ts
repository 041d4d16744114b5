import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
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
