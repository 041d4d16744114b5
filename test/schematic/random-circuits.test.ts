import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { faultsOf } from './support.ts';

const schemas = [...builtInRegistry.values()];
const hasPins = ({ ports }) => ports.some(({ kind }) => kind === 'pin');
const COMMON = ['resistor', 'capacitor', 'diode', 'mosfet', 'vdc', 'transformer'].map((id) => builtInRegistry.get(id));

test('any elements, however they are joined, are drawn truly and without overlap', async () => {
  const schema = fc.oneof(...[COMMON, schemas.filter(hasPins), schemas].map((list) => fc.constantFrom(...list)));
  const parts = fc.array(fc.tuple(schema, fc.array(fc.nat(999), { minLength: 8, maxLength: 8 })), {
    minLength: 1,
    maxLength: 14,
    size: 'max',
  });
  const property = fc.property(parts, (chosen) => {
    const outputs = chosen.flatMap(([{ ports }, _], index) =>
      ports
        .filter(({ kind }) => kind === 'output')
        .slice(0, 2)
        .map(({ name }) => `X${index}.${name}`),
    );
    const [nets, signals] = [
      ['gnd', 'a', 'b', 'c', 'd', 'e', 'f'],
      ['1', ...outputs],
    ];
    const lines = chosen.map(([{ id, ports }, picks], index) => {
      const args = ports
        .filter(({ kind }) => kind !== 'output')
        .slice(0, picks.length)
        .map(({ name, kind }, at) => {
          const choices = kind === 'pin' ? nets : signals;
          return `${name}: ${choices[picks[at] % choices.length]}`;
        });
      return `X${index} = ${id}(${args.join(', ')})`;
    });
    expect(faultsOf(readSheet(lines.join('\n'))), lines.join('\n')).toEqual([]);
  });
  await fc.assert(property, { seed: 8, numRuns: 200 });
});
