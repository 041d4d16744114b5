import { readFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { divider, download, figure, linkTo, measure, press, status, test } from './support/visit.ts';

async function drag(page, from, to, y) {
  await page.mouse.move(from, y);
  await page.mouse.down();
  await page.mouse.move(to, y, { steps: 4 });
}

const row = (page, name) =>
  expect.poll(() =>
    page.locator(`.readings tr:has(th :text-is("${name}"), th:text-is("${name}")) td`).allTextContents(),
  );
const openTab = (page, name) => page.getByRole('tab', { name, exact: true }).click();

test('a slider re-runs while it is dragged, writes its value when let go, and travels in the link', async ({
  visit,
}) => {
  const page = await visit(linkTo(`param V = 12 range(0, 40, step: 4)\n${divider('V')}`));
  await measure(page, 'vout').toContain('3 V');
  const source = () => expect.poll(() => page.locator('.cm-line').first().textContent());
  const { x, y, width, height } = await page.getByRole('slider', { name: 'V' }).boundingBox();
  await drag(page, x + 0.3 * width, x + width, y + height / 2);
  await measure(page, 'vout').toContain('10 V');
  await source().toContain('V = 12 ');
  await page.mouse.up();
  await source().toContain('V = 40 ');
  await page.keyboard.press('ArrowLeft');
  await measure(page, 'vout').toContain('9 V');

  await press(page, 'Zoom in');
  await press(page, 'Cursors');
  await press(page, 'Copy link');
  const reopened = await visit(await page.getByLabel('Permalink').inputValue());
  await measure(reopened, 'vout').toContain('9 V');
  // A third of a quarter of 1 ms, to the plot's resolution.
  await figure(reopened, 'Δt').toBe('83 µs');
});

test('a pulse of 100 ns is drawn in a view of 1 s, and the cursors measure it', async ({ visit }) => {
  const link = linkTo('simulate(stop: 1)\ny = 5 * square(freq: 1, duty: 100n, delay: 0.7)\nprobe y');
  const page = await visit(link);
  await status(page).toBe('Simulated 1 s');
  const hasColourInUpperHalf = (canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height / 2);
    return data.some((red, index) => index % 4 === 0 && red - data[index + 2] > 100);
  };
  await expect.poll(() => page.locator('.chart canvas').evaluate(hasColourInUpperHalf)).toBe(true);

  await page.goto(`${link}&zoom=0.69999955_0.70000055`);
  await press(page, 'Cursors');
  await page.locator('.scope[aria-busy=false] .cursor').first().waitFor();
  const { x, y, width } = await page.locator('.cursor-track').boundingBox();
  // Each is dropped a few pixels from its edge.
  for (const [from, to] of [
    [1 / 3, 0.45],
    [2 / 3, 0.55],
  ]) {
    await drag(page, x + from * width, x + to * width + 3, y + 60);
    await page.mouse.up();
  }
  await figure(page, 'Δt').toBe('100 ns');
  await figure(page, '1/Δt').toBe('10 MHz');
});

test('the cursors, the FFT, the XY view and the exports read a square wave', async ({ visit }) => {
  const page = await visit(
    `${linkTo('simulate(stop: 0.1)\ny = 2 * square(freq: 50, duty: 0.5)\nprobe y, t')}&cursors=0.015_0.095`,
  );
  await row(page, 'y').toEqual(['0', '0', '0', '1', '1.4142', '50 Hz']);
  await page.getByLabel('Show', { exact: true }).selectOption('FFT');
  await figure(page, 'THD').toBe(`${(100 * Math.sqrt(Math.PI ** 2 / 8 - 1)).toFixed(2)} %`);
  await page.getByLabel('Show', { exact: true }).selectOption('XY');
  await page.getByRole('img', { name: 'Plot of t against y' }).waitFor();

  expect((await download(page, 'Download CSV')).bytes.toString()).toMatch(/^time,y,t\n0,2,0\n0.00001,2,/);
  expect((await download(page, 'Download PNG')).bytes.subarray(1, 4).toString()).toBe('PNG');
});

test('a sweep tabulates every point, and one that fails loses no other', async ({ visit }) => {
  const page = await visit(linkTo(`param n = 1\n${divider('12 / n')}`));
  await openTab(page, 'Sweep');
  await page.getByLabel('n', { exact: true }).fill('0:3:4');
  await press(page, 'Run sweep');
  await figure(page, 'Ok').toBe('3 of 4');
  await row(page, '1').toEqual(['0', '–', expect.stringMatching(/^failed/)]);
  await row(page, '3').toEqual(['2', '1.5 V', 'ok']);
  await page.getByRole('img', { name: 'Plot of v(out) against time, for each point' }).waitFor();
});

test('the Bode plot of an integrator has its margins, and follows a slider', async ({ visit }) => {
  const source = /```loop\n(.*?)```/s.exec(await readFile('content/elements/signals/inject.mdx', 'utf8'))[1];
  const page = await visit(`${linkTo(source)}&tab=bode&points=5`);
  await figure(page, 'Crossover').toBe('159.2 Hz');
  await figure(page, 'Phase margin').toBe('90.0°');
  await page.getByRole('slider', { name: 'K' }).press('End');
  await figure(page, 'Crossover').toBe('1.592 kHz');
});

test('a Bode plot that ends after the text has changed is marked as old', async ({ visit }) => {
  const page = await visit(
    `${linkTo(await readFile('content/examples/buck-loop-gain.loop', 'utf8'))}&tab=bode&points=999`,
  );
  await page.getByText('Measuring…').waitFor();
  await page.locator('.cm-content').pressSequentially('(');
  await page.locator('.batch').getByRole('button', { name: 'Stop' }).click();
  expect(await page.locator('.analysis[data-stale]').count()).toBe(1);
});
