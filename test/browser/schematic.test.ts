import { readFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { divider, linkTo, press, replaceSource, sourceOf, status, test } from './support/visit.ts';

const EMPTY = 'simulate(stop: 10m)\n';
const LARGE = { viewport: { width: 1500, height: 1000 } };
const example = (name) => readFile(`content/examples/${name}.loop`, 'utf8');

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}
const partAt = (page, id) => centreOf(page.locator(`.backs [data-part="${id}"]`));
const terminalAt = (page, name) => centreOf(page.locator(`[data-terminal="${name}"]`));
const marked = (page, name) =>
  expect.poll(() => page.locator(`.part.${name}`).evaluateAll((groups) => groups.map(({ dataset }) => dataset.part)));
const text = (page) => expect.poll(() => sourceOf(page));

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

async function setField(page, name, value) {
  await page.locator(`.inspector input[name="${name}"]`).fill(value);
  await page.keyboard.press('Enter');
  await text(page).toContain(value);
}

test('an open-loop buck is built with the pointer, runs, and is undone and redone', async ({ visit }) => {
  const page = await visit(linkTo(EMPTY), LARGE);
  const [x, y] = await centreOf(page.locator('.canvas'));
  const parts = [
    ['vdc', -300, 0, 0, { v: '48' }],
    ['mosfet', -180, -75, 3, {}],
    ['diode', -75, 0, 3, {}],
    ['inductor', 30, -75, 0, { l: '100u' }],
    ['capacitor', 135, 0, 1, { c: '47u' }],
    ['resistor', 270, 0, 1, { r: '4' }],
    ['square', -300, 165, 0, { freq: '100k', duty: '0.25' }],
  ];
  for (const [id, dx, dy, turns, values] of parts) {
    await press(page, 'Add');
    await page.locator(`[data-element="${id}"]`).click();
    await page.mouse.click(x + dx, y + dy);
    for (let turn = 0; turn < turns; turn++) await press(page, 'Rotate');
    for (const [name, value] of Object.entries(values)) await setField(page, name, value);
  }
  const wires = 'V1.p Q1.d,Q1.s D1.k,D1.k L1.p,L1.n C1.p,C1.p R1.p,V1.n D1.a,D1.a C1.n,C1.n R1.n,square1.out Q1.gate';
  for (const [from, to] of wires.split(',').map((wire) => wire.split(' '))) {
    await drag(page, await terminalAt(page, from), await terminalAt(page, to));
  }
  await press(page, 'Ground');
  await page.mouse.click(...(await terminalAt(page, 'V1.n')));
  await press(page, 'Probe');
  await page.mouse.click(...(await terminalAt(page, 'R1.p')));
  const built = await sourceOf(page);

  // 48 V at a duty of 0.25 is 12 V. The ripple is 24 mV from peak to peak.
  const expectTwelveVolts = async () => {
    const output = page.locator('.readout').first();
    const read = async () => {
      const chart = await page.locator('.u-over').first().boundingBox();
      await page.mouse.move(chart.x + chart.width * 0.9, chart.y + 20, { steps: 2 });
      return Math.abs(Number.parseFloat(await output.textContent()) - 12);
    };
    await expect.poll(read).toBeLessThan(0.03);
  };
  await expectTwelveVolts();

  const repeat = async (label) => {
    for (let before = ''; before !== (await sourceOf(page)); await press(page, label)) before = await sourceOf(page);
  };
  await repeat('Undo');
  expect(await sourceOf(page)).toBe(EMPTY);
  expect(await page.locator('.canvas .part').count()).toBe(0);
  await repeat('Redo');
  expect(await sourceOf(page)).toBe(built);
  await expectTwelveVolts();
});

test('the keyboard places, moves, copies and deletes, on one history with the text', async ({ visit }) => {
  const page = await visit(linkTo(EMPTY), LARGE);
  await page.locator('.canvas').focus();
  await page.keyboard.press('a');
  await page.keyboard.type('resistor');
  for (const key of ['Enter', 'Enter', 'r', 'ArrowRight']) await page.keyboard.press(key);
  await text(page).toMatch(/R1 = resistor\(n1, n2\)\n\n\/\/ layout: R1 1 0 r90\n/);
  for (const key of ['ControlOrMeta+c', 'ControlOrMeta+v']) await page.keyboard.press(key);
  await text(page).toContain('R2 = resistor(n3, n4)');
  await page.keyboard.press('Delete');
  await text(page).not.toContain('R2');
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+z');
  await page.locator('.part[data-part="R2"]').waitFor();
});

test('a finger wires two pins, and two fingers zoom', async ({ visit }) => {
  const page = await visit(linkTo('R1 = resistor(a, b, r: 1)\nR2 = resistor(c, d, r: 1)\n'), {
    hasTouch: true,
    viewport: { width: 400, height: 800 },
  });
  await page.touchscreen.tap(...(await terminalAt(page, 'R1.n')));
  await page.touchscreen.tap(...(await terminalAt(page, 'R2.p')));
  await text(page).toContain('R2 = resistor(b, d');

  const width = async () => (await page.locator('.backs [data-part="R1"]').boundingBox()).width;
  const [before, [x, y]] = [await width(), await centreOf(page.locator('.canvas'))];
  const device = await page.context().newCDPSession(page);
  const touch = (type, gap) =>
    device.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: [-gap, gap].map((dx, id) => ({ x: x + dx, y: y + 100, id })),
    });
  await touch('touchStart', 30);
  await touch('touchMove', 60);
  await expect.poll(async () => (await width()) / before).toBeCloseTo(2, 1);
});

test('while the text has an error the drawing stays, with the part marked, and Format tidies the text', async ({
  visit,
}) => {
  const page = await visit(linkTo(divider(12)), LARGE);
  await page.locator('.part[data-part="R2"]').waitFor();
  await replaceSource(page, divider(12).replace('r: 1k)', 'r: 1k *)'));
  await marked(page, 'faulty').toEqual(['R2']);
  expect(await page.locator('.canvas .part').count()).toBe(3);
  await replaceSource(page, divider(12));
  await marked(page, 'faulty').toEqual([]);
  await press(page, 'Format');
  await text(page).toContain('R1  = resistor');
});

test('the schematic, the source and the C light each other up, and show rates and an instant', async ({ visit }) => {
  const page = await visit(linkTo(await example('buck-current-loop')), LARGE);
  await status(page).not.toMatch(/Running/);
  await press(page, 'Rates');
  await marked(page, 'rate-0').toEqual(['iL', 'err', 'acc#1', 'acc', 'PWM#2', 'PWM#1', 'PWM']);

  await page.locator('.u-over').first().hover();
  await page.locator('.instant', { hasText: 'Values at' }).waitFor();
  expect(await page.locator('.part.conducting').count()).toBe(1);
  expect(await page.locator('.values').textContent()).toContain('20 V');

  await page.getByRole('tab', { name: 'C', exact: true }).click();
  await page.mouse.click(...(await partAt(page, 'err')));
  await expect
    .poll(() =>
      page
        .locator('.cm-content .linked')
        .allTextContents()
        .then((all) => all.join('')),
    )
    .toBe('err = 2 - iL');
  const litCode = expect.poll(() => page.evaluate(() => [...CSS.highlights.get('linked')].join()));
  await litCode.toBe('const float err = 2.0f - iL;');
  await page.locator('.listing span', { hasText: 'acc: ' }).hover();
  await marked(page, 'linked').toEqual(['acc']);
  await page.locator('.cm-line', { hasText: 'C1  =' }).hover({ position: { x: 12, y: 8 } });
  await marked(page, 'linked').toEqual(['C1']);
});

test('states, a transition and a port are added with the pointer', async ({ visit }) => {
  const page = await visit(linkTo(`${EMPTY}subcircuit S() {\n}\nX = S()\n`), LARGE);
  const [x, y] = await centreOf(page.locator('.canvas'));
  const place = async (id, dx) => {
    await press(page, 'Add');
    await page.locator(`[data-element="${id}"]`).click();
    await page.mouse.click(x + dx, y + 150);
  };
  await place('states', -250);
  await place('state', -50);
  await press(page, 'Transition');
  await page.mouse.click(...(await partAt(page, 'Mode1.State1')));
  await text(page).toContain('goto State1 when 0');
  await press(page, 'Make default');
  await text(page).toContain('default state State2');

  await page.mouse.click(...(await partAt(page, 'X')));
  await press(page, 'Enter');
  await place('input', -100);
  await text(page).toContain('subcircuit S(input in1 = 0)');
});

test('a selection becomes a subcircuit that can be entered, and the drawing is exported', async ({ visit }) => {
  const page = await visit(linkTo(divider(12)), LARGE);
  await page.mouse.click(...(await partAt(page, 'R1')));
  await page.keyboard.down('Shift');
  await page.mouse.click(...(await partAt(page, 'R2')));
  await page.keyboard.up('Shift');
  page.once('dialog', (dialog) => dialog.accept('Divider'));
  await press(page, 'Make subcircuit');
  await press(page, 'Enter');
  await page.locator('.part[data-part="R2"]').waitFor();

  for (const [label, signature] of [
    ['Export SVG', '<svg'],
    ['Export PNG', '\x89PNG'],
  ]) {
    await page.getByText('More', { exact: true }).click();
    const [file] = await Promise.all([page.waitForEvent('download'), press(page, label)]);
    expect((await readFile(await file.path(), 'latin1')).slice(0, 4)).toBe(signature);
  }
});

test('a page shows its drawing without JavaScript', async ({ visit }) => {
  const page = await visit('examples/llc/', { javaScriptEnabled: false });
  expect(await page.locator('.figure .part[data-part="T1"]').isVisible()).toBe(true);
});

test('the state that is active at the cursor is marked, and can be entered', async ({ visit }) => {
  const machine = `simulate(stop: 10m)
states Mode(fs: 10k) {
  default state Wait {
    output y = 0
    goto Run after 1m
  }
  state Run {
    output y = 1
  }
}
probe Mode.y`;
  const page = await visit(linkTo(machine), LARGE);
  await page.locator('.part[data-part="Mode.Run"]').waitFor();
  await page.locator('.u-over').first().hover();
  await marked(page, 'conducting').toEqual(['Mode.Run']);
  await page.mouse.dblclick(...(await partAt(page, 'Mode.Run')));
  await page.locator('.part[data-part="y"]').waitFor();
});
