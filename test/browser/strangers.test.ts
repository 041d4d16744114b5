import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import axe from 'axe-core';
import { unzipSync } from 'fflate';
import { expect, onTestFinished } from 'vitest';
import { divider, linkTo, measure, press, siteUrl, status, test } from './support/visit.ts';

test('no kind of page has a serious accessibility fault, in either theme', { timeout: 300_000 }, async ({ visit }) => {
  const page = await visit('about:blank');
  const findings = [];
  for (const [route, ready] of [
    ['', '.chart canvas'],
    ['guide/start/'],
    ['elements/'],
    ['elements/hardware/pwm1/'],
    ['examples/'],
    ['errors/'],
    ['errors/c-blocks/'],
    ['playground/', '.drawing svg'],
    ['embed/#example=buck-ccm', '.figure svg'],
    ['404.html'],
  ]) {
    await page.goto(siteUrl + route);
    await page
      .locator(ready ?? 'h1')
      .first()
      .waitFor();
    await page.evaluate(axe.source);
    for (const theme of ['light', 'dark']) {
      const { violations } = await page.evaluate((theme) => {
        document.documentElement.dataset.theme = theme;
        for (const animation of document.getAnimations()) animation.cancel();
        // Only colours differ between the themes.
        return window.axe.run({
          resultTypes: ['violations'],
          ...(theme === 'dark' && { runOnly: ['color-contrast', 'link-in-text-block'] }),
        });
      }, theme);
      for (const { id, nodes } of violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')) {
        findings.push(`/${route} ${theme} ${id} (${nodes.length}): ${nodes[0].html} ${nodes[0].failureSummary}`);
      }
    }
  }
  expect(findings.join('\n')).toBe('');
});

test('another site can frame an example or a circuit of its own', async ({ browser, visit }) => {
  const own = linkTo(divider(8)).replace('/playground/', '/embed/');
  const html = `<iframe src="${siteUrl}embed/#example=buck-ccm"></iframe><iframe src="${own}"></iframe>`;
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());

  await visit('about:blank');
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await status(page.frameLocator('iframe').first()).toContain('4 of 4 checks met');
  await measure(page.frameLocator('iframe').last(), 'vout').toContain('2 V');
});

test('markup in a link stays text, and its file names stay inside the archive', async ({ visit }) => {
  const markup = '</script></text><img id=intruder src=x onerror=alert(1)>';
  const names = [`${markup}.txt`, '../../up.txt', '/etc/root.txt', 'C:\\drive.txt'];
  const source = `// ${markup}
target none(comment: "${markup}")
${names.map((name) => `include ${JSON.stringify(name)}`).join('\n')}
${divider(4)}
y = c_block(v(out), fs: 10k, code: """ y1 = x1; // ${markup} """)
probe y /* ${markup} */ * 2`;
  const page = await visit(`${linkTo(source, Object.fromEntries(names.map((name) => [name, ''])))}&view=${markup}`);
  await measure(page, 'vout').toContain('1 V');
  await page.locator('.drawing svg').first().waitFor({ state: 'attached' });
  await page.getByRole('tab', { name: 'C', exact: true }).click();
  await expect.poll(() => page.locator('.listing').textContent()).toContain(markup);
  expect(await page.locator('#intruder').count()).toBe(0);

  const [download] = await Promise.all([page.waitForEvent('download'), press(page.locator('.toolbar'), 'Download')]);
  const paths = Object.keys(unzipSync(readFileSync(await download.path())));
  expect(paths).toHaveLength(names.length + 1);
  expect(paths.filter((path) => /^\/|\.\.|[\\:]/.test(path))).toEqual([]);

  const policy = await page.locator('meta[http-equiv=content-security-policy]').getAttribute('content');
  expect(/script-src[^;]*/.exec(policy)[0]).not.toMatch(/'unsafe-/);
});

test('an endless run from a link leaves the page working, and stops when told', async ({ visit }) => {
  const page = await visit(linkTo('simulate(stop: 1000)\nprobe square(freq: 1GHz, duty: 0.5)'));
  await page.locator('.chart canvas').first().waitFor();
  await press(page, 'Stop');
  await status(page).toMatch(/^Stopped/);

  await page.goto(linkTo(`x = ${'([{'.repeat(100_000)}`));
  await page.getByText('characters is not drawn').waitFor({ state: 'attached' });

  const ladder = Array.from({ length: 501 }, (_, k) => `R${k} = resistor(n${k}, n${k + 1}, r: 1)`);
  await page.goto(linkTo(ladder.join('\n')));
  await page.getByText('1002 pins').waitFor();
  await press(page, 'Draw it');
  await page.locator('svg text', { hasText: 'R500' }).waitFor({ state: 'attached' });

  await page.goto(linkTo(divider(4)).slice(0, -20));
  await expect.poll(() => page.getByRole('alert').first().textContent()).toContain('truncated');
});

test('a file opens as it was saved, by choice or by drop, and a schematic leads to the guide', async ({ visit }) => {
  const page = await visit(linkTo(''));
  const drop = (name, bytes) =>
    page.evaluate(
      ([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, [...bytes]],
    );
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, 'Open')]);
  const buffer = Buffer.from(`\ufeffinclude "p.txt" // цепь\r${divider('−V')}`, 'utf16le');
  await chooser.setFiles({ name: 'wide.loop', mimeType: 'text/plain', buffer });
  await page.getByText('was not found').first().waitFor();
  await drop('p.txt', Buffer.from('V = 8000000µV % réglé\r\n', 'latin1'));
  await measure(page, 'vout').toContain('-2 V');

  await drop('buck.psimsch', [1, 0, 0, 2]);
  expect(await page.getByRole('alert').getByRole('link').getAttribute('href')).toMatch(/guide\/from-simcoder\/$/);
});
