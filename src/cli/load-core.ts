import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The build puts the core beside the bundle. */
export const loadCore = (): WebAssembly.Module =>
  new WebAssembly.Module(readFileSync(join(import.meta.dirname, 'core.wasm')));
