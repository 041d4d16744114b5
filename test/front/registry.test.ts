import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { loadRegistry } from '../../scripts/load-registry.ts';
import { elaborate } from '../../src/compiler/elaborate/index.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';

const root = mkdtempSync(join(tmpdir(), 'loopsmith-'));
afterAll(() => rmSync(root, { recursive: true }));

const port = (name, kind) => ({ name, kind, description: '-' });
const k = (fields) => ({ params: [{ name: 'k', description: '-', ...fields }] });
const GAIN = {
  id: 'twice',
  ports: [port('in', 'input'), port('out', 'output')],
  symbol: { label: '2' },
  circuit: 'out = 2 * in',
};

function folderWith(fields) {
  const folder = mkdtempSync(join(root, 'elements-'));
  mkdirSync(join(folder, 'maths'));
  const frontMatter = stringify({ title: 'Twice', description: 'Doubles.', element: { ...GAIN, ...fields } });
  writeFileSync(join(folder, 'maths/twice.mdx'), `---\n${frontMatter}---\n`);
  return folder;
}

test('a page is all that an element needs', () => {
  const registry = loadRegistry([folderWith({})]);
  expect(registry.get('twice')).toMatchObject({ title: 'Twice', page: 'elements/maths/twice/' });
  expect(elaborate('probe twice(t)', { registry }).diagnostics).toEqual([]);
});

test('the generated registry is up to date with the pages', () => {
  expect(builtInRegistry).toEqual(loadRegistry(['content/elements']));
});

test.each([
  [{ id: 'Twice' }, 'element.id: must be in lower_snake_case'],
  [{ ports: [port('in', 'wire')] }, 'element.ports.0.kind: '],
  [{ circuit: undefined }, 'element.model: an element has exactly one of model, circuit, behaviour, peripheral'],
  [{ model: {} }, 'element.circuit: an element has exactly one of'],
  [k({ name: 'in' }), 'element.params.0.name: in is declared twice'],
  [k({ above: 0, default: 0 }), 'element.params.0.default: must be above 0'],
  [k({ type: 'integer', default: 0.5 }), 'element.params.0.default: must be of type integer'],
  [k({ type: 'enum' }), 'element.params.0.options: an enum, and only an enum, lists its words'],
  [k({ type: 'enum', options: ['a'], default: 'b' }), 'element.params.0.default: must be one of the options'],
  [{ symbol: { path: 'M0 0', ports: { x: [0, 0] } } }, 'element.symbol.ports.x: there is no such port'],
  [{ rules: [{ require: '1 <', message: '-', hint: '-' }] }, 'element.rules.0.require: `1 <` is not an expression'],
  [{ rules: [{ require: 'q > 1', message: '-', hint: '-' }] }, 'element.rules.0.require: q is not a parameter'],
  [
    { circuit: undefined, model: { equations: ['out = in'] } },
    'element.model.equations.0: `out = in` is not an expression',
  ],
  [{ circuit: undefined, model: { define: { out: '2 * inn' } } }, 'element.model.define.out: inn is not defined'],
  [{ circuit: undefined, model: { unknowns: ['out'] } }, 'element.model.equations: there are 0, for 1 branches'],
  [{ circuit: undefined, model: { unknowns: ['out'], equations: ['out < in'] } }, 'element.model.equations.0: must be'],
  [{ circuit: undefined, model: {} }, 'element.model.define: nothing gives the output out'],
  [{ circuit: 'out = (in' }, 'element.circuit: line 1: This `(` is never closed.'],
  [{ circuit: 'y = in' }, 'element.circuit: defines no signal for the output out'],
])('%j fails with its file and field', (fields, message) => {
  expect(() => loadRegistry([folderWith(fields)])).toThrow(`twice.mdx: ${message}`);
});

test('two pages cannot share an id', () => {
  expect(() => loadRegistry([folderWith({}), folderWith({})])).toThrow(
    'element.id: twice is already the id of elements/maths/twice/',
  );
});
