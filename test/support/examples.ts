import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const CONTENT = join(import.meta.dirname, '../../content');
/** A fence with any other word after `loop` is a fragment, or embeds a file that is listed anyway. */
const LIVE_FENCE = /^( *)```loop(?: timing)? *\n(.*?)^\1```/gms;

/** Every gallery file, and every live example of every page. */
export function allExamples(): { name: string; source: string; files: Record<string, string> }[] {
  const paths = readdirSync(CONTENT, { recursive: true, encoding: 'utf8' }).sort();
  const read = (path: string) => readFileSync(join(CONTENT, path), 'utf8');
  const files = Object.fromEntries(
    paths.filter((path) => path.endsWith('.txt')).map((path) => [basename(path), read(path)]),
  );
  return paths.flatMap((path) => {
    if (path.endsWith('.loop')) return [{ name: path, source: read(path), files }];
    if (!path.endsWith('.mdx')) return [];
    return [...read(path).matchAll(LIVE_FENCE)].map(([, , source = ''], index) => ({
      name: `${path} #${index + 1}`,
      source,
      files,
    }));
  });
}
