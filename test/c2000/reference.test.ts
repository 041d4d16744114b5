import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { F2803X, F2833X } from '../../src/targets/c2000/families.ts';
import { readRegisterLine } from '../../src/targets/c2000/host/device-header.ts';
import { registerBlocks } from '../../src/targets/c2000/host/registers.ts';
import { VARIANTS } from '../../src/targets/c2000/variants.ts';

/** Our data against that taken from TI's headers. The runtime compiles against our data, so this covers its names too. */

const FOLDER = '../shared/reference/c2000';
const reference = (name) => JSON.parse(readFileSync(`${FOLDER}/${name}.json`, 'utf8'));

/** The runtime steps through these with a pointer: the pattern of their names, and the words from one to the next. */
const RUNS = [
  [/^PIEIER\d+$/, 2],
  [/^PIEIFR\d+$/, 2],
  [/^ADCRESULT\d+$/, 1],
  [/^ADCCHSELSEQ\d$/, 1],
  [/^ADCSOC\d+CTL$/, 1],
  [/^INTSEL\dN\d$/, 1],
  [/^CAP\d$/, 2],
  [/^XINT\dCR$/, 1],
  [/^GPIOXINT[12]SEL$/, 1],
  [/^GPIOXINT[3-7]SEL$/, 1],
];

describe.skipIf(!existsSync(FOLDER)).each([F2833X, F2803X])('$name', (family) => {
  test('every register and field has the name, place and protection that TI gives it', () => {
    const { instances, types } = reference(`${family.name.toLowerCase()}-registers`);
    for (const block of registerBlocks(family)) {
      for (const name of Object.keys(block.instances))
        expect(instances).toContainEqual(expect.objectContaining({ name, type: block.type }));
      const theirs = (name) => types[block.type].registers.find((register) => register.name === name);
      const ours = block.registers.map(readRegisterLine);
      for (const { name, width, isProtected, access, fields } of ours) {
        const isWholeOnly = access !== 'plain' && fields.length === 0;
        expect(theirs(name), name).toMatchObject({
          width,
          eallow: isProtected,
          access: isWholeOnly ? expect.stringMatching(/bit|half/) : access,
        });
        for (const field of fields) expect(theirs(name).fields, name).toContainEqual(expect.objectContaining(field));
      }
      for (const [pattern, stride] of RUNS) {
        const offsets = ours.filter(({ name }) => pattern.test(name)).map(({ name }) => theirs(name).offset);
        expect(offsets, String(pattern)).toEqual(offsets.map((_, k) => offsets[0] + k * stride));
      }
    }
  });

  test('each function has all the pins, and the multiplexer settings, that TI gives it', () => {
    const { pins, aio = [] } = reference('gpio-mux')[family.name];
    expect(pins).toHaveLength(family.gpioCount);
    for (const [name, ours] of Object.entries(family.functions)) {
      const theirs = pins.flatMap(({ mux }, gpio) => (mux.includes(name) ? [[gpio, mux.indexOf(name)]] : []));
      expect(ours, name).toEqual(Object.fromEntries(theirs));
    }
    expect(family.aioPins).toEqual(Object.fromEntries(aio.map(({ pin, adc }) => [pin.slice(3), adc])));
  });

  test('each variant has the speed and the units that TI gives it', () => {
    const { variants } = reference('memory-map');
    for (const [id, variant] of Object.entries(VARIANTS).filter(([, item]) => item.family === family)) {
      const { maxMHz, absent, absentByPackage } = variants[id.toUpperCase()];
      const units = (names) => names.filter((name) => family.units.includes(name));
      expect(variant.mostMegahertz).toBe(maxMHz);
      for (const [name, lacking] of Object.entries(variant.packages)) {
        expect(units(lacking)).toEqual(units(absent ?? absentByPackage[name.toUpperCase()]));
      }
    }
  });
});
