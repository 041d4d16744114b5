import { expect, test } from 'vitest';
import { elaborate } from '../../src/compiler/elaborate/index.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { compareTargets, FAMILIES } from '../../src/site/target-comparison.ts';
import { chipOf } from '../../src/targets/chips.ts';

test('the comparison has a column for each family, and rows for elements and their special settings', () => {
  const rows = compareTargets(builtInRegistry).filter(({ element }) => element.id === 'counter');
  expect(FAMILIES.map(([label]) => label)).toEqual(['none', 'f2833x', 'f2803x', 'pe_pro', 'pe_expert3']);
  expect(rows.map(({ settings, cells }) => [settings, ...cells])).toEqual([
    [undefined, '', 'yes', 'yes', '', 'yes'],
    ['mode, board', '', '', '', '', 'yes'],
  ]);
});

test.each(['pe_pro', 'pe_expert3'])('the pages and the folder of %s agree on its elements', (id) => {
  const { models } = chipOf(elaborate(`target ${id}`).design);
  const paged = [...builtInRegistry.values()].flatMap(({ targets, peripheral }) =>
    peripheral && targets.includes(id) ? peripheral.model : [],
  );
  expect(paged.sort()).toEqual([...models, 'interrupt'].sort());
});
