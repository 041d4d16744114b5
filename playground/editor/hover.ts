import { syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import type { Tooltip } from '@codemirror/view';
import type { SyntaxNode } from '@lezer/common';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { elementHelp, fieldHelp } from './help.ts';
import { calleeOf, findField, outputsOf, textOf } from './outline.ts';

export function hoverHelp(state: EditorState, position: number, side: -1 | 1): Tooltip | null {
  const node = syntaxTree(state).resolveInner(position, side);
  const dom = helpFor(state, node);
  return dom ? { pos: node.from, end: node.to, create: () => ({ dom }) } : null;
}

function helpFor(state: EditorState, node: SyntaxNode): HTMLElement | undefined {
  const word = textOf(state, node).toLowerCase();
  switch (node.name) {
    case 'Callee': {
      const schema = builtInRegistry.get(word);
      return schema && elementHelp(schema);
    }
    case 'Key': {
      const field = findField(builtInRegistry.get(calleeOf(state, node.parent?.parent)), word);
      return field && fieldHelp(field);
    }
    case 'PortName': {
      const port = outputsOf(state, textOf(state, node.parent?.firstChild)).find(({ name }) => name === word);
      return port && fieldHelp(port);
    }
    default:
      return undefined;
  }
}
