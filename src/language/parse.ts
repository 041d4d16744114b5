import type { SyntaxNode, Tree } from '@lezer/common';
import type { LRParser } from '@lezer/lr';
import { parser as generatedParser } from '../generated/loop-parser.ts';
import type { Statement } from './ast.ts';
import { type Diagnostic, error, NOWHERE, type Span } from './diagnostic.ts';
import type { Expression } from './expression.ts';
import { MAX_SOURCE_CHARACTERS, MAX_SUBCIRCUIT_DEPTH } from './limits.ts';
import { child, nestedTooDeeply, ReadFailure, readExpression, readName, spanOf } from './read-expression.ts';
import { readStatement } from './read-statement.ts';
import { findSyntaxErrors } from './syntax-errors.ts';

/** For CodeMirror. The node names are those of loop.grammar. */
export const parser: LRParser = generatedParser;

let latest: { readonly source: string; readonly tree: Tree } | undefined;

/** The last tree is kept, since one edit on the canvas asks for that of the same text several times. */
export function treeOf(source: string): Tree {
  if (latest?.source !== source) latest = { source, tree: parser.parse(source) };
  return latest.tree;
}

/** Lezer builds a tree by recursion, and cuts the depth only at more than a worker's small stack can take. */
function treeUnlessTooDeep(source: string): Tree | undefined {
  try {
    return treeOf(source);
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

export interface Parsed {
  readonly statements: readonly Statement[];
  readonly diagnostics: readonly Diagnostic[];
}

export function checkLength(text: string, span: Span): Diagnostic | undefined {
  if (text.length <= MAX_SOURCE_CHARACTERS) return undefined;
  const message = `The file is longer than ${MAX_SOURCE_CHARACTERS} characters.`;
  return error(
    'source-too-large',
    span,
    message,
    'Check that it is the right file; write repeated parts as a subcircuit.',
  );
}

/** Never throws: a statement with a syntax error comes back as `broken`, and the others are read as usual. */
export function parse(source: string): Parsed {
  const tooLong = checkLength(source, NOWHERE);
  if (tooLong) return { statements: [], diagnostics: [tooLong] };
  const tree = treeUnlessTooDeep(source);
  if (!tree) return { statements: [], diagnostics: [nestedTooDeeply(NOWHERE)] };
  const diagnostics = findSyntaxErrors(tree, source);
  if (diagnostics[0]?.code === 'nested-too-deeply') return { statements: [], diagnostics };
  const isClean = diagnostics.length === 0;

  const readBlock = (block: SyntaxNode, depth: number): Statement[] => {
    if (depth > MAX_SUBCIRCUIT_DEPTH) {
      const message = `Blocks are nested more than ${MAX_SUBCIRCUIT_DEPTH} deep.`;
      throw new ReadFailure(error('nested-too-deeply', spanOf(block), message, 'Define subcircuits side by side.'));
    }
    return block.getChildren('Statement').map((node): Statement => {
      try {
        // A set of states and each of its states are one level.
        const innerDepth =
          node.name === 'StateStatement' && block.parent?.name === 'StatesStatement' ? depth : depth + 1;
        if (isClean || isIntact(node)) return readStatement(node, source, (inner) => readBlock(inner, innerDepth));
      } catch (failure) {
        if (!(failure instanceof ReadFailure)) throw failure;
        diagnostics.push(failure.diagnostic);
      }
      const name = node.getChild('Definition');
      return { kind: 'broken', span: spanOf(node), ...(name && { name: readName(name, source) }) };
    });
  };
  const statements = readBlock(tree.topNode, 0);
  return { statements, diagnostics: diagnostics.sort((a, b) => a.span.start - b.span.start) };
}

function isIntact(statement: SyntaxNode): boolean {
  let intact = true;
  statement.toTree().iterate({
    enter({ type }) {
      if (type.isError) intact = false;
      return intact && type.name !== 'Block';
    },
  });
  return intact;
}

let expressionParser: LRParser | undefined;

/** For the strings in element schemas, which the build has checked. Throws on bad syntax. */
export function parseExpression(text: string): Expression {
  expressionParser ??= parser.configure({ top: 'LoneExpression', strict: true });
  // YAML may fold a long expression over several lines.
  const line = text.replace(/[\r\n]/g, ' ');
  try {
    return readExpression(child(expressionParser.parse(line).topNode, 'Expression'), line);
  } catch (cause) {
    throw new SyntaxError(`\`${line}\` is not an expression: ${(cause as Error).message}`, { cause });
  }
}
