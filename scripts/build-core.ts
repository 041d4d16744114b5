import { mkdirSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** Compiles the simulator core to src/generated/core.wasm. */
mkdirSync('src/generated', { recursive: true });
const { error, stderr } = await asc.main(['--config', 'wasm/asconfig.json', ...process.argv.slice(2)]);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
