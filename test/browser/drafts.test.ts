import { expect } from 'vitest';
import { divider, linkTo, measure, press, replaceSource, siteUrl, sourceOf, test } from './support/visit.ts';

const source = (page) => expect.poll(() => sourceOf(page));

async function draftList(page) {
  await press(page, 'Drafts');
  return page.locator('.picker .choice span').allTextContents();
}

test('a reload shows the edit, not the link that it began as', async ({ visit }) => {
  const page = await visit(linkTo('// sent'));
  await replaceSource(page, '// mine');
  await page.waitForURL(`${siteUrl}playground/`);
  await page.reload();
  await source(page).toBe('// mine');
});

test('opening an example or a link keeps the draft, and Back returns to it', async ({ visit }) => {
  const page = await visit('playground/');
  await replaceSource(page, '// first');
  await press(page, 'Examples');
  await page
    .getByRole('button', { name: /^boost-dcm/ })
    .first()
    .click();
  await source(page).toContain('Boost converter');
  await page.goBack();
  await source(page).toBe('// first');

  await page.goto(linkTo('// sent'));
  await source(page).toBe('// sent');
  await replaceSource(page, '// second');
  expect(await draftList(page)).toEqual(['// second', '// first']);
});

test('a second tab starts from the latest draft and cannot overwrite it', async ({ visit }) => {
  const first = await visit('playground/');
  await replaceSource(first, '// first');
  const second = await first.context().newPage();
  await second.goto(`${siteUrl}playground/`);
  await source(second).toBe('// first');
  await replaceSource(second, '// second');

  await first.reload();
  await source(first).toBe('// first');
  expect(await draftList(first)).toEqual(['// second', '// first']);
});

test('a version 1 draft opens, beside a record that cannot be read', async ({ visit }) => {
  const record = { version: 1, savedAtMs: 1e12, name: 'old', source: divider(4), files: {} };
  const localStorage = [
    { name: 'loopsmith.draft.1', value: JSON.stringify(record) },
    { name: 'loopsmith.draft.2', value: '{"version":' },
  ];
  const storageState = { cookies: [], origins: [{ origin: new URL(siteUrl).origin, localStorage }] };
  await measure(await visit('playground/', { storageState }), 'vout').toContain('1 V');
});

test('with storage full, the user is warned and asked before work is dropped', async ({ visit }) => {
  const page = await visit('playground/');
  await page.evaluate(() => {
    for (let size = 1 << 23; size > 0; size >>= 1) {
      try {
        localStorage.setItem(`filler-${size}`, 'x'.repeat(size));
      } catch {}
    }
  });
  await replaceSource(page, '// unsaved');
  expect(await page.getByRole('alert').textContent()).toContain('not being saved');

  // Playwright answers no to the question.
  await press(page, 'New');
  expect(await sourceOf(page)).toBe('// unsaved');
});
