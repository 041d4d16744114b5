import { expect } from 'vitest';
import { linkTo, measure, press, sourceOf, test } from './support/visit.ts';

const OVERFLOWING = `target none(type: iq24)
simulate(stop: 10.5m)
subcircuit Square(input x) { output y = x * x / 4 }
volts = zoh(4k * t, fs: 1k)
S1 = Square(volts)
probe S1
measure peak = max(S1)`;

test('one action in the table of ranges ends an overflow', async ({ visit }) => {
  const page = await visit(linkTo(OVERFLOWING));
  await page.getByRole('tab', { name: 'Ranges' }).click();
  // 12 squared, at 3 ms, is the first beyond 128, and 40 squared needs the 2048 of IQ20.
  await expect.poll(() => page.locator('.ranges tr', { hasText: 'S1.y (inside)' }).textContent()).toContain('3 ms');
  await press(page.locator('.ranges'), 'Use iq20 for S1.y');
  await page.getByText('Nothing overflowed').waitFor();
  expect(await sourceOf(page)).toContain('output y: iq20 =');
  await page.getByRole('tab', { name: 'Waveforms' }).click();
  await measure(page, 'peak').toContain('400');
});

test('the C tab gives a subcircuit in both forms', async ({ visit }) => {
  const page = await visit(linkTo(OVERFLOWING));
  const listing = () => expect.poll(() => page.locator('.listing').textContent());
  await page.getByRole('tab', { name: 'C', exact: true }).click();
  const choice = page.getByLabel('What to generate C for');
  await choice.selectOption('S1, for your own firmware');
  await listing().toContain('void TaskS1(int32_t x, int32_t *y)');
  await choice.selectOption('S1, for a PSIM C block');
  await listing().toContain('void SimulationStep(');
  await choice.selectOption('The whole circuit');
  await listing().not.toContain('TaskS1');
});
