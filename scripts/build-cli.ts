import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';

/** Bundles the command line into build/. Its start-up counts towards every run, which explains the choices here. */

/** V8 reads a string and parses it as JSON faster than it reads the same data as code. */
const jsonAsText: Plugin = {
  name: 'json-as-text',
  setup({ onLoad }) {
    onLoad({ filter: /\.json$/ }, ({ path }) => ({
      contents: `export default JSON.parse(${JSON.stringify(readFileSync(path, 'utf8'))});`,
    }));
  },
};

const BUNDLE = 'build/loopsmith.js';

await build({
  entryPoints: ['src/cli/main.ts'],
  outfile: BUNDLE,
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Node starts a CommonJS file without setting up its module loader.
  format: 'cjs',
  define: { 'import.meta.dirname': '__dirname' },
  banner: { js: "#!/usr/bin/env node\n'use strict';" },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  plugins: [jsonAsText],
});
writeFileSync('build/package.json', '{ "type": "commonjs" }\n');
copyFileSync('src/generated/core.wasm', 'build/core.wasm');
chmodSync(BUNDLE, 0o755);
