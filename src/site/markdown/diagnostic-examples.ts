import type { Root } from 'mdast';
import { componentImport, componentUse } from './components.ts';
import { walk } from './walk.ts';

const COMPONENT = 'DiagnosticExample';

/** Turns each `diff` fence that names a command into the example of the code in the heading above it. */
export function remarkDiagnosticExamples(): (tree: Root) => void {
  return (tree) => {
    let [code, found] = ['', false];
    walk(tree, (node, parent, index) => {
      if (node.type === 'text' && parent.type === 'heading') code = node.value;
      if (node.type !== 'code' || node.lang !== 'diff' || !node.meta) return;
      parent.children[index] = componentUse(COMPONENT, { code, commands: node.meta, diff: node.value });
      found = true;
    });
    if (found) tree.children.unshift(componentImport(COMPONENT, `/src/site/components/${COMPONENT}.astro`));
  };
}
