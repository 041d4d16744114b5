import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { TYPING_PAUSE_MS } from '../../playground/runner.ts';
import { encodeLink } from '../../src/link.ts';
import serveSite from '../browser/support/serve-site.ts';
import { CHROMIUM } from '../support/tools.ts';
import { examplePath, printTable } from './timing.ts';

const WARM_UP_MOVES = 10;
const MOVES = 40;
const SWEEP_TRIES = 3;
const source = readFileSync(examplePath('buck-current-loop'), 'utf8');

/** In the page: from an action until the measures, and the C if it is shown, have changed and the plot is drawn. */
async function timeActions({ action, count }) {
  const find = (selector) => document.querySelector(selector);
  const times = [];
  for (let move = 0; move < count; move++) {
    const watched = find('.listing') ?? find('.measures');
    const before = watched.textContent;
    const changed = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        const isDone = action === 'slider' || find('.run-status').textContent.startsWith('Simulated');
        if (watched.textContent === before || !isDone) return;
        observer.disconnect();
        // uPlot draws in a microtask of the same task, and reading a pixel makes the canvas finish.
        queueMicrotask(() => resolve(find('.chart canvas')?.getContext('2d').getImageData(0, 0, 1, 1)));
      });
      observer.observe(find('.results'), { childList: true, characterData: true, subtree: true });
    });
    const started = performance.now();
    if (action === 'slider') {
      find('.sliders input').value = 10 + move;
      find('.sliders input').dispatchEvent(new Event('input'));
    } else document.execCommand(move % 2 ? 'delete' : 'insertText', false, '5');
    await changed;
    times.push(performance.now() - started);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return times;
}

async function latency(page, action, title, aimMs, waitMs = 0) {
  const times = await page.evaluate(timeActions, { action, count: WARM_UP_MOVES + MOVES });
  const sorted = times
    .slice(WARM_UP_MOVES)
    .map((ms) => ms - waitMs)
    .sort((a, b) => a - b);
  return {
    From: title,
    'Least, ms': sorted[0],
    'Median, ms': sorted[MOVES / 2],
    '90th percentile, ms': sorted[0.9 * MOVES],
    'Aim, ms': aimMs,
  };
}

async function sweepSeconds(page, workers) {
  await page.getByLabel('Workers').fill(String(workers));
  await page.getByLabel('Workers').blur();
  const once = () =>
    page.evaluate(async () => {
      const started = performance.now();
      document.querySelector('.batch button').click();
      await new Promise((resolve) => {
        const status = document.querySelector('.batch [role=status]');
        new MutationObserver(() => status.textContent.endsWith('done') && resolve()).observe(status, {
          childList: true,
        });
      });
      return (performance.now() - started) / 1000;
    });
  const times = [];
  for (let attempt = 0; attempt < SWEEP_TRIES; attempt++) times.push(await once());
  return Math.min(...times);
}

async function measure(executablePath) {
  let base = '';
  const stopServing = await serveSite({ provide: (_, url) => (base = url) });
  const browser = await chromium.launch({ executablePath });
  try {
    const open = async (text, view = {}) => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, serviceWorkers: 'block' });
      await page.goto(encodeLink(text, { base, view }));
      await page.locator('.run-status', { hasText: 'Simulated' }).waitFor();
      return page;
    };
    const rows = [await latency(await open(source), 'slider', 'a slider move to the new plot', 16.7)];
    for (const [tab, shown] of [
      ['', 'plot'],
      ['c', 'C'],
    ]) {
      const page = await open(source.replace(/ range\(.*\)/g, ''), { tab });
      await page.locator('.cm-line', { hasText: 'param Kp' }).click();
      await page.keyboard.press('End');
      await page
        .locator(tab ? '.listing span' : '.chart')
        .first()
        .waitFor();
      rows.push(
        await latency(
          page,
          'key',
          `the pause after a keystroke to the new run and C, showing the ${shown}`,
          50,
          TYPING_PAUSE_MS,
        ),
      );
    }
    printTable(`The playground on the buck current loop, in Chromium ${browser.version()}`, rows);

    const sweeps = [];
    for (const stopSeconds of [5, 20]) {
      const text = source.replace('stop: 20m', `stop: ${stopSeconds}`);
      const page = await open(text, { tab: 'sweep', 'sweep.Kp': '0.1:2:24' });
      const [one, two] = [await sweepSeconds(page, 1), await sweepSeconds(page, 2)];
      sweeps.push({
        'Each run, s': stopSeconds,
        'One worker, s': one,
        'Two workers, s': two,
        'Speed-up': one / two,
        Aim: 1.7,
      });
    }
    printTable('A sweep of 24 runs', sweeps);
  } finally {
    await browser.close();
    stopServing();
  }
}

if (CHROMIUM.path) await measure(CHROMIUM.path);
else console.log(`\nThe playground is not measured. ${CHROMIUM.advice}`);
