import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import * as limits from '../../src/language/limits.ts';
import { encodeLink } from '../../src/link.ts';

const lines = (count, line, separator = '\n') => Array.from({ length: count }, (_, n) => line(n)).join(separator);
const block = (code) => `probe c_block(t, fs: 1k, code: """\n${code}\n""")`;
const pack = (bytes) => deflateRawSync(bytes).toString('base64url');
const subcircuits = (count, body) =>
  `${lines(count, (n) => `subcircuit S${n + 1}(input u) {\noutput y = ${body(`S${n}(u)`)}\n}`)}
subcircuit S0(input u) {\noutput y = u\n}\nprobe S${count}(t)`;

const CASES = [
  [' '.repeat(4_000_001), 'longer than 4000000 characters'],
  [`#v1=${pack(Buffer.alloc(50e6))}`, 'at most 4000000 bytes'],
  [`#v1=${pack('x = 1')}&files=${pack(`{${lines(101, (n) => `"${n}":""`, ',')}}`)}`, '100 files'],
  [`x = ${'('.repeat(20_000)}1${')'.repeat(20_000)}`, 'more than 250'],
  [
    encodeLink('include "a"', { base: '', files: { a: `x = ${'('.repeat(20_000)}1` } }).replace(/.*#/, '#'),
    'more than 250',
  ],
  [subcircuits(40, (call) => call), 'nested more than 32 deep'],
  [subcircuits(30, (call) => `${call} + ${call}`), 'more than 1000000 terms'],
  ['subcircuit A(input u) {\noutput y = A(u)\n}\nprobe A(t)', '`A` contains itself'],
  [
    encodeLink('include "a"', { base: '', files: { a: 'x = 1\ninclude "a"' } }).replace(/.*#/, '#'),
    '"a" includes itself',
  ],
  [lines(5000, (n) => `R${n} = resistor(n${n}, gnd, r: 1)`), '5000 parts'],
  [lines(501, (n) => `C${n} = capacitor(n${n}, gnd, c: 1)`), 'the solver takes 500'],
  [block('static float a[2000000];'), '2000000 elements'],
  [block(lines(2000, (n) => `static float a${n}[1000000];`)), 'more than 2097152 elements'],
  [lines(3, () => block('static float a[1000000];')), 'more than 2097152 elements'],
  [block(`#define M0 1\n${lines(40, (n) => `#define M${n + 1} M${n}+M${n}`)}\ny1 = M40;`), 'macros'],
  [block(`y1 = ${'('.repeat(5000)}1${')'.repeat(5000)};`), 'deep'],
  [block(`${lines(14, (n) => `for (int k${n} = 0; k${n} < 4; k${n}++)`)} y1 += x1;`), 'fine'],
  ['probe zoh(t, fs: 1e30)', 'at most 1 GHz'],
  [lines(257, () => 'probe t'), 'more than 256 probes'],
  [`simulate(stop: 1)\n${lines(2001, (n) => `measure m${n} = max(t)`)}`, 'more than 2000 measures'],
  [lines(101, (n) => `param p${n} = 1 range(0, 2)`), 'more than 100 sliders'],
];

/** A browser gives its worker half of Node's stack. */
const WORKER_SIZED = ['--max-old-space-size=400', '--stack-size=480'];

/** The caps only tell a refusal from a runaway, and so leave room for a busy machine. */
test('past a limit, the refusal is clear and comes within a cap on memory and time', { timeout: 200_000 }, () => {
  const { stdout } = spawnSync(process.execPath, [...WORKER_SIZED, 'test/limits/compile-each.ts'], {
    input: JSON.stringify(CASES.map(([text]) => text)),
    encoding: 'utf8',
    timeout: 180_000,
  });
  const answers = stdout.split('\n');
  for (const [index, [, message]] of CASES.entries()) expect.soft(answers[index] ?? '').toContain(message);
});

test('a flood of warnings is cut short', () => {
  expect(compile(lines(300, (n) => `x${n} = 3 ^ 2`)).diagnostics).toHaveLength(limits.MAX_ERRORS);
});

test('the guide states every limit', () => {
  const page = readFileSync('content/guide/limits.mdx', 'utf8');
  const maxima = Object.entries(limits).filter(([name]) => name.startsWith('MAX_'));
  expect(maxima.filter(([, value]) => !page.includes(`| ${value.toLocaleString('en-US')} |`))).toEqual([]);
});
