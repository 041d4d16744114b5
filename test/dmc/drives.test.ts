import { expect, test } from 'vitest';
import { encodeLink } from '../../src/link.ts';
import { allExamples } from '../support/examples.ts';
import { expectToPass, run } from '../support/simulate.ts';

/** The gallery's own tests run each drive as it stands, and verify its C. These are the variations. */

const examples = allExamples();
const sourceOf = (drive) => examples.find(({ name }) => name.endsWith(`${drive}.loop`))?.source ?? '';

test.for([
  'pmsm-foc',
  'pmsm-foc-iq24',
  'pmsm-sensorless',
  'induction-vhz',
  'induction-foc',
  'induction-sensorless',
  'bldc-sensorless',
])('%s has a permalink of under 4,000 characters', (drive) => {
  expect(sourceOf(drive)).toContain('dmc_');
  expect(encodeLink(sourceOf(drive), { base: 'https://example.org/loopsmith/' }).length).toBeLessThan(4000);
});

test('no value of the fixed-point drive overflows, or comes within two bits of it', () => {
  const { ranges } = run(sourceOf('pmsm-foc-iq24'));
  expect(ranges.map(({ name }) => name)).toContain('iq_ref');
  expect(ranges.filter((range) => range.firstOverflowSeconds !== undefined || range.headroomBits < 2)).toEqual([]);
});

test.for(['pmsm-foc', 'pmsm-foc-iq24', 'pmsm-sensorless'])('%s works with one pole pair too', (drive) => {
  expectToPass(sourceOf(drive), { overrides: { p: 1 } });
});

test('the sensorless PMSM starts again when a load beyond its current limit drags it down', () => {
  const source = `${sourceOf('pmsm-sensorless')}\nmeasure before = min(Mode.Run, from: 0.2, to: 0.35)\nmeasure after = max(Mode.Align, from: 0.35)`;
  expect(run(source, { overrides: { T: 1 } }).values).toMatchObject({ before: 1, after: 1 });
});
