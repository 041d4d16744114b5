import type { Root } from 'mdast';
import { walk } from './walk.ts';

/** Lets pages link from the site's root, as in `/guide/start/`, wherever the site is served. */
export function remarkBaseLinks(base: string): (tree: Root) => void {
  return (tree) =>
    walk(tree, (node) => {
      if ('url' in node && /^\/(?!\/)/.test(node.url)) node.url = base + node.url.slice(1);
    });
}
