import { globSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readDraft } from '../../playground/drafts.ts';
import { decodeFile } from '../../src/language/decode-text.ts';
import { decodeLink } from '../../src/link.ts';
import { readPositions } from '../../src/schematic/positions.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { run } from '../support/simulate.ts';

/** What users saved in format version 1 must open, with the same results, for ever. Add to this folder; never edit it. */

const read = (path) => decodeFile(path, readFileSync(`${import.meta.dirname}/${path}`));
const files = { 'included.txt': read('files/included.txt') };

test.each(globSync('files/*.loop', { cwd: import.meta.dirname }))('%s meets its expectations', (path) => {
  const source = read(path);
  // A later version may find more to warn about, but nothing to refuse.
  const { measures, diagnostics } = run(source, { files });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(measures.filter(({ expectation }) => expectation?.met)).toHaveLength(
    source.match(/^measure.* expect /gm).length,
  );
  expect(readSheet(source).isWhole).toBe(true);
});

test('stored positions keep their meaning', () => {
  const source = read('files/included.loop');
  const { poses } = readPositions(source, { start: 0, end: source.length });
  expect(poses.get('R1')).toMatchObject({ x: 80, y: 0, quarterTurns: 3 });
});

const links = read('links.txt').trim().split('\n');

test.each(links.map((line) => line.split(' ')))('the link to %s opens', (name, url) => {
  expect(decodeLink(url)).toEqual({
    source: read(`files/${name}`),
    files: name === 'included.loop' ? files : {},
    view: name === 'buck-stop-run.loop' ? { zoom: '0.01_0.02', view: 'fft' } : {},
  });
});

test('a stored draft opens', () => {
  vi.stubGlobal('localStorage', { getItem: (key) => (key === 'loopsmith.draft.7' ? read('draft.txt') : null) });
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(readDraft('7')).toMatchObject({ name: 'included', source: read('files/included.loop'), files });
});
