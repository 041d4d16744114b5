import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createSiteServer } from '../../src/cli/site-server.ts';

const folder = mkdtempSync(join(tmpdir(), 'loopsmith-'));
mkdirSync(join(folder, 'site/guide'), { recursive: true });
writeFileSync(join(folder, 'site/index.html'), '<link href="/lab/favicon.svg">');
writeFileSync(join(folder, 'site/guide/index.html'), 'Guide');
writeFileSync(join(folder, 'beside.txt'), 'Not of the site');
const server = createSiteServer(join(folder, 'site'));
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

test.each([
  ['GET', '/lab/guide/?a=1', 200],
  ['GET', '/lab/guide', 302, '/lab/guide/'],
  ['GET', '/', 302, '/lab/'],
  ['GET', '/lab/nothing/', 404],
  ['GET', '/lab/../beside.txt', 404],
  ['GET', '/lab/%2e%2e%2fbeside.txt', 404],
  ['GET', '/lab/guide/..%5c..%5cbeside.txt', 404],
  ['GET', '/lab/%00', 404],
  ['GET', '/lab/%', 400],
  ['PUT', '/lab/', 405],
])('%s %s is answered with %i', async (method, path, status, location = undefined) => {
  // `fetch` would tidy the path before sending it.
  const [response] = await once(
    request({ host: '127.0.0.1', port: server.address().port, method, path }).end(),
    'response',
  );
  response.resume();
  expect([response.statusCode, response.headers.location]).toEqual([status, location]);
});
