import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import { scriptsOf } from './scripts-of.ts';

/** How much gzipped script and WebAssembly a page may load. The browser tests measure the same from real requests. */

export interface Budget {
  readonly what: string;
  readonly pages: RegExp;
  readonly limitBytes: number;
}

/** The search box is imported lazily, and yet without the reader's asking. */
const SEARCH_CHUNK = /^ui-core\..*js$/;

export const REFERENCE_BUDGET: Budget = {
  what: 'A reference page, before an example is used',
  pages: /^(drives|elements|errors|guide|targets)\//,
  limitBytes: 50_000,
};

export const PLAYGROUND_BUDGET: Budget = {
  what: 'The playground, before its first plot',
  pages: /^playground\//,
  limitBytes: 450_000,
};

const ASSETS = '_astro';
/** A static import, or the address of a worker or a WebAssembly module. */
const EAGER_REFERENCE = /(?:\b(?:from|import)\s*["']\.\/|["'`]\/(?:[^"'`\s]*\/)?_astro\/)([\w.-]+\.(?:js|wasm))["'`]/g;

/** Returns a line about each budget, and throws if one is exceeded. */
export function checkBudgets(folder: string, pages: readonly string[]): string[] {
  const assetNames = readdirSync(join(folder, ASSETS));
  const assets = new Map<string, { gzippedBytes: number; references: string[] }>();

  function bytesOf(page: string): number {
    const { inline, linked } = scriptsOf(readFileSync(join(folder, page), 'utf8'));
    const hasSearch = linked.some((url) => url.includes('/Search.'));
    const loaded = new Set([
      ...linked.map((url) => posix.basename(url)),
      ...assetNames.filter((name) => hasSearch && SEARCH_CHUNK.test(name)),
    ]);
    let bytes = gzipSync(inline.join('')).length;
    for (const name of loaded) {
      const asset = assets.get(name) ?? readAsset(join(folder, ASSETS, name));
      assets.set(name, asset);
      bytes += asset.gzippedBytes;
      for (const reference of asset.references) loaded.add(reference);
    }
    return bytes;
  }

  return [REFERENCE_BUDGET, PLAYGROUND_BUDGET].map((budget) => {
    const [heaviest] = pages
      .filter((page) => budget.pages.test(page))
      .map((page) => ({ page, bytes: bytesOf(page) }))
      .sort((a, b) => b.bytes - a.bytes);
    if (!heaviest) throw new Error(`No page matches ${budget.pages}.`);
    const line = `${budget.what}: ${heaviest.bytes} of ${budget.limitBytes} bytes (${heaviest.page}).`;
    if (heaviest.bytes > budget.limitBytes) throw new Error(`Over budget. ${line} Import something lazily.`);
    return line;
  });
}

function readAsset(path: string): { gzippedBytes: number; references: string[] } {
  const contents = readFileSync(path);
  const references = Array.from(contents.toString().matchAll(EAGER_REFERENCE), ([, name = '']) => name);
  return { gzippedBytes: gzipSync(contents).length, references };
}
