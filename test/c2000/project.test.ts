import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../src/cli/find-program.ts';
import { withFiles } from '../../src/cli/host-compiler.ts';
import { writeFolder } from '../../src/cli/project-folder.ts';
import { generate } from '../../src/codegen/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { VARIANTS } from '../../src/targets/c2000/variants.ts';
import { testWith } from '../support/tools.ts';

const BUILDS = ['ram_debug', 'ram_release', 'flash_release', 'flash_ram_release'];
const MEMORY_MAP = '../shared/reference/c2000/memory-map.json';
const MAKE = { path: process.platform !== 'win32' && findProgram(['gmake', 'make']), advice: 'Install GNU make.' };

function projectFor(target, name = 'buck', comment?) {
  const { circuit } = compile(`target ${target}\nADC = adc(a0: 1)\nPWM = pwm1(ADC.d0, fs: 20k, dead_time: 1u)
    Lamp = digital_out(in0: 1, pin0: 34, fs: 1k)`);
  const design = { ...circuit.design, target: { ...circuit.design.target, comment } };
  const generated = generate({ ...circuit, design }, { name });
  return { ...generated, textOf: (end) => generated.files.find(({ path }) => path.endsWith(end)).text };
}

const rangesIn = (text) =>
  Object.fromEntries(
    [...text.matchAll(/(\w+) *: origin = (\w+), length = (\w+)/g)].map(([, name, start, words]) => [
      name,
      { start: Number(start), end: Number(start) + Number(words) },
    ]),
  );

describe.each(Object.keys(VARIANTS))('%s', (id) => {
  const { files, textOf } = projectFor(id);
  const passwords = id.startsWith('f283') ? 0x33fff8 : 0x3f7ff8;

  test.each(BUILDS)('%s gives the linker nothing in the top 128 words of flash but the entry', (build) => {
    const text = textOf(`${build}.cmd`);
    const ranges = rangesIn(text);
    const atTop = Object.entries(ranges).filter(([, { start, end }]) => end > passwords - 120 && start < passwords + 8);
    expect(atTop).toEqual(build.startsWith('flash') ? [['BEGIN', { start: passwords - 2, end: passwords }]] : []);
    // A section placed by address would need no range.
    const [, sections] = text.split('SECTIONS');
    for (const [, place] of sections.matchAll(/(?:>|LOAD =|RUN =) (\w+)/g)) expect(ranges).toHaveProperty(place);
    expect(sections).not.toMatch(/0x|fill/i);
  });

  test('no source names the passwords', () => {
    for (const { path, text } of files)
      expect(text, path).not.toMatch(/CsmPwl|csmpasswds|csm_rsvd|(33F|3F7)FF[89A-F]/i);
  });

  test.skipIf(!existsSync(MEMORY_MAP))("each range lies in TI's memory map, and none overlap", () => {
    const { ramM, ramL, flashUsable, ramEntry, flashEntry, regions } = JSON.parse(readFileSync(MEMORY_MAP, 'utf8'))
      .variants[id.toUpperCase()];
    const span = ({ start, words }) => ({ start, end: start + words });
    for (const build of BUILDS) {
      const isFlash = build.startsWith('flash');
      expect(rangesIn(textOf(`${build}.cmd`))).toEqual({
        BEGIN: span({ start: isFlash ? flashEntry : ramEntry, words: 2 }),
        STACK: { start: span(regions.BOOT_RSVD).end, end: span(ramM).end },
        RAM: { start: ramL.start, end: span(ramL).end - 8 },
        RESET: span(regions.RESET),
        ...(isFlash && { FLASH: span(flashUsable) }),
      });
    }
  });
});

test.each(BUILDS)('%s defines each symbol and places each section that the runtime names', (build) => {
  const { textOf } = projectFor('f28035');
  const [linker, start] = [textOf(`${build}.cmd`), textOf('PS_start.asm')];
  const fromC = build.startsWith('flash')
    ? textOf('PS_system.c')
        .match(/Ramfuncs\w+/g)
        .map((name) => `_${name}`)
    : [];
  for (const symbol of [...start.match(/\bPS_[a-z]\w+/g), ...fromC])
    expect(linker.match(new RegExp(`\\(${symbol}\\)|^${symbol} =`, 'gm')), symbol).toHaveLength(1);
  for (const [, name] of start.matchAll(/\.sect +"(\w+)"/g)) expect(linker).toMatch(new RegExp(`${name} *: >`));
});

const HOSTILE = 'a "b" <c> & --> $(shell touch hit) \\\nhit:\r\ttouch hit\0 \\';

test('the .projectspec lists every source, and keeps a comment as text', () => {
  const { files, textOf } = projectFor('f28335(build: flash_release)', 'a"<b> $(x)', HOSTILE);
  const xml = textOf('.projectspec');
  const [, ...lines] = xml.trimEnd().split('\n');
  for (const line of lines) expect(line).toMatch(/^ *<\/?\w+( \w+="([^"<>&\p{C}]|&#\d+;)*")*( \/)?>$/u);
  expect(xml).toContain('<project name="a_b_x_"');
  expect(xml).toContain('device="TMS320F28335"');
  expect(xml.match(/<configuration name="(\w+)"/)[1]).toBe('flash_release');
  for (const { path } of files.filter((file) => /\.(c|h|asm|cmd)$/.test(file.path)))
    expect(xml).toContain(`path="${path}"`);
  for (const build of BUILDS) expect(xml).toContain(`path="${build}.cmd" applicableConfigurations="${build}"`);
});

testWith(MAKE, 'make gives cl2000 the chosen build, from folders with spaces, and runs no comment', (make) => {
  const { files } = projectFor('f28035(build: flash_ram_release)', 'my $(x) buck', HOSTILE);
  withFiles(files, (cwd) => {
    mkdirSync(join(cwd, 'ti tools/bin'), { recursive: true });
    writeFileSync(join(cwd, 'ti tools/bin/cl2000'), '#!/bin/sh\nprintf "%s\\n" "$@"\n', { mode: 0o755 });
    const run = (...words) =>
      spawnSync(make, ['-s', ...words], { cwd, encoding: 'utf8', env: { PATH: process.env.PATH } });
    const folders = ['CGT=ti tools', 'C2000WARE=c ware'];
    const words = run(...folders).stdout.split('\n');
    const [compiling, linking] = [words.slice(0, words.indexOf('-z')), words.slice(words.indexOf('-z'))];
    const sources = files.map(({ path }) => path).filter((path) => /\.(c|asm)$/.test(path));
    const headers = 'c ware/device_support/f2803x/headers';
    expect(compiling).toEqual(
      expect.arrayContaining([...sources, '--define=PS_FLASH', `${headers}/source/DSP2803x_GlobalVariableDefs.c`]),
    );
    expect(linking.filter((word) => word.endsWith('.cmd'))).toEqual([
      'flash_ram_release.cmd',
      `${headers}/cmd/DSP2803x_Headers_nonBIOS.cmd`,
    ]);
    expect(linking).toContain('--output_file=flash_ram_release/my_x_buck.out');
    expect(run(...folders, 'BUILD=ram_debug').stdout).toContain('--define=_DEBUG');
    expect(run(...folders, 'BUILD=fast').stderr).toContain('Set BUILD to one of');
    expect(run().stderr).toContain('Set CGT');
    expect(existsSync(join(cwd, 'hit'))).toBe(false);
  });
});

test("a project without SPI has none of its interrupt functions, which TI's linker would keep", () => {
  const { textOf } = projectFor('f28030');
  expect(textOf('PS_config.h')).toContain('#define PS_SPI 0');
  expect(textOf('PS_spi.c').replace(/#if PS_SPI.*#endif\n$/s, '')).not.toContain('interrupt void');
});

test('the README has the pins, the tasks and the build steps', () => {
  const readme = projectFor('f28335').textOf('README.md');
  expect(readme).toMatch(/\| GPIO0 \| EPWM1A \| PWM \|\n\| GPIO1 \| EPWM1B \| PWM \|\n\| GPIO34 \| .* \| Lamp \|/);
  expect(readme).toContain('| Task_1 | 1 kHz, 150000 clocks | on timer 1 |');
  expect(readme).toContain('BUILD=ram_debug');
});

test("the pin map has only the package's pins", () => {
  const { chipPins } = projectFor('f28035(package: pag)').overview;
  expect(chipPins.filter((pin) => pin.startsWith('GPIO'))).toHaveLength(33);
});

test("gen replaces its own files, and the user's only when told to", () => {
  const version = (n) => ['a.c', 'b.cmd'].map((path) => ({ path, text: `${path}\n${n}\n` }));
  withFiles([], (folder) => {
    const texts = () => ['a.c', 'b.cmd'].map((path) => readFileSync(join(folder, path), 'utf8'));
    writeFolder(folder, version(1), 'stop');
    writeFileSync(join(folder, 'a.c'), 'a.c\r\n1\r\n');
    writeFolder(folder, version(2), 'stop');
    writeFileSync(join(folder, 'b.cmd'), 'mine');
    expect(() => writeFolder(folder, version(3), 'stop')).toThrow(/your changes to .*b\.cmd/);
    expect(texts()).toEqual(['a.c\n2\n', 'mine']);
    expect(writeFolder(folder, version(3), 'keep').kept).toEqual([join(folder, 'b.cmd')]);
    expect(texts()).toEqual(['a.c\n3\n', 'mine']);
    expect(() => writeFolder(folder, version(3), 'stop')).toThrow(/b\.cmd/);
    writeFolder(folder, version(4), 'overwrite');
    expect(texts()).toEqual(['a.c\n4\n', 'b.cmd\n4\n']);
    writeFileSync(join(folder, '.loopsmith-files.json'), 'broken');
    expect(() => writeFolder(folder, version(5), 'stop')).toThrow(/a\.c/);
  });
});
