import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { createSiteServer } from '../../src/cli/site-server.ts';
import { writeServiceWorker } from '../../src/site/finish/precache.ts';
import { BASE, SITE_FOLDER } from './support/site-settings.ts';
import { press, status, test } from './support/visit.ts';

const PAGES = ['guide/start/', 'elements/power/resistor/'];

/** Ends when the browser has installed the version on the server, or has given up. */
const update = (page) =>
  page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    return new Promise((resolve) => installing.addEventListener('statechange', () => resolve(installing.state)));
  });

test('after one visit the site works offline, and an update arrives whole or not at all', {
  timeout: 240_000,
}, async ({ browser, visit }) => {
  const folder = mkdtempSync(join(tmpdir(), 'loopsmith-site-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(SITE_FOLDER, folder, { recursive: true });
  const server = createSiteServer(folder);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const root = `http://127.0.0.1:${server.address().port}${BASE}`;
  const retitle = (route, title) => {
    const path = join(folder, route, 'index.html');
    writeFileSync(path, readFileSync(path, 'utf8').replace(/<title>[^<]*/, `<title>${title}`));
  };

  await visit('about:blank');
  const context = await browser.newContext();
  const [page, other] = [await context.newPage(), await context.newPage()];
  const titleOf = (route) => other.goto(root + route).then(() => other.title());
  await page.goto(root + PAGES[0]);
  await expect.poll(() => page.evaluate(() => !!navigator.serviceWorker.controller), { timeout: 120_000 }).toBe(true);

  // The host has the new list of files, and as yet only one of the two new pages.
  for (const route of PAGES) retitle(route, 'New');
  await writeServiceWorker(folder);
  retitle(PAGES[1], 'Old');
  expect(await update(page)).toBe('redundant');
  expect(await titleOf(PAGES[0])).not.toBe('New');

  retitle(PAGES[1], 'New');
  expect(await update(page)).toBe('installed');
  expect(await titleOf(PAGES[1]), 'while a page of the old version is open').not.toBe('New');

  server.close();
  server.closeAllConnections();
  await other.close();
  // A tab that has just closed may still be counted, and then the next reload does it.
  await expect.poll(() => page.reload().then(() => page.title()), { interval: 2000, timeout: 60_000 }).toBe('New');
  await page.goto(root + PAGES[1]);
  expect(await page.title()).toBe('New');

  await page.getByRole('button', { name: 'Search' }).click();
  await page.getByPlaceholder('Search').fill('thyristor');
  await page.getByRole('dialog').getByRole('link', { name: 'Thyristor', exact: true }).first().waitFor();
  await page.goto(`${root}playground`);
  await status(page).toMatch(/(\d) of \1 checks met/);
  await press(page, 'Examples');
  await page
    .getByRole('button', { name: /^boost-dcm/ })
    .first()
    .waitFor();
});
