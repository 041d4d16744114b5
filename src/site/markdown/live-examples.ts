import type { Code, Root } from 'mdast';
import type { MdxJsxFlowElement, MdxjsEsm } from 'mdast-util-mdx';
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
    if (found) tree.children.unshift(componentImport());
  };
}

function liveExample(fence: Code): MdxJsxFlowElement {
  const example = /^example=(\S+)$/.exec(fence.meta?.trim() ?? '')?.[1];
  if (fence.meta && (example === undefined || fence.value.trim() !== '')) {
    throw new Error(
      `Line ${fence.position?.start.line}: a loop fence takes "static", or "example=NAME" with an empty body.`,
    );
  }
  const attribute = example ? { name: 'example', value: example } : { name: 'source', value: `${fence.value}\n` };
  return {
    type: 'mdxJsxFlowElement',
    name: COMPONENT,
    attributes: [{ type: 'mdxJsxAttribute', ...attribute }],
    children: [],
  };
}

function componentImport(): MdxjsEsm {
  return {
    type: 'mdxjsEsm',
    value: '',
    data: {
      estree: {
        type: 'Program',
        sourceType: 'module',
        body: [
          {
            type: 'ImportDeclaration',
            specifiers: [{ type: 'ImportDefaultSpecifier', local: { type: 'Identifier', name: COMPONENT } }],
            source: { type: 'Literal', value: COMPONENT_PATH },
            attributes: [],
          },
        ],
      },
    },
  };
}
