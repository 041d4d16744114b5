import { readFile } from 'node:fs/promises';
import { chromium } from '@playwright/test';
import { test as base, expect, inject } from 'vitest';
import { encodeLink } from '../../../src/link.ts';
import { CHROMIUM, need } from '../../support/tools.ts';

export const siteUrl = inject('siteUrl');

const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** `visit` opens a page in a fresh profile. A script error, a failed request or one to another origin fails the test. */
export const test = base.extend({
  browser: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const browser = CHROMIUM.path && (await chromium.launch({ executablePath: CHROMIUM.path, args: QUIET_FLAGS }));
      await use(browser);
      await browser?.close();
    },
    { scope: 'file' },
  ],
  visit: async ({ browser, skip }, use) => {
    need(CHROMIUM, skip);
    const faults = [];
    await use(async (route, options = {}) => {
      // The service worker would download the whole site in every test.
      const defaults = { viewport: { width: 1280, height: 800 }, serviceWorkers: 'block' };
      const context = await browser.newContext({ ...defaults, ...options });
      context.on('weberror', (error) => faults.push(error.error().message));
      context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      context.on('request', (request) => {
        if (new URL(request.url()).origin !== new URL(siteUrl).origin) faults.push(`Requested ${request.url()}`);
      });
      const page = await context.newPage();
      await page.goto(new URL(route, siteUrl).href);
      return page;
    });
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults).toEqual([]);
  },
});

export const linkTo = (source, files = {}) => encodeLink(source, { base: siteUrl, files });

export const press = (area, name) => area.getByRole('button', { name, exact: true }).click();

export const status = (area) => expect.poll(() => area.locator('.run-status [role=status]').textContent());

/** The value, the expectation and the verdict. */
export const measure = (area, name) =>
  expect.poll(() => area.locator(`.measures tr:has(> th:text-is("${name}")) td`).allTextContents());

export const sourceOf = async (area) => (await area.locator('.cm-line').allTextContents()).join('\n');

export async function replaceSource(page, source, area = page) {
  await area.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

/** Its `vout` is a quarter of `volts`. */
export const divider = (volts) => `simulate(stop: 1m)
Vin = vdc(in, gnd, v: ${volts})
R1 = resistor(in, out, r: 3k)
R2 = resistor(out, gnd, r: 1k)
probe v(out)
measure vout = mean(v(out))`;

export async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, label)]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

/** The value beside a name in a list of results. */
export const figure = (area, name) =>
  expect.poll(async () => (await area.locator(`.figures dt:text-is("${name}") + dd`).allTextContents())[0]);
