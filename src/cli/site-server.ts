import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type OutgoingHttpHeaders, type Server } from 'node:http';
import { extname, join } from 'node:path';

/** Serves a built site, and nothing outside its folder. */

const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
  ['.json', 'application/json'],
  ['.png', 'image/png'],
  ['.svg', 'image/svg+xml'],
  ['.wasm', 'application/wasm'],
  ['.woff2', 'font/woff2'],
]);

interface Answer {
  readonly status: number;
  readonly headers?: OutgoingHttpHeaders;
  readonly body?: Uint8Array | string;
}

/** The path that a site was built to be served from, such as `/loopsmith/`. Its icon is at that root. */
export function baseOf(folder: string): string {
  return /href="([^"]*\/)favicon\.svg"/.exec(readFileSync(join(folder, 'index.html'), 'utf8'))?.[1] ?? '/';
}

export function createSiteServer(folder: string): Server {
  const base = baseOf(folder);

  async function file(path: string, status: number): Promise<Answer | undefined> {
    const body = await readFile(join(folder, path)).catch(() => undefined);
    const type = MEDIA_TYPES.get(extname(path)) ?? 'application/octet-stream';
    return body && { status, body, headers: { 'content-type': type } };
  }

  async function answer(address: string): Promise<Answer> {
    const [pathname = ''] = address.split('?');
    if (`${pathname}/` === base || (pathname === '/' && base !== '/')) return redirect(base);
    const path = decodeURIComponent(pathname.slice(base.length));
    if (pathname.startsWith(base) && !/(^|\/)\.|^\/|[\\:]/.test(path)) {
      const found = await file(path.replace(/(^|\/)$/, '$1index.html'), 200);
      if (found) return found;
      if (await file(`${path}/index.html`, 200)) return redirect(`${pathname}/`);
    }
    return (await file('404.html', 404)) ?? { status: 404 };
  }

  return createServer(async ({ method, url = '/' }, response) => {
    const isRead = method === 'GET' || method === 'HEAD';
    const { status, headers, body }: Answer = isRead
      ? await answer(url).catch(() => ({ status: 400 }))
      : { status: 405, headers: { allow: 'GET, HEAD' } };
    response.writeHead(status, { 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff', ...headers });
    response.end(body);
  });
}

const redirect = (location: string): Answer => ({ status: 302, headers: { location } });
