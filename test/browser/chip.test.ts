import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { linkTo, press, test } from './support/visit.ts';

const CIRCUIT = `target f28335
simulate(stop: 200u)
PWM = pwm1(0.5, fs: 10k, carrier: triangle_low, dead_time: 1u)
probe PWM.a`;

test('the Chip tab shows pins, tasks and registers, and the zip holds the whole project', async ({ visit }) => {
  const page = await visit(linkTo(CIRCUIT));
  const row = (table, text) =>
    expect.poll(() => page.getByRole('table', { name: table }).locator('tr', { hasText: text }).textContent());
  await page.getByRole('tab', { name: 'Chip' }).click();
  // 150 MHz over twice 10 kHz.
  await row('Registers', 'EPwm1Regs.TBPRD').toContain('7500');
  await row('Tasks', '10 kHz').toContain('15000 clocks');
  await row('Pins', 'GPIO1').toContain('EPWM1B');
  expect(await page.locator('.pin-map .used').allTextContents()).toEqual(['GPIO0 PWM', 'GPIO1 PWM']);

  await page.getByRole('tab', { name: 'C', exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download C')]);
  const paths = Object.keys(unzipSync(readFileSync(await download.path())));
  expect(paths).toEqual(
    expect.arrayContaining(['PS_bios.h', 'PS_start.asm', 'flash_release.cmd', 'Makefile', 'README.md']),
  );
  expect(paths.filter((path) => path.endsWith('.projectspec'))).toHaveLength(1);
});
