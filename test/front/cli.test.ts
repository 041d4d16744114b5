import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeProgress } from '../../src/cli/progress.ts';
import { encodeLink } from '../../src/link.ts';
import { C_COMPILER, testWith } from '../support/tools.ts';

const BUNDLE = resolve('build/loopsmith.js');
const folder = mkdtempSync(join(tmpdir(), 'loopsmith-'));

/** v(out) = V (1 - exp(-t / 1 ms)). */
const RC = `simulate(stop: 2m, step: 0.5m)
Vin = vdc(in, gnd, v: V)
R1 = resistor(in, out, r: 1k)
C1 = capacitor(out, gnd, c: 1u)
probe v(out, gnd), -R1.i
measure early = at(v(out), t: 1m)
measure late = at(v(out), t: 2m) expect 8.64665 within 0.001%
`;
const charge = (volts, seconds) => volts * (1 - Math.exp(-seconds / 1e-3));

const FILES = {
  'rc.loop': `${RC}param V = 10`,
  'wide.loop': Buffer.from(`\ufeff${RC}param V = 10 // вольт`.replaceAll('\n', '\r\n'), 'utf16le'),
  'project/rc.loop': `${RC}include "values.txt"`,
  'project/values.txt': 'V = 10V',
  'values.txt': 'V = 99',
  'divider.loop': 'simulate(stop: 1m)\nparam a = 1 within 5%\nparam b = 1\nmeasure m = mean(a / b)',
  'loop.loop': 'simulate(stop: 20m)\ny = integrator_s(2k * pi * inject(1 - y, amplitude: 0.1))\nprobe y',
  'square.loop': 'simulate(stop: 0.1)\nprobe square(freq: 50, duty: 0.5)',
  'units.loop': 'param fs = 20k\nparam T = 1ms\nprobe zoh(t / T, fs: fs)',
  'idle.loop': `target f28335\nsimulate(stop: 1m)\nD = digital_in(in0: 0, pin0: 6)\nE = interrupt(device: D)
handler H on E { output n = delay(n) + 1 }\nprobe H.n`,
  'bad.loop': 'x = 1\ny = z',
  'endless.loop': 'x = t',
  'dense.loop': 'simulate(stop: 1, step: 1p)\nprobe t',
  'binary.loop': Buffer.of(1, 0, 0, 0, 0, 2),
  'unmet.loop': 'simulate(stop: 1m)\ny = zoh(t, fs: 10k)\nmeasure m = max(y) expect 5 within 1%',
  'wrap.loop': 'target none(type: iq24)\nsimulate(stop: 1.5m)\nx = zoh(20k * t, fs: 1k)\ny = x * x\nprobe y',
  'part.loop': 'simulate(stop: 1m)\nsubcircuit Part(input x) { output y = zoh(x, fs: 10k) }\nS1 = Part(t)',
  'control.loop': 'simulate(stop: 1m)\nu = zoh(t, fs: 10k)\ny = 2 * u\nprobe y',
};

beforeAll(() => {
  execFileSync(process.execPath, ['scripts/build-cli.ts']);
  mkdirSync(join(folder, 'project'));
  for (const [path, contents] of Object.entries(FILES)) writeFileSync(join(folder, path), contents);
});
afterAll(() => rmSync(folder, { recursive: true }));

function loopsmith(args, input) {
  const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
  return spawnSync(process.execPath, [BUNDLE, ...words], { cwd: folder, encoding: 'utf8', input });
}
const json = (args, input) => JSON.parse(loopsmith(args, input).stdout);

test('run prints each measure with its unit and verdict', () => {
  expect(loopsmith('run rc.loop')).toMatchObject({
    status: 0,
    stdout: 'early  6.32121 V\nlate   8.64665 V  ok  expected 8.64665 V within 86.5 µV\n',
    stderr: '',
  });
});

test.each(['rc.loop', 'wide.loop', 'project/rc.loop', '-'])('run %s --json', (file) => {
  expect(json(`run ${file} --json`, FILES['rc.loop'])).toEqual({
    measures: { early: expect.closeTo(charge(10, 1e-3), 8), late: expect.closeTo(charge(10, 2e-3), 8) },
    diagnostics: [],
  });
});

test('a failed expect is a fault, and the measures still come out', () => {
  const { status, stdout } = loopsmith('run rc.loop --set V=-500m --json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).measures.early).toBeCloseTo(charge(-0.5, 1e-3), 8);
});

test('--set takes `true` as 1', () => {
  expect(json('run rc.loop --set V=true --json').measures.early).toBeCloseTo(charge(1, 1e-3), 8);
});

test('--stop leaves out what it does not reach', () => {
  const { measures, diagnostics } = json('run rc.loop --stop=1.5ms --json');
  expect(Object.keys(measures)).toEqual(['early']);
  expect(diagnostics).toMatchObject([{ severity: 'note', code: 'measure-left-out', line: 7, column: 16 }]);
});

test('--json reports a circuit that does not compile', () => {
  expect(json('run bad.loop --json')).toMatchObject({
    measures: {},
    diagnostics: [{ severity: 'error', code: 'unknown-name', message: '`z` is not defined.', line: 2, column: 5 }],
  });
});

test('the CSV has a row at every step, and headings that stay text', () => {
  loopsmith('run rc.loop --csv rc.csv');
  const text = readFileSync(join(folder, 'rc.csv'), 'utf8');
  const [header, ...rows] = text.trimEnd().split('\n');
  expect(header).toBe(`time,"v(out, gnd)",'-R1.i`);
  const expected = [0, 0.5e-3, 1e-3, 1.5e-3, 2e-3].map((t) => [t, charge(10, t), (charge(10, t) - 10) / 1000]);
  expect(rows.map((row) => row.split(',').map(Number))).toEqual(
    expected.map((row) => row.map((cell) => expect.closeTo(cell, 8))),
  );
  expect(loopsmith('run rc.loop --csv -').stdout).toBe(text);
});

test('a link carries its includes, and runs wherever a file does', () => {
  const link = loopsmith('link project/rc.loop --base https://example.org/ls').stdout.trim();
  expect(link).toMatch(/^https:\/\/example\.org\/ls\/playground\/#v1=[\w-]+&files=[\w-]+$/);
  expect(json(['run', link, '--json']).measures.early).toBeCloseTo(charge(10, 1e-3), 8);
});

test('a link reads nothing from the disk', () => {
  const link = encodeLink(FILES['project/rc.loop'], { base: 'https://example.org/' });
  expect(json(['check', link, '--json']).diagnostics).toMatchObject([{ code: 'missing-include' }]);
});

test('gen writes the files that it lists, and none after an error', () => {
  const { status, stdout } = loopsmith('gen control.loop --out c/first');
  const paths = stdout.trim().split('\n');
  expect(status).toBe(0);
  expect(paths.some((path) => path.endsWith('.c'))).toBe(true);
  expect(paths.filter((path) => !existsSync(join(folder, path)))).toEqual([]);
  expect(loopsmith('gen bad.loop --out c/second').status).toBe(1);
  expect(existsSync(join(folder, 'c/second'))).toBe(false);
});

test('elements lists the schemas', () => {
  expect(json('elements --json')).toContainEqual(
    expect.objectContaining({ id: 'resistor', targets: expect.arrayContaining(['none']) }),
  );
  expect(loopsmith('elements').stdout).toMatch(/^resistor +A linear resistance\.$/m);
});

testWith(C_COMPILER, 'verify compares the C with the simulation, and leaves `expect` to run', () => {
  const { status, stdout } = loopsmith('verify unmet.loop');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/bit for bit in 1\d task runs: y\n$/)]);
  expect(loopsmith('verify rc.loop').status).toBe(1);
});

testWith(C_COMPILER, 'verify does not pass a run that compares nothing', () => {
  const stderr = expect.stringContaining('The handler `H` never ran');
  expect(loopsmith('verify idle.loop')).toMatchObject({ status: 1, stdout: '', stderr });
});

test.each(['', 'check', 'run', 'gen', 'verify', 'link', 'elements'])('%s --help', (command) => {
  expect(loopsmith(`${command} --help`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: loopsmith ${command}`),
  });
});

test.each([
  ['check rc.loop', 0, ''],
  ['check bad.loop', 1, 'bad.loop:2:5: error: `z` is not defined.'],
  ['check units.loop --set fs=50us', 1, '`fs` is in Hz, but this value is in s.'],
  ['check units.loop --set T=1kHz', 1, '`T` is in s, but this value is in Hz.'],
  ['run endless.loop', 1, '[no-simulate]'],
  ['run dense.loop --csv dense.csv', 1, 'The CSV would have more than 100000000 rows.'],
  ['run binary.loop', 1, 'binary.loop is not a circuit in text form.'],
  ['run https://example.org/playground/#v1=S1SwV', 1, 'This link is truncated or damaged.'],
  ['', 2, 'No command is given.'],
  ['rnu rc.loop', 2, 'Did you mean `run`?'],
  ['run', 2, '`run` needs a FILE.'],
  ['run rc.loop bad.loop', 2, '`bad.loop` is one argument too many.'],
  ['run missing.loop', 2, 'Cannot read missing.loop: there is no such file or folder.'],
  ['run project', 2, 'Cannot read project: it is a folder.'],
  ['run rc.loop --jsno', 2, 'Did you mean `--json`?'],
  ['run rc.loop --csv --json', 2, '`--csv` needs a value.'],
  ['run rc.loop --csv ./rc.loop', 2, 'The CSV would overwrite ./rc.loop'],
  ['run rc.loop --csv nowhere/rc.csv', 2, 'Cannot write nowhere/rc.csv'],
  ['run rc.loop --set V', 2, '`V` is not a name and a value.'],
  ['run rc.loop --set V=4k7', 2, 'Write 4.7k.'],
  ['run rc.loop --set v=1', 2, 'Did you mean `V`?'],
  ['run rc.loop --stop -1', 2, '`-1` is not a time above 0.'],
  ['gen rc.loop', 2, '`gen` needs `--out DIR`.'],
  ['gen rc.loop --out c --target f2833', 2, 'There is no target `f2833`.'],
  ['link rc.loop --base example.org', 2, 'is not the root of a site.'],
])('loopsmith %s exits with %i', (args, status, message) => {
  expect(loopsmith(args)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
});

test('a code cache that V8 rejects is replaced', () => {
  const { stdout } = loopsmith('run rc.loop');
  const name = readdirSync('build').find((file) => file.endsWith(`${process.version}-${process.arch}.cache`));
  writeFileSync(join('build', name), 'not a cache');
  expect(loopsmith('run rc.loop').stdout).toBe(stdout);
  expect(readFileSync(join('build', name)).length).toBeGreaterThan(1000);
});

test('progress estimates the time left from the pace so far', () => {
  expect(describeProgress(0.2, 3)).toBe('[######........................] 20%, about 12 s left');
});

test('sweep runs every combination in order, and a failed point loses no other', () => {
  const { status, stdout } = loopsmith('sweep divider.loop --param a=1,6 --param b=2,0,3 --json --jobs 2');
  const point = (a, b) => ({ params: { a, b }, measures: { m: expect.closeTo(a / b, 12) } });
  const failed = (a) => ({ params: { a, b: 0 }, measures: {}, diagnostics: [expect.objectContaining({ line: 4 })] });
  expect(JSON.parse(stdout)).toEqual([point(1, 2), failed(1), point(1, 3), point(6, 2), failed(6), point(6, 3)]);
  expect(status).toBe(1);
  expect(loopsmith('sweep divider.loop --param b=1:2:2 --csv -').stdout).toBe('b,m,result\n1,1,ok\n2,0.5,ok\n');
});

test('the shards of a Monte Carlo sweep join into the whole', () => {
  const part = (shard) => json(`sweep divider.loop --runs 101 --seed 7 --param b=1,2 --json --jobs 2 --shard ${shard}`);
  const whole = part('1/1');
  expect(new Set(whole.map(({ measures }) => measures.m)).size).toBe(202);
  expect(['1/3', '2/3', '3/3'].flatMap(part)).toEqual(whole);
});

test('bode writes log-spaced rows with both ends, and prints the margins', () => {
  const { status, stdout, stderr } = loopsmith('bode loop.loop --from 100 --to 10k --points 3 --csv -');
  const [header, ...rows] = stdout.trim().split('\n');
  expect([status, header]).toEqual([0, 'freq,gain_db,phase_deg']);
  // L = 1 kHz / jf.
  const expected = [100, 1000, 10_000].map((f) => [
    f,
    expect.closeTo(60 - 20 * Math.log10(f), 2),
    expect.closeTo(-90, 1),
  ]);
  expect(rows.map((row) => row.split(',').map(Number))).toEqual(expected);
  expect(stderr).toMatch(/Crossover +1 kHz\nPhase margin +90.0°/);
});

test('fft gives the THD', () => {
  const { thd } = json(['fft', 'square.loop', '--probe', 'square(freq:50, duty:0.5)', '--json']);
  expect(thd).toBeCloseTo(Math.sqrt(Math.PI ** 2 / 8 - 1), 4);
});

test.each([
  'sweep divider.loop',
  'sweep divider.loop --param c=1',
  'sweep divider.loop --param a=1 --shard 0/2',
  'sweep rc.loop --runs 3',
  'bode loop.loop --from 0 --to 1k',
  'bode loop.loop --from 1k --to 10',
  'bode loop.loop --from 1 --to 10 --probe z',
])('%s is wrong usage', (args) => {
  expect(loopsmith(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('hint:') });
});

test('discretize prints or writes the converted circuit, and checks it', () => {
  const convert = (flags, source = 'y = integrator_s(t) // charge\n') => loopsmith(`discretize - ${flags}`, source);
  const converted = 'y = integrator_z(t, method: trapezoidal, fs: 20k) // charge\n';
  expect(convert('--fs 20kHz --method bilinear')).toMatchObject({ status: 0, stdout: converted, stderr: '' });
  expect(convert('--fs 20k --method bilinear --out z.loop').stdout).toBe('');
  expect(readFileSync(join(folder, 'z.loop'), 'utf8')).toBe(converted);
  expect(['--fs 50us', '--fs 1k --method euler', '--fs f', ''].map((flags) => convert(flags).status)).toEqual([
    2, 2, 2, 2,
  ]);
  const looped = convert('--fs 1k', 'y = integrator_s(1 - y)');
  expect(looped).toMatchObject({ status: 1, stderr: expect.stringContaining('algebraic-loop') });
});

test('fmt rewrites a file, checks one, and leaves one with a syntax error alone', () => {
  const read = () => readFileSync(join(folder, 'untidy.loop'), 'utf8');
  writeFileSync(join(folder, 'untidy.loop'), 'x=1 // one');
  expect(loopsmith('fmt untidy.loop --check').status).toBe(1);
  expect([loopsmith('fmt untidy.loop').status, read()]).toEqual([0, 'x = 1  // one\n']);
  expect(loopsmith('fmt untidy.loop --check').status).toBe(0);
  expect(loopsmith('fmt -', 'y=2').stdout).toBe('y = 2\n');
  writeFileSync(join(folder, 'untidy.loop'), 'x=(');
  expect([loopsmith('fmt untidy.loop').status, read()]).toEqual([1, 'x=(']);
});

test('draw writes SVG, but never over the circuit', () => {
  expect(loopsmith('draw rc.loop --out rc.svg').status).toBe(0);
  expect(readFileSync(join(folder, 'rc.svg'), 'utf8')).toMatch(/^<svg .*>C1<.*>1 µF</s);
  const refused = ['rc.loop --out rc.loop', 'rc.loop --out rc.png', 'rc.loop --inside Leg', 'bad.loop'];
  expect(refused.map((words) => loopsmith(`draw ${words}`).status)).toEqual([2, 2, 2, 1]);
});

test('range fails on an overflow until --fix has written the format that fits', () => {
  const { status, stdout } = loopsmith('range wrap.loop --json');
  // 20 squared needs the 512 of IQ22.
  const row = { name: 'y', inside: true, format: 'iq24', max: 400, first_overflow: 1e-3, fit: 'iq22' };
  expect([status, JSON.parse(stdout).ranges.at(-1)]).toMatchObject([1, row]);
  expect(loopsmith('range wrap.loop --fix').status).toBe(0);
  expect(readFileSync(join(folder, 'wrap.loop'), 'utf8')).toContain('y: iq22 = x * x');
  expect(loopsmith('range wrap.loop')).toMatchObject({ status: 0, stderr: '' });
});

testWith(C_COMPILER, 'gen and verify take one subcircuit', () => {
  expect(loopsmith('gen part.loop --subcircuit S1 --out part').status).toBe(0);
  expect(readdirSync(join(folder, 'part')).sort()).toEqual(['.loopsmith-files.json', 'S1.c', 'S1.h']);
  expect(loopsmith('verify part.loop --subcircuit S1 --form psim').stdout).toContain('bit for bit');
  expect(loopsmith('gen part.loop --form psim --out part').status).toBe(2);
});

testWith(C_COMPILER, 'verify takes its circuit from standard input', () => {
  const { status, stdout } = loopsmith('verify -', 'simulate(stop: 5m)\ny = delay(y, fs: 1k) + 1\nprobe y');
  expect(stdout).toContain('bit for bit');
  expect(status).toBe(0);
});
