import { readFile } from 'node:fs/promises';
import { strFromU8, unzipSync } from 'fflate';
import { expect } from 'vitest';
import { divider, download, linkTo, measure, press, replaceSource, sourceOf, status, test } from './support/visit.ts';

const ENDLESS = `simulate(stop: 5000)
g = square(freq: 1M, duty: 0.5)
V1 = vdc(bus, gnd, v: 10)
Q1 = mosfet(bus, a, gate: g, ron: 1, vf: 0.7)
R1 = resistor(a, gnd, r: 9)
C1 = capacitor(a, gnd, c: 1u)
probe v(a)
measure vout = mean(v(a)) expect 8 within 10%`;

test('a long run shows progress, can be stopped, and gives no verdict', async ({ visit }) => {
  const page = await visit(linkTo(ENDLESS));
  await page.getByRole('progressbar').waitFor();
  await press(page, 'Stop');
  await status(page).toMatch(/^Stopped at .* of 5 ks$/);
  await measure(page, 'vout').toEqual(['no value', '8 V ± 800 mV', '']);

  await press(page, 'Run');
  await replaceSource(page, divider(8));
  await measure(page, 'vout').toContain('2 V');
});

test('while the text has an error, the old result is marked and loses its verdict', async ({ visit }) => {
  const source = `${divider(12)} expect 3 within 1%`;
  const page = await visit(linkTo(source));
  await measure(page, 'vout').toContain('✓ met');
  await replaceSource(page, source.replace('resistor', 'resister'));

  await status(page).toBe('Not run: the circuit has errors');
  await measure(page, 'vout').toEqual(['3 V', '3 V ± 30 mV', '']);
  expect(await page.getByText('Out of date').isVisible()).toBe(true);
  expect(await page.locator('.cm-lintRange-error').allTextContents()).toContain('resister');
  await press(page, 'line 3');
  expect(await page.evaluate(() => getSelection().toString())).toBe('resister');
});

test('dragging across a plot zooms to that time', async ({ visit }) => {
  const page = await visit(linkTo(divider(12)));
  await status(page).toBe('Simulated 1 ms');
  const { x, y, width } = await page.locator('.u-over').boundingBox();
  await page.mouse.move(x + width * 0.6, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.8, y + 20, { steps: 3 });
  await page.mouse.up();

  await expect.poll(() => page.getByRole('button', { name: 'Whole run' }).isEnabled()).toBe(true);
  await page.mouse.move(x + width / 2, y + 20);
  // The middle of 600 to 800 µs, give or take a pixel of the first view.
  await expect.poll(() => page.locator('.scope-tools .hint').textContent()).toMatch(/^t = (69[6-9]|70[0-4])\S* µs$/);
  expect(await page.locator('.readout').textContent()).toBe('3 V');
});

test('the editor completes elements and explains them on hover', async ({ visit }) => {
  const page = await visit(linkTo(''));
  await page.locator('.cm-content').pressSequentially('L1 = induct');
  await page.getByRole('option', { name: /^inductor\s*Inductor$/ }).click();
  expect(await sourceOf(page)).toBe('L1 = inductor(p, n, l: )');

  await replaceSource(page, divider(12));
  await status(page).toBe('Simulated 1 ms');
  await page.locator('.cm-line span', { hasText: 'resistor' }).first().hover();
  await expect.poll(() => page.locator('.help').textContent()).toContain('A linear resistance.');
});

test('opened files are decoded, and an included one travels in the link', async ({ visit }) => {
  const page = await visit('playground/');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, 'Open')]);
  await chooser.setFiles([
    { name: 'rig.loop', mimeType: 'text/plain', buffer: Buffer.from(`include "rig.txt"\r\n${divider('Vbus')}`) },
    { name: 'rig.txt', mimeType: 'text/plain', buffer: Buffer.from('\ufeffVbus = 40\r\n', 'utf16le') },
  ]);
  await measure(page, 'vout').toContain('10 V');

  await page.getByRole('tab', { name: 'rig.txt' }).click();
  await replaceSource(page, 'Vbus = 28');
  await press(page, 'Copy link');
  await measure(await visit(await page.getByLabel('Permalink').inputValue()), 'vout').toContain('7 V');
});

test('the circuit and its C download', async ({ visit }) => {
  const page = await visit('playground/');
  const circuit = await download(page, 'Download');
  expect(circuit.name).toBe('buck-current-loop.loop');
  expect(circuit.bytes.toString()).toBe(await readFile('content/examples/buck-current-loop.loop', 'utf8'));

  await page.getByRole('tab', { name: 'C', exact: true }).click();
  const files = Object.values(unzipSync((await download(page, 'Download C')).bytes));
  expect(files.map((file) => strFromU8(file)).join('')).toContain(await page.locator('.listing').textContent());
});

test('a truncated link says so, and opens no other circuit', async ({ visit }) => {
  const page = await visit(linkTo(divider(12)).slice(0, -20));
  await expect.poll(() => page.getByRole('alert').textContent()).toContain('truncated');
  expect(await sourceOf(page)).toBe('');
});

test('markup in a circuit stays text', async ({ visit }) => {
  const markup = '<img src=x>';
  const page = await visit(linkTo(`// ${markup}\ninclude "${markup}!"`, { [markup]: markup }));
  await expect.poll(() => page.getByRole('list', { name: 'Diagnostics' }).textContent()).toContain(markup);
  await page.getByRole('tab', { name: markup }).click();
  expect(await page.locator('.playground img').count()).toBe(0);
});

test('a continuous block is converted from its tooltip or from the C tab', async ({ visit }) => {
  const source = 'simulate(stop: 1m)\ny = integrator_s(1) // ramp\nprobe y';
  const converted = (method) => source.replace('integrator_s(1', `integrator_z(1, method: ${method}, fs: 20k`);
  const page = await visit(linkTo(source));
  await page.locator('.cm-lintRange-hint').first().hover();
  await page.locator('.cm-diagnosticAction', { hasText: 'backward Euler' }).click();
  await expect.poll(() => sourceOf(page)).toBe(converted('backward_euler'));

  await page.keyboard.press('ControlOrMeta+z');
  await page.getByRole('tab', { name: 'C', exact: true }).click();
  await press(page, 'Convert at 20 kHz, bilinear');
  await expect.poll(() => sourceOf(page)).toBe(converted('trapezoidal'));
  await page.getByRole('button', { name: 'Download C' }).waitFor();
});
