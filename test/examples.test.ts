import { describe, test } from 'vitest';
import { allExamples } from './support/examples.ts';
import { expectToPass } from './support/simulate.ts';

describe('every example runs with no warning and meets its expectations', () => {
  test.each(allExamples())('$name', ({ source, files }) => {
    expectToPass(source, { files });
  });
});
