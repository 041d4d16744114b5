/**
 * Keeps one whole version of the site. A version is used only once every file of it has arrived and matched its digest,
 * and it replaces another only when no page of the old one will ask for more, so versions are never mixed.
 */

/** Set by the build: the SHA-256 of each file, in base64, by its path from the site's root. */
declare const SITE_DIGESTS: Record<string, string>;

interface WorkerEvent {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/** TypeScript's types for workers cannot be loaded beside those for pages. */
const worker = self as unknown as {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: {
    claim(): Promise<void>;
    matchAll(options: { type: 'window'; includeUncontrolled: boolean }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'activate' | 'message' | 'fetch', listener: (event: WorkerEvent) => void): void;
};

const root = worker.registration.scope;
const CACHE_NAME = `loopsmith ${root}`;
const PARALLEL_DOWNLOADS = 4;
const digests = new Map(Object.entries(SITE_DIGESTS));

/** Versions share the cache, and a file that has not changed, under keys that tell contents apart. */
const keyOf = (path: string): string => `${root}${path}?${encodeURIComponent(digests.get(path) ?? '')}`;

async function download(path: string): Promise<Response> {
  const response = await fetch(root + path, { cache: 'no-cache', integrity: `sha256-${digests.get(path)}` });
  // A host may redirect index.html to its folder, and a redirected response cannot answer a navigation.
  return new Response(await response.blob(), { headers: response.headers });
}

async function keepAll(): Promise<void> {
  const cache = await caches.open(CACHE_NAME);
  const paths = digests.keys();
  const keepRest = async (): Promise<void> => {
    for (const path of paths) if (!(await cache.match(keyOf(path)))) await cache.put(keyOf(path), await download(path));
  };
  await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, keepRest));
}

async function dropOtherVersions(): Promise<void> {
  // A still newer version may be filling the cache.
  if (worker.registration.installing) return;
  const cache = await caches.open(CACHE_NAME);
  const wanted = new Set(Array.from(digests.keys(), keyOf));
  await Promise.all((await cache.keys()).filter(({ url }) => !wanted.has(url)).map((key) => cache.delete(key)));
}

/** The page that asks is about to reload. Any other would be left running the old version on the new files. */
async function takeOverIfAlone(): Promise<void> {
  const pages = await worker.clients.matchAll({ type: 'window', includeUncontrolled: true });
  if (pages.filter(({ url }) => url.startsWith(root)).length <= 1) await worker.skipWaiting();
}

async function kept(path: string): Promise<Response> {
  return (await (await caches.open(CACHE_NAME)).match(keyOf(path))) ?? download(path);
}

worker.addEventListener('install', (event) => event.waitUntil(keepAll()));
worker.addEventListener('activate', (event) => event.waitUntil(dropOtherVersions().then(() => worker.clients.claim())));
worker.addEventListener('message', (event) => event.waitUntil(takeOverIfAlone()));
worker.addEventListener('fetch', (event) => {
  const { method, url } = event.request;
  if (method !== 'GET' || !url.startsWith(root)) return;
  const asked = url.slice(root.length).replace(/[?#].*/, '');
  const path = asked.replace(/(^|\/)$/, '$1index.html');
  if (digests.has(path)) event.respondWith(kept(path));
  else if (digests.has(`${path}/index.html`)) event.respondWith(Promise.resolve(Response.redirect(`${root}${path}/`)));
});

export {};
