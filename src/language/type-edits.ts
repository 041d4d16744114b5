import type { SyntaxNode, Tree } from '@lezer/common';
import type { Span, TextEdit } from './diagnostic.ts';
import { spanOf } from './read-expression.ts';

/** Edits that give one part of a circuit another number type. */

const insertion = (at: number, text: string): TextEdit => ({ span: { start: at, end: at }, text });

export class TypeEdits {
  readonly #source: string;
  readonly #tree: Tree;

  constructor(source: string, tree: Tree) {
    this.#source = source;
    this.#tree = tree;
  }

  /** Of the element placed at `span`. Nothing unless `takesType` accepts its id. */
  ofBlock(span: Span, type: string, takesType: (id: string) => boolean): TextEdit | undefined {
    const node = this.#nodeAt(span, 'Call', 'Assignment');
    const call = node?.name === 'Assignment' ? node.getChild('Call') : node;
    return call && takesType(this.#text(call.getChild('Callee')).toLowerCase())
      ? this.#argument(call, type)
      : undefined;
  }

  /** Of the signal defined at `span`, or of the variable that is set there. */
  ofSignal(span: Span, type: string): TextEdit | undefined {
    const node = this.#nodeAt(span, 'Assignment', 'SetStatement');
    const statement = node?.name === 'SetStatement' ? this.#declarationOf(node) : node;
    const [name, written] = [statement?.getChild('Definition'), statement?.getChild('TypeName')];
    if (written) return { span: spanOf(written), text: type };
    return name ? insertion(name.to, `: ${type}`) : undefined;
  }

  ofTarget(type: string): TextEdit | undefined {
    const statement = this.#tree.topNode.getChild('TargetStatement');
    return statement ? this.#argument(statement, type) : undefined;
  }

  #text(node: SyntaxNode | null): string {
    return node ? this.#source.slice(node.from, node.to) : '';
  }

  #nodeAt({ start, end, file }: Span, ...names: string[]): SyntaxNode | undefined {
    for (let node: SyntaxNode | null = this.#tree.resolveInner(start, 1); node && !file; node = node.parent) {
      if (node.from === start && node.to === end && names.includes(node.name)) return node;
    }
    return undefined;
  }

  #declarationOf(set: SyntaxNode): SyntaxNode | undefined {
    const name = this.#text(set.getChild('Reference'));
    for (let block = set.parent; block; block = block.parent) {
      const found = block
        .getChildren('VariableStatement')
        .find((line) => this.#text(line.getChild('Definition')) === name);
      if (found) return found;
    }
    return undefined;
  }

  #argument(owner: SyntaxNode, type: string): TextEdit {
    const list = owner.getChild('ArgumentList');
    if (!list) return insertion(owner.to, `(type: ${type})`);
    const args = list.getChildren('Argument');
    const value = args.find((arg) => this.#text(arg.getChild('Key')).toLowerCase() === 'type')?.getChild('Expression');
    if (value) return { span: spanOf(value), text: type };
    const last = args.at(-1);
    return last ? insertion(last.to, `, type: ${type}`) : insertion(list.from + 1, `type: ${type}`);
  }
}
