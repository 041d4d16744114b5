import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { PLAYGROUND_BUDGET, REFERENCE_BUDGET } from '../../src/site/finish/budgets.ts';
import { measure, press, replaceSource, siteUrl, sourceOf, status, test } from './support/visit.ts';

const RESISTOR = 'elements/power/resistor/';

test('an edit in the docs changes the result, and travels to the playground and through a permalink', async ({
  visit,
}) => {
  const page = await visit(RESISTOR);
  const example = page.locator('loop-example').first();
  await press(example, 'Run and edit');
  await measure(example, 'vout').toEqual(['3 V', '3 V ± 1 µV', '✓ met']);

  const edited = (await sourceOf(example)).replace('v: 12', 'v: 20');
  await replaceSource(page, edited, example);
  await measure(example, 'vout').toEqual(['5 V', '3 V ± 1 µV', '✗ not met']);

  await example.getByRole('link', { name: 'Open in playground' }).click();
  await press(page, 'Copy link');
  const reopened = await visit(await page.getByLabel('Permalink').inputValue());
  await measure(reopened, 'vout').toContain('5 V');
  expect(await sourceOf(reopened)).toBe(edited);
});

test('the landing page runs the current loop unasked, and shows its C', async ({ visit }) => {
  const page = await visit('');
  await status(page).toBe('Simulated 20 ms, 4 of 4 checks met');
  await page.getByRole('tab', { name: 'C', exact: true }).click();
  await expect.poll(() => page.locator('.listing').textContent()).toContain('Kp');
  await expect.poll(() => page.locator('.listing span').count()).toBeGreaterThan(0);
});

test.for(['buck-ccm', 'boost-dcm'])('%s meets its expectations in the browser', async (name, { visit }) => {
  await status(await visit(`examples/${name}/`)).toBe('Simulated 200 ms, 4 of 4 checks met');
});

test('an element page is whole without JavaScript', async ({ visit }) => {
  const page = await visit(RESISTOR, { javaScriptEnabled: false });
  const text = await page.locator('main').innerText();
  expect(text).toContain('resistor(p, n, r: …)');
  expect(text).toContain('R1  = resistor(in, out, r: 3k)');
  expect(text).toMatch(/r\s+Ω\s+required\s+≥\s0\s+Resistance\./);
  expect(text).not.toContain('Run and edit');
  expect(await page.getByRole('img', { name: 'Symbol of resistor' }).isVisible()).toBe(true);
  expect(await page.locator('.katex-display').first().isVisible()).toBe(true);
  expect(await page.locator('loop-example span[style*=token-function]').first().textContent()).toContain('vdc');
});

test('search finds an element', async ({ visit }) => {
  const page = await visit('guide/start/');
  await page.getByRole('button', { name: 'Search' }).click();
  await page.getByPlaceholder('Search').fill('linear resistance');
  await page.getByRole('dialog').getByRole('link', { name: 'Resistor', exact: true }).first().click();
  await expect.poll(() => page.url()).toBe(siteUrl + RESISTOR);
});

test('the examples on a page share one worker, started on first use', async ({ visit }) => {
  const page = await visit('guide/start/');
  expect(page.workers()).toHaveLength(0);
  for (const example of await page.locator('loop-example').all()) {
    await press(example, 'Run and edit');
    await status(example).toMatch(/(\d) of \1 checks met/);
  }
  expect(page.workers()).toHaveLength(1);
});

test.for([
  { route: RESISTOR, limitBytes: REFERENCE_BUDGET.limitBytes, ready: '.pagefind-ui' },
  { route: 'playground/', limitBytes: PLAYGROUND_BUDGET.limitBytes, ready: '.chart canvas' },
])('$route loads at most $limitBytes bytes of gzipped script', async ({ route, limitBytes, ready }, { visit }) => {
  const page = await visit('about:blank');
  const requests = [];
  page.context().on('request', (request) => /\.(js|wasm)$/.test(request.url()) && requests.push(request));
  await page.addInitScript((selector) => {
    new MutationObserver(() => {
      if (document.querySelector(selector)) window.readyAtMs ??= Date.now();
    }).observe(document, { childList: true, subtree: true });
  }, ready);
  await page.goto(siteUrl + route);
  await page.locator(ready).first().waitFor({ state: 'attached' });
  // What the page goes on to fetch once it is ready, such as the C generator, is not counted.
  const readyAtMs = await page.evaluate(() => window.readyAtMs);
  await Promise.all(requests.map((request) => request.response()));
  const early = requests.filter((request) => request.timing().startTime <= readyAtMs);
  const urls = new Set(early.map((request) => request.url()));

  const scripts = await Promise.all([...urls].map(async (url) => (await fetch(url)).arrayBuffer()));
  const bytes = scripts.reduce((sum, script) => sum + gzipSync(script).length, 0);
  expect(bytes).toBeGreaterThan(limitBytes / 10);
  expect(bytes).toBeLessThanOrEqual(limitBytes);
});

test('no kind of page scrolls sideways on a phone', async ({ visit }) => {
  const page = await visit('about:blank', { viewport: { width: 360, height: 740 } });
  for (const route of ['', 'guide/start/', 'elements/', 'elements/hardware/pwm1/', 'examples/', 'playground/']) {
    await page.goto(siteUrl + route, { waitUntil: 'networkidle' });
    expect(await page.evaluate(() => document.documentElement.scrollWidth), route).toBe(360);
  }
});

test("a message links to its code's entry, which shows the real message and the fix", async ({ visit }) => {
  const page = await visit('playground/');
  await replaceSource(page, 'x = nothing');
  const address = await page.getByRole('link', { name: 'unknown-name' }).getAttribute('href');
  expect(address).toMatch(/\/errors\/#unknown-name$/);

  const entry = await visit('errors/#unknown-name');
  await entry.waitForURL(/errors\/[\w-]+\/#unknown-name$/);
  const example = entry.locator('.diagnostic-example', { hasText: '[unknown-name]' });
  expect(await example.locator('samp').textContent()).toContain('Did you mean `Kp`?');
  expect(await example.locator('ins').textContent()).toBe('u = Kp * t');
});
