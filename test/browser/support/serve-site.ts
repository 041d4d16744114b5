import { once } from 'node:events';
import { createSiteServer } from '../../../src/cli/site-server.ts';
import { astro } from './astro.ts';
import { BASE, SITE_FOLDER } from './site-settings.ts';

/** The pages carry their own content security policy, so every test runs under it. */
export default async function serveSite(project) {
  await astro(['build', '--outDir', SITE_FOLDER], { SITE_BASE: BASE });
  const server = createSiteServer(SITE_FOLDER);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  project.provide('siteUrl', `http://127.0.0.1:${server.address().port}${BASE}`);
  return () => server.close();
}
