import { syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import { argumentsOf } from '../../src/elements/argument-order.ts';
import { connectablePorts } from '../../src/elements/describe.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import type { ElementSchema, Parameter, Port } from '../../src/elements/schema.ts';

/** What help needs to know of a circuit, read from the syntax tree so that it works on half-typed text. */

export function textOf(state: EditorState, node: SyntaxNode | null | undefined): string {
  return node ? state.sliceDoc(node.from, node.to) : '';
}

/** The word before an argument list, in lower case. */
export function calleeOf(state: EditorState, list: SyntaxNode | null | undefined): string {
  return textOf(state, list?.prevSibling).toLowerCase();
}

export function findField(element: ElementSchema | undefined, key: string): Port | Parameter | undefined {
  return element && argumentsOf(element).find(({ name }) => name === key.toLowerCase());
}

export function isPin(field: Port | Parameter | undefined): boolean {
  return field !== undefined && 'kind' in field && field.kind === 'pin';
}

/** The statement that defines each of the user's names. */
export function definitions(state: EditorState): Map<string, SyntaxNode> {
  const found = new Map<string, SyntaxNode>();
  syntaxTree(state).iterate({
    enter({ name, node }) {
      if (name === 'Definition' && node.parent) found.set(textOf(state, node), node.parent);
    },
  });
  return found;
}

/** The element that a statement places. */
export function placedElement(state: EditorState, statement: SyntaxNode | undefined): ElementSchema | undefined {
  return builtInRegistry.get(calleeOf(state, statement?.getChild('Call')?.getChild('ArgumentList')));
}

export function outputsOf(state: EditorState, name: string): Port[] {
  return placedElement(state, definitions(state).get(name))?.ports.filter((port) => port.kind === 'output') ?? [];
}

/** Every net on a pin, but for one that starts at `typingAt`. */
export function netNames(state: EditorState, typingAt: number): Set<string> {
  const nets = new Set<string>();
  syntaxTree(state).iterate({
    enter({ name, node }) {
      const element = name === 'ArgumentList' && builtInRegistry.get(calleeOf(state, node));
      if (!element) return;
      node.getChildren('Argument').forEach((argument, index) => {
        const key = textOf(state, argument.getChild('Key'));
        const net = argument.getChild('Name');
        const field = key ? findField(element, key) : connectablePorts(element)[index];
        if (net && net.from !== typingAt && isPin(field)) nets.add(textOf(state, net));
      });
    },
  });
  return nets;
}

/** The innermost argument list whose brackets hold a position. */
export function enclosingArguments(state: EditorState, position: number): SyntaxNode | undefined {
  // An unclosed list ends at its last token, before any spaces typed since.
  const spaces = /\s*$/.exec(state.sliceDoc(state.doc.lineAt(position).from, position))?.[0].length ?? 0;
  for (let node: SyntaxNode | null = syntaxTree(state).resolveInner(position - spaces, -1); node; node = node.parent) {
    if (node.name === 'ArgumentList' && (position < node.to || node.lastChild?.name !== ')')) return node;
  }
  return undefined;
}
