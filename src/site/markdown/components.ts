import type { MdxJsxFlowElement, MdxjsEsm } from 'mdast-util-mdx';

/** A prop of `null` is written bare, and so is true. */
export function componentUse(name: string, props: Readonly<Record<string, string | null>>): MdxJsxFlowElement {
  return {
    type: 'mdxJsxFlowElement',
    name,
    attributes: Object.entries(props).map(([key, value]) => ({ type: 'mdxJsxAttribute', name: key, value })),
    children: [],
  };
}

export function componentImport(name: string, path: string): MdxjsEsm {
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
            specifiers: [{ type: 'ImportDefaultSpecifier', local: { type: 'Identifier', name } }],
            source: { type: 'Literal', value: path },
            attributes: [],
          },
        ],
      },
    },
  };
}
