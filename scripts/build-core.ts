import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { writeGenerated } from './write-generated.ts';

/** Compiles the simulator core to src/generated/core.wasm. That takes seconds, so it is skipped when nothing has changed. */

const STAMP = 'src/generated/core.hash';
const CORE = 'src/generated/core.wasm';
const flags = process.argv.slice(2);

const hash = createHash('sha256').update(flags.join());
for (const path of [
  ...globSync('wasm/**/*.{ts,json}').sort(),
  'scripts/build-core.ts',
  'node_modules/assemblyscript/package.json',
]) {
  hash.update(path).update(readFileSync(path));
}
const digest = hash.digest('hex');

if (!existsSync(CORE) || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== digest) {
  const { default: asc } = await import('assemblyscript/asc');
  const { error, stderr } = await asc.main(['--config', 'wasm/asconfig.json', ...flags]);
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  await exportGlobals();
  writeGenerated('core.hash', digest);
}

/** A checkpoint needs every global variable. They are exported after optimisation, which so stays as it was. */
async function exportGlobals(): Promise<void> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  binaryen.setDebugInfo(flags.includes('--debug'));
  const module = binaryen.readBinary(readFileSync(CORE));
  for (let index = 0; index < module.getNumGlobals(); index++) {
    const { name, mutable } = binaryen.getGlobalInfo(module.getGlobalByIndex(index));
    if (mutable) module.addGlobalExport(name, String(index));
  }
  writeFileSync(CORE, module.emitBinary());
}
