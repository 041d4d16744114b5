import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { astro } from './astro.ts';
import { BASE, SITE_FOLDER } from './site-settings.ts';

const MEDIA_TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Every test runs under this policy: one origin, and no evaluation of text but for WebAssembly. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self' data:",
].join('; ');

export default async function serveSite(project) {
  await astro(['build', '--outDir', SITE_FOLDER], { SITE_BASE: BASE });

  const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'http://localhost').pathname.replace(/\/$/, '/index.html');
    const body = path.startsWith(BASE) && (await readFile(join(SITE_FOLDER, path.slice(BASE.length))).catch(() => {}));
    const type = MEDIA_TYPES[extname(path)] ?? 'application/octet-stream';
    response.writeHead(body ? 200 : 404, { 'content-type': type, 'content-security-policy': POLICY });
    response.end(body || 'Not found');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  project.provide('siteUrl', `http://127.0.0.1:${server.address().port}${BASE}`);
  return () => server.close();
}
