import type { Parents } from 'hast';

/** KaTeX writes each formula three times over, which is noise in search excerpts. */
export function rehypeUnsearchedMath(): (tree: Parents) => void {
  return function mark(parent) {
    for (const node of parent.children) {
      if (node.type === 'element' && String(node.properties.className) === 'katex')
        node.properties.dataPagefindIgnore = '';
      else if ('children' in node) mark(node as Parents);
    }
  };
}
