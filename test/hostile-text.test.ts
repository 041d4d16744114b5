import { expect, test } from 'vitest';
import { generate } from '../src/codegen/index.ts';
import { compile } from '../src/compiler/index.ts';
import { csvHeader } from '../src/csv.ts';
import { drawSheet } from '../src/schematic/drawing.ts';
import { readSheet } from '../src/schematic/read/index.ts';
import { toSvg } from '../src/schematic/svg.ts';
import { TEMPLATES } from '../src/targets/templates.ts';

/** Each tries to get the word `intruder` out of the place where a user's text belongs. */
const HOSTILE = [
  '*/ intruder /*',
  '*\\\n/ intruder',
  '*??/\n/ intruder',
  'a\\\n\nintruder\\',
  'a\rintruder',
  '--><intruder a="&x;"/>]]>',
  '$(shell intruder) `intruder`\n\tintruder:',
];
const FILE_NAMES = ['../../up', '/root', 'C:\\up', '-rf', 'a b;c', '', 'цепь', 'PS_pwm', 'ps_bios', 'makefile'];

const circuitWith = (target, text) => {
  const source = `target ${target}(comment: """${text} """)
A = adc(a0: sine(amplitude: 1, freq: 50) + 1)
y = c_block(zoh(${target === 'none' ? 't' : 'A.d0'}, fs: 10k), code: """ y1 = x1; // ${text.replace(/[\\\n\r]/g, '')}
""")
probe y /* ${text.replaceAll('*/', '')} */ * 2`;
  const { circuit, diagnostics } = compile(target === 'none' ? source.replace(/^A = .*/m, '') : source);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return circuit;
};

/**
 * What a tool would act on: C after its first three phases of translation, a makefile without its comments,
 * Markdown without its code blocks, and the tags and entities of XML.
 */
function activePart({ path, text }) {
  if (/\.(c|h|cmd)$/.test(path)) {
    const spliced = text.replaceAll('??/', '\\').replace(/\\\s*\n/g, '');
    return spliced.replace(/\/\*[\s\S]*?\*\/|\/\/[^\r\n]*|"(?:\\.|[^"\\\n])*"/g, ' ');
  }
  if (path.endsWith('.md')) return text.replace(/^ {4}[^\r\n]*/gm, '');
  if (/makefile$|\.mk$/i.test(path)) return text.replace(/^#[^\r\n]*/gm, '');
  return (
    text
      .match(/<\w+|&\w+;/g)
      ?.join()
      .replace('&x;', 'intruder') ?? ''
  );
}

test.each(Object.keys(TEMPLATES))('a comment stays a comment in every file for target %s', (target) => {
  for (const text of HOSTILE) {
    const { files } = generate(circuitWith(target, text));
    expect(files.some((file) => file.text.includes('intruder'))).toBe(true);
    expect(files.filter((file) => activePart(file).includes('intruder')).map(({ path }) => path)).toEqual([]);
  }
});

test.each(Object.keys(TEMPLATES))("a circuit's name gives plain, distinct file names for target %s", (target) => {
  const circuit = circuitWith(target, '');
  for (const name of [...HOSTILE, ...FILE_NAMES]) {
    const { files } = generate(circuit, { name });
    const paths = files.map(({ path }) => path.toLowerCase());
    expect(paths.filter((path) => !/^\w[\w-]*(\/\w[\w-]*)*(\.\w+)*$/.test(path))).toEqual([]);
    expect(new Set(paths).size, name).toBe(paths.length);
    expect(files.filter(({ text }) => /shell intruder|<intruder|\/ intruder|\tintruder/.test(text))).toEqual([]);
  }
});

test.each(HOSTILE)('%j makes no element in a schematic', (text) => {
  const source = `R1 = resistor(a, gnd, r: """${text} """)\ny = sqrt(t /* ${text.replaceAll('*/', '')} */ + 1) < 2`;
  expect(toSvg(drawSheet(readSheet(source)), { title: text, isStandalone: true })).not.toMatch(/<intruder|&x;|]]>/);
});

test('a CSV heading is one cell, and no formula', () => {
  expect(csvHeader(['=cmd|a', '@a', '+a', ' -a', 'a,"b"\nc'])).toBe(`time,'=cmd|a,'@a,'+a,' -a,"a,""b""\nc"\n`);
});
