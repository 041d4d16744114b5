import { expect, onTestFinished } from 'vitest';
import { BOARD_CIRCUIT, buildBoard } from '../support/sci-board.ts';
import { C_COMPILER, need } from '../support/tools.ts';
import { download, figure, linkTo, press, test } from './support/visit.ts';

const LINK = `${linkTo(BOARD_CIRCUIT)}&tab=board`;

/** In the page: a port whose bytes go to and from the test. An error ends one stream, as a framing error does. */
function installPort() {
  let controller: ReadableStreamDefaultController;
  const newStream = () => new ReadableStream({ start: (made) => (controller = made) });
  const port = {
    readable: newStream(),
    writable: new WritableStream({ write: (bytes) => window.toBoard([...bytes]) }),
    open: async (options) => (window.opened = options),
    close: async () => (window.opened = undefined),
  };
  window.fromBoard = (bytes) => window.opened && controller.enqueue(Uint8Array.from(bytes));
  window.breakLine = (isUnplugged) => {
    const broken = controller;
    port.readable = isUnplugged ? null : newStream();
    if (isUnplugged) window.fromBoard = () => {};
    broken.error(new DOMException('', isUnplugged ? 'NetworkError' : 'FramingError'));
  };
  Object.defineProperty(navigator, 'serial', { value: { requestPort: async () => port } });
}

test('the Board tab watches and tunes the real firmware through a serial port', async ({ visit, skip }) => {
  const built = buildBoard(need(C_COMPILER, skip));
  const page = await visit('about:blank');
  let waiting = [];
  const board = built.start((bytes) => waiting.push(...bytes));
  const timer = setInterval(() => {
    page.evaluate((bytes) => window.fromBoard?.(bytes), waiting).catch(() => {});
    waiting = [];
  }, 100);
  onTestFinished(() => {
    clearInterval(timer);
    board.stop();
    built.remove();
  });
  await page.exposeFunction('toBoard', (bytes) => void board.write(Uint8Array.from(bytes)));
  await page.addInitScript(installPort);
  await page.goto(`${LINK}&overlay=on&capture=snapshot`);

  await press(page, 'Connect');
  await page.getByRole('checkbox', { name: 'Flood' }).uncheck();
  expect(await page.evaluate(() => window.opened)).toMatchObject({ baudRate: 115_200, parity: 'none' });
  await figure(page, 'Samples').toBe('64');
  await page.getByRole('button', { name: 'simulated' }).first().waitFor();

  await page.evaluate(() => window.breakLine(false));
  await page.getByLabel('New value of Level').fill('-1.25');
  await page.keyboard.press('Enter');
  await expect.poll(() => page.getByLabel('Level on the board').textContent()).toBe('-1.25');
  await page.getByLabel('Mode', { exact: true }).selectOption('Continuous');
  await expect.poll(async () => Number(await page.locator('.board dd').first().textContent())).toBeGreaterThan(200);
  expect((await download(page, 'CSV')).bytes.toString()).toMatch(/^time,Count,Twice\n0,\d+,-2.5\n0.002,\d+,-2.5\n/);

  await page.evaluate(() => window.breakLine(true));
  await page.getByText('The port has gone').waitFor();
});

test('a browser without Web Serial is told so', async ({ visit }) => {
  const page = await visit('about:blank');
  await page.addInitScript(() => delete Navigator.prototype.serial);
  await page.goto(LINK);
  await expect.poll(() => page.getByRole('tabpanel').innerText()).toContain('This browser has no Web Serial');
});
