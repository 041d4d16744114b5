import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

export function astro(args: string[], env = {}) {
  // Vitest's own settings would make this a test-mode build.
  const { NODE_ENV, MODE, BASE_URL, DEV, PROD, SSR, VITEST, TEST, ...inherited } = process.env;
  return promisify(execFile)(process.execPath, [resolve('node_modules/astro/bin/astro.mjs'), ...args], {
    env: { ...inherited, ASTRO_TELEMETRY_DISABLED: '1', ...env },
  });
}
