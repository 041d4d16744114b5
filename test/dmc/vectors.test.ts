import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { expectSoundC } from '../control/bench.ts';
import { expectClose, play } from './play.ts';

/** Outputs of TI's own headers, compiled for a PC. They are not part of the project. */
const FOLDER = join(import.meta.dirname, '../../../shared/reference/dmc-vectors');
const files = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const recorded = files.map((name) => ({ name, ...JSON.parse(readFileSync(join(FOLDER, name), 'utf8')) }));

/** Blocks that divide or use trigonometry have no IQ24 file. The specification allows them these errors against float. */
const borrowed = recorded
  .filter(({ block }) => !recorded.some((other) => other.block === block && other.arith === 'iq24'))
  .map((vector) => ({ ...vector, name: `${vector.name} in IQ24`, type: 'iq24', tolerance: 2e-4, rpmTolerance: 1 }));

const vectors = [...recorded, ...borrowed].map((vector) => {
  const { sampling_frequency: fs = 1000, ...params } = vector.params;
  const integerPins = vector.integer_pins ?? [];
  const toReal = (pins) =>
    Object.fromEntries(
      Object.entries<number[]>(pins).map(([pin, values]) => {
        const isRaw = vector.arith === 'iq24' && !integerPins.includes(pin);
        return [pin, values.map((value) => (isRaw ? value / 2 ** 24 : value))];
      }),
    );
  const type = vector.type ?? (vector.arith === 'iq24' ? 'iq24' : 'float');
  // A rate far above the others would multiply the rows of the whole batch.
  const batch = `${type}, version ${vector.version}${fs > 10_000 ? ', fast' : ''}`;
  return {
    ...vector,
    batch,
    target: `none(type: ${type}, dmc: "${vector.version}")`,
    id: `dmc_${vector.block.toLowerCase()}`,
    fs,
    params,
    integerPins,
    inputs: toReal(vector.inputs),
    outputs: Object.keys(vector.outputs),
    wanted: toReal(vector.outputs),
  };
});

if (vectors.length === 0) test.skip('the vectors of the DMC library are in ../shared, which is absent');

describe.each([...new Set(vectors.map(({ batch }) => batch))])('%s', (batch) => {
  const members = vectors.filter((vector) => vector.batch === batch);
  let played: ReturnType<typeof play> | undefined;
  const outcome = () => {
    played ??= play(members[0].target, members);
    return played;
  };

  test.each(members.map((vector, index) => ({ ...vector, index })))('$name', (vector) => {
    for (const pin of vector.outputs) {
      const tolerance = (pin === 'rpm' && vector.rpmTolerance) || vector.tolerance;
      expectClose(pin, outcome().results[vector.index][pin], vector.wanted[pin], tolerance);
    }
  });

  test('the compiled C gives the same bits', ({ skip }) => {
    expectSoundC(outcome().circuit, outcome().recording, skip);
  });
});
