import type { Nodes, Parents } from 'mdast';

/** Visits every node below `parent`. A visitor may replace the node at its own index. */
export function walk(parent: Parents, visit: (node: Nodes, parent: Parents, index: number) => void): void {
  parent.children.forEach((node, index) => {
    visit(node, parent, index);
    if ('children' in node) walk(node, visit);
  });
}
