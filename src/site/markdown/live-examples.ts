import type { Code, Root } from 'mdast';
import type { MdxJsxFlowElement } from 'mdast-util-mdx';
import { componentImport, componentUse } from './components.ts';
import { walk } from './walk.ts';

const COMPONENT = 'LoopFence';
const COMPONENT_PATH = '/src/site/components/LiveExample.astro';

/** Turns each `loop` fence into a live example, unless it is marked `static`. */
export function remarkLiveExamples(): (tree: Root) => void {
  return (tree) => {
    let found = false;
    walk(tree, (node, parent, index) => {
      if (node.type !== 'code' || node.lang !== 'loop' || node.meta?.trim() === 'static') return;
      parent.children[index] = liveExample(node);
      found = true;
    });
    if (found) tree.children.unshift(componentImport(COMPONENT, COMPONENT_PATH));
  };
}

function liveExample(fence: Code): MdxJsxFlowElement {
  if (fence.meta?.trim() === 'timing') return componentUse(COMPONENT, { source: `${fence.value}\n`, timing: null });
  const example = /^example=(\S+)$/.exec(fence.meta?.trim() ?? '')?.[1];
  if (fence.meta && (example === undefined || fence.value.trim() !== '')) {
    throw new Error(
      `Line ${fence.position?.start.line}: a loop fence takes "static", "timing", or "example=NAME" with an empty body.`,
    );
  }
  return componentUse(COMPONENT, example ? { example } : { source: `${fence.value}\n` });
}
