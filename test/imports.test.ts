import { globSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** From the bottom up. A file may import from its own layer and from those before it. */
const LAYERS = [
  ['src/language/', 'src/generated/', 'package.json'],
  ['src/elements/', 'src/link.ts', 'src/csv.ts', 'src/monitor/'],
  // These two only lay out text, and know nothing of the compiler. Peripherals use them for the C that they contribute.
  ['src/codegen/c/text.ts', 'src/codegen/c/fold-line.ts'],
  ['src/compiler/'],
  ['src/codegen/', 'src/schematic/'],
  ['src/simulator/'],
  ['src/index.ts', 'src/cli/', 'playground/'],
  ['src/site/', 'src/pages/', 'src/content.config.ts', 'src/env.d.ts'],
];
/** A target's rules serve the compiler and its templates serve the C generator, so each file is as low as its lowest user. */
const TARGETS = 'src/targets/';

const layerOf = (path) => LAYERS.findIndex((prefixes) => prefixes.some((prefix) => path.startsWith(prefix)));

const imports = new Map(
  globSync('{src,playground}/**/*.{ts,astro}').map((found) => {
    const path = found.replaceAll('\\', '/');
    const names = ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    return [path, names.map((name) => (name.startsWith('.') ? posix.join(posix.dirname(path), name) : name))];
  }),
);

/** What a file imports, itself or through files of the targets. */
function reachedFrom(path) {
  const reached = new Set(imports.get(path));
  for (const next of reached) {
    if (next.startsWith(TARGETS)) for (const further of imports.get(next) ?? []) reached.add(further);
  }
  return [...reached];
}

const edges = [...imports.keys()]
  .filter((from) => !from.startsWith(TARGETS))
  .flatMap((from) => reachedFrom(from).map((to) => ({ from, to })));

test('every file is in a layer', () => {
  expect(edges.length).toBeGreaterThan(imports.size);
  expect([...imports.keys()].filter((path) => layerOf(path) < 0 && !path.startsWith(TARGETS))).toEqual([]);
});

test('imports point one way', () => {
  const floorOf = (path) => (path.startsWith(TARGETS) ? layerOf('src/compiler/') : layerOf(path));
  expect(edges.filter(({ from, to }) => floorOf(to) > layerOf(from))).toEqual([]);
});

test('the command line and the playground share nothing but the library', () => {
  const crosses = (from, to) => from.startsWith('src/cli/') && to.startsWith('playground/');
  expect(edges.filter(({ from, to }) => crosses(from, to) || crosses(to, from))).toEqual([]);
});

test('only the command line and the build of the site import Node', () => {
  expect(edges.filter(({ from, to }) => to.startsWith('node:') && !/^src\/(cli|site)\//.test(from))).toEqual([]);
});
