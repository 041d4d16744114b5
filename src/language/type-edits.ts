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

  /** Of the signal `owner` defined at `span`, or of the variable that is set there. Nothing for a composite's part. */
  ofSignal(owner: string, span: Span, type: string): TextEdit[] {
    const node = this.#nodeAt(span, 'Assignment', 'SetStatement');
    if (!node || (node.name === 'Assignment' && this.#nameOf(node) !== owner.split('.').at(-1))) return [];
    const statements = node.name === 'SetStatement' ? [this.#declarationOf(node)] : this.#joinedWith(node);
    return statements.flatMap((statement) => {
      const [name, written] = [statement?.getChild('Definition'), statement?.getChild('TypeName')];
      if (written) return { span: spanOf(written), text: type };
      return name ? insertion(name.to, `: ${type}`) : [];
    });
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

  #nameOf(statement: SyntaxNode): string {
    return this.#text(statement.getChild('Definition'));
  }

  /** A state's output has one type in all the states that give it. */
  #joinedWith(assignment: SyntaxNode): SyntaxNode[] {
    const isOutput = (line: SyntaxNode): boolean => line.from < (line.getChild('Definition')?.from ?? 0);
    const state = assignment.parent?.parent;
    if (state?.name !== 'StateStatement' || !isOutput(assignment)) return [assignment];
    return (state.parent?.getChildren('StateStatement') ?? [])
      .flatMap((sibling) => sibling.getChild('Block')?.getChildren('Assignment') ?? [])
      .filter((line) => isOutput(line) && this.#nameOf(line) === this.#nameOf(assignment));
  }

  #declarationOf(set: SyntaxNode): SyntaxNode | undefined {
    const name = this.#text(set.getChild('Reference'));
    for (let block = set.parent; block; block = block.parent) {
      const found = block.getChildren('VariableStatement').find((line) => this.#nameOf(line) === name);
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
