import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { DEFAULT_HOST, DEFAULT_PORT, type Invocation } from '../commands.ts';
import { EXIT, Failure } from '../failure.ts';
import { wholeOption } from '../numeric-options.ts';
import { printOut } from '../print.ts';
import { baseOf, createSiteServer } from '../site-server.ts';

/** Beside the folder of the bundle, in a checkout and in the package alike. */
const SITE_FOLDER = join(import.meta.dirname, '../dist');
const HIGHEST_PORT = 65_535;

export async function execute(invocation: Invocation): Promise<number> {
  const [host = DEFAULT_HOST] = invocation.options.get('host') ?? [];
  const wantedPort = wholeOption(invocation, 'port', 0, HIGHEST_PORT) ?? DEFAULT_PORT;
  if (!existsSync(join(SITE_FOLDER, 'index.html'))) {
    throw new Failure('The site has not been built.', 'Run `npm run build` in the checkout.');
  }
  const server = createSiteServer(SITE_FOLDER).listen(wantedPort, host);
  await once(server, 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    const reason = code === 'EADDRINUSE' ? 'another program is using it' : message;
    throw new Failure(`Cannot listen on port ${wantedPort} of ${host}: ${reason}.`, 'Choose another --port or --host.');
  });
  const { address, family, port } = server.address() as AddressInfo;
  const url = `http://${family === 'IPv6' ? `[${address}]` : address}:${port}${baseOf(SITE_FOLDER)}`;
  printOut(`Serving the manual and the playground at ${url}\nPress Ctrl-C to stop.`);
  return EXIT.fine;
}
