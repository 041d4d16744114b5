import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AstroIntegration } from 'astro';
import { checkBudgets } from './budgets.ts';
import { withPolicy } from './policy.ts';
import { writeServiceWorker } from './precache.ts';
import { withFocusableScrollers } from './scrollers.ts';

/** The last steps of a build. It must follow Starlight, whose search index is among the files that are kept offline. */
export function finishSite(): AstroIntegration {
  return {
    name: 'loopsmith',
    hooks: {
      'astro:config:setup': ({ command, injectScript }) => {
        if (command === 'build') injectScript('page', "import '/playground/offline/register.ts';");
      },
      'astro:build:done': async ({ dir, logger }) => {
        const folder = fileURLToPath(dir);
        const pages = globSync('**/*.html', { cwd: folder }).map((path) => path.replaceAll('\\', '/'));
        for (const page of pages) {
          writeFileSync(
            join(folder, page),
            withPolicy(withFocusableScrollers(readFileSync(join(folder, page), 'utf8'))),
          );
        }
        await writeServiceWorker(folder);
        for (const line of checkBudgets(folder, pages)) logger.info(line);
      },
    },
  };
}
