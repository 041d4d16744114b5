import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';

/** Bundles the command line into build/. Its start-up counts towards every run, which explains the choices here. */

/** V8 keeps ASCII in one byte a character, and Node reads it with no decoding. The escape suits JSON and JavaScript alike. */
const inAscii = (text: string): string =>
  text.replace(/[^\t\n\r -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** V8 reads a string and parses it as JSON faster than it reads the same data as code. */
const jsonAsText: Plugin = {
  name: 'json-as-text',
  setup({ onLoad }) {
    onLoad({ filter: /\.json$/ }, ({ path }) => ({
      contents: `export default JSON.parse(${JSON.stringify(inAscii(readFileSync(path, 'utf8')))});`,
    }));
  },
};

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Node starts a CommonJS file without setting up its module loader.
  format: 'cjs',
  define: { 'import.meta.dirname': '__dirname' },
} satisfies BuildOptions;

const { outputFiles } = await build({
  ...common,
  entryPoints: ['src/cli/main.ts'],
  write: false,
  banner: { js: "(function (require, __dirname) {'use strict';" },
  footer: { js: '})' },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  plugins: [jsonAsText],
});
const bundle = inAscii(outputFiles.map(({ text }) => text).join(''));

mkdirSync('build', { recursive: true });
for (const name of readdirSync('build')) if (name.endsWith('.cache')) rmSync(`build/${name}`, { force: true });
writeFileSync('build/main.js', bundle);
writeFileSync('build/package.json', '{ "type": "commonjs" }\n');
copyFileSync('src/generated/core.wasm', 'build/core.wasm');

const hash = createHash('sha256').update(bundle).digest('hex').slice(0, 12);
await build({
  ...common,
  entryPoints: ['src/cli/launch.ts'],
  outfile: 'build/loopsmith.js',
  banner: { js: '#!/usr/bin/env node' },
  define: { ...common.define, BUNDLE_HASH: JSON.stringify(hash) },
});
chmodSync('build/loopsmith.js', 0o755);
