import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../src/language/format.ts';

const ALIGNED = ['buck-ccm', 'boost-dcm', 'buck-current-loop', 'llc', 'rectifier-3ph'].map((name) =>
  readFileSync(`content/examples/${name}.loop`, 'utf8'),
);

test.each([
  ['spaces go around operators and after commas', 'x=-a*f( 1,k :2 )+[ 1,2 ]', 'x = -a * f(1, k: 2) + [1, 2]\n'],
  ['a conditional keeps its spaced colon', 'x=a?b:c', 'x = a ? b : c\n'],
  ['two minus signs stay apart', 'x=- -a', 'x = - -a\n'],
  ['neighbours align their equals signs', 'a=1\nlong=2\n\nb   =3', 'a    = 1\nlong = 2\n\nb = 3\n'],
  ['trailing comments align', 'a = 1 // one\nb = 22 // two', 'a = 1   // one\nb = 22  // two\n'],
  ['a comment inside a call stays', 'a = f(1, /* x */ 2, // y\n3)', 'a = f(1, /* x */ 2,  // y\n      3)\n'],
  ['a hanging call is indented', 'a = f(\n1,\n)', 'a = f(\n  1,\n)\n'],
  ['blank lines do not pile up', '\n\na = 1\n\n\n\nb = 2\n\n', 'a = 1\n\nb = 2\n'],
  [
    'bodies are indented',
    'states M{\ndefault state A{\ngoto A after 1\n}\n}',
    'states M {\n  default state A {\n    goto A after 1\n  }\n}\n',
  ],
  ['raw text is not touched', 'a = f("""  x\n    y """)', 'a = f("""  x\n    y """)\n'],
  [
    'a percentage clings to its number',
    'measure m=mean(x) expect 1 within 2 %',
    'measure m = mean(x) expect 1 within 2%\n',
  ],
  ['Windows line ends are kept', 'a=1\r\nb=2', 'a = 1\r\nb = 2\r\n'],
  ['nothing stays nothing', '', ''],
])('%s', (_rule, source, formatted) => {
  expect(format(source)).toEqual({ text: formatted, diagnostics: [] });
  expect(format(formatted).text).toBe(formatted);
});

test('text with a syntax error is left as it is', () => {
  const { text, diagnostics } = format('a =  f(1,,');
  expect(text).toBe('a =  f(1,,');
  expect(diagnostics.length).toBeGreaterThan(0);
});

test('any spacing of an aligned circuit formats back to it', async () => {
  const spaces = fc.array(fc.constantFrom(' ', '   ', '\t', '\u00a0 '), { minLength: 7 });
  const property = fc.property(fc.constantFrom(...ALIGNED), spaces, (source, gaps) => {
    const scrambled = source.replace(/\/\/.*| +/g, (match, at) =>
      match.startsWith('//') ? match : gaps[at % gaps.length],
    );
    expect(format(scrambled).text).toBe(source);
  });
  await fc.assert(property, { seed: 8, numRuns: 40 });
});
