import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { writeGenerated } from './write-generated.ts';

/** Compiles the simulator core to src/generated/core.wasm. That takes seconds, so it is skipped when nothing has changed. */

const STAMP = 'src/generated/core.hash';
const flags = process.argv.slice(2);

const hash = createHash('sha256').update(flags.join());
for (const path of [...globSync('wasm/**/*.{ts,json}').sort(), 'node_modules/assemblyscript/package.json']) {
  hash.update(path).update(readFileSync(path));
}
const digest = hash.digest('hex');

if (!existsSync('src/generated/core.wasm') || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== digest) {
  const { default: asc } = await import('assemblyscript/asc');
  const { error, stderr } = await asc.main(['--config', 'wasm/asconfig.json', ...flags]);
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  writeGenerated('core.hash', digest);
}
