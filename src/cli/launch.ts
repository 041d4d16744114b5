import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/**
 * Starts the bundle from V8's cache of its compiled code, since compiling it takes longer than many simulations do.
 * The first `run` writes the cache beside the bundle. Node 22 has `module.enableCompileCache` for this; Node 20 has not.
 */

/** Set by the build. V8 checks a cache against only the length of its source, so the name must tell builds apart. */
declare const BUNDLE_HASH: string;

const bundlePath = join(import.meta.dirname, 'main.js');
const cachePath = join(import.meta.dirname, `main-${BUNDLE_HASH}-${process.version}-${process.arch}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

function writeCache(script: Script): void {
  // Runs may go side by side, and none must see half a file.
  const draftPath = `${cachePath}.${process.pid}`;
  try {
    writeFileSync(draftPath, '');
  } catch {
    // A read-only installation does without.
    return;
  }
  try {
    writeFileSync(draftPath, script.createCachedData());
    renameSync(draftPath, cachePath);
  } catch {
    rmSync(draftPath, { force: true });
  }
}

const cachedData = readCache();
const script = new Script(readFileSync(bundlePath, 'latin1'), { filename: bundlePath, cachedData });
if (process.argv[2] === 'run' && (!cachedData || script.cachedDataRejected)) {
  // By then the cache includes the functions that were compiled on first call.
  process.on('exit', (status) => status === 0 && writeCache(script));
}
script.runInThisContext()(require, import.meta.dirname);
