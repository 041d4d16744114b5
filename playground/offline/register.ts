import { siteUrl } from '../site-url.ts';

/** Keeping the site means downloading all of it, which must not slow the page that the reader came for. */
const HEAD_START_MS = 3000;

async function keepSiteOffline(workers: ServiceWorkerContainer): Promise<void> {
  if (!workers.controller) {
    const register = (): Promise<unknown> => workers.register(siteUrl('service-worker.js')).catch(ignore);
    addEventListener('load', () => setTimeout(register, HEAD_START_MS));
    return;
  }
  // The browser fetches updates by itself. One is taken up only as a page opens, before there is work in it to lose.
  workers.addEventListener('controllerchange', () => location.reload());
  (await workers.getRegistration())?.waiting?.postMessage('take over');
}

/** Without storage the site still works, though only online. */
function ignore(): void {}

// A page served over plain HTTP from another machine has no service workers. An embedded example is no visit.
if ('serviceWorker' in navigator && self === top) keepSiteOffline(navigator.serviceWorker).catch(ignore);
