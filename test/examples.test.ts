import { describe, expect, test } from 'vitest';
import { elaborate } from '../src/compiler/elaborate/index.ts';
import { compile } from '../src/compiler/index.ts';
import { allExamples } from './support/examples.ts';
import { expectToPass } from './support/simulate.ts';

describe('every example runs with no warning and meets its expectations', () => {
  test.each(allExamples())('$name', ({ source, files }) => {
    expectToPass(source, { files });
  });
});

const sliderEnds = allExamples().flatMap(({ name, source, files }) => {
  const knobs = source.includes('range(') ? (elaborate(source, { files }).design?.knobs ?? []) : [];
  return knobs.flatMap(({ name: knob, range }) =>
    (range ? [range.from, range.to] : []).map((value) => ({ name, source, files, knob, value })),
  );
});

test.each(sliderEnds)('$name compiles with its slider $knob at $value', ({ source, files, knob, value }) => {
  const { diagnostics } = compile(source, { files, overrides: { [knob]: value } });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
});
