import { cpSync, existsSync, globSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { astro } from './support/astro.ts';
import { BASE, SITE_FOLDER } from './support/site-settings.ts';

const ORIGIN = 'http://site.invalid';
const pages = new Map(
  globSync('**/*.html', { cwd: SITE_FOLDER }).map((path) => [
    path.replaceAll('\\', '/'),
    readFileSync(join(SITE_FOLDER, path), 'utf8'),
  ]),
);

function isBroken(url, tag) {
  if (url.origin !== ORIGIN) return tag !== 'a';
  if (!url.pathname.startsWith(BASE)) return true;
  const path = url.pathname.slice(BASE.length).replace(/(^|\/)$/, '$1index.html');
  const isAnchor = url.hash !== '' && !url.hash.startsWith('#v1=');
  if (isAnchor) return !pages.get(path)?.includes(`id="${decodeURIComponent(url.hash.slice(1))}"`);
  return !existsSync(join(SITE_FOLDER, path));
}

test('every link, anchor and asset is in the site, under its base', () => {
  const references = [...pages].flatMap(([page, html]) =>
    [...html.matchAll(/<(a|link|script|img)\s[^>]*?\b(?:href|src)="([^"]*)"/g)].map(([, tag, to]) => ({
      page,
      tag,
      to,
    })),
  );
  expect(references.length).toBeGreaterThan(pages.size);
  expect(references.filter(({ page, tag, to }) => isBroken(new URL(to, ORIGIN + BASE + page), tag))).toEqual([]);
});

test('every content page is in the sidebar, and every example in the gallery', () => {
  const routes = globSync('**/*.mdx', { cwd: 'content' }).map((path) =>
    path.replaceAll('\\', '/').replace(/(\/index)?\.mdx$/, '/'),
  );
  const examples = globSync('*.loop', { cwd: 'content/examples' }).map(
    (name) => `examples/${name.replace(/\.loop$/, '/')}`,
  );
  const gallery = pages.get('examples/index.html');
  expect([...routes, ...examples].filter((route) => !gallery.includes(`href="${BASE}${route}"`))).toEqual([]);
});

test('no formula is left unrendered', () => {
  expect([...pages].filter(([, html]) => html.includes('katex-error')).map(([page]) => page)).toEqual([]);
});

test('a bad schema stops Astro, which names the file and the field', async () => {
  // Inside the project, so that its packages are found. `sync` is the first step of a build.
  const root = resolve(mkdtempSync('build/bad-schema-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  cpSync('src/content.config.ts', join(root, 'src/content.config.ts'));
  for (const folder of ['src/elements', 'src/language', 'src/generated'])
    cpSync(folder, join(root, folder), { recursive: true });
  const config = "import mdx from '@astrojs/mdx'; export default { integrations: [mdx()] };";
  writeFileSync(join(root, 'astro.config.mjs'), config);
  mkdirSync(join(root, 'content'));
  const page = readFileSync('content/elements/power/resistor.mdx', 'utf8');
  writeFileSync(join(root, 'content/faulty.mdx'), page.replace('kind: pin', 'kind: leg'));

  await expect(astro(['sync', '--root', root])).rejects.toMatchObject({
    stderr: expect.stringMatching(/element\.ports\.0\.kind[\s\S]*faulty\.mdx/),
  });
});
