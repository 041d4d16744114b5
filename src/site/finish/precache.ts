import { hash } from 'node:crypto';
import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Files that no browser with a service worker asks for: older font formats, and search boxes that we do not use. */
const UNUSED = /\.(ttf|woff)$|^pagefind\/pagefind-(\w+-)?(ui|highlight)\.|^sitemap|^service-worker\.js$/;

/** Writes the service worker with a list of the site's files and their digests, so any change to the site changes it. */
export async function writeServiceWorker(folder: string): Promise<void> {
  const digests = globSync('**/*', { cwd: folder })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => !UNUSED.test(path) && statSync(join(folder, path)).isFile())
    .sort()
    .map((path) => [path, hash('sha256', readFileSync(join(folder, path)), 'base64')]);
  await build({
    entryPoints: ['playground/offline/service-worker.ts'],
    outfile: join(folder, 'service-worker.js'),
    bundle: true,
    minify: true,
    define: { SITE_DIGESTS: JSON.stringify(Object.fromEntries(digests)) },
  });
}
