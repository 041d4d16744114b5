import type { SyntaxNode } from '@lezer/common';
import { type Diagnostic, error, type Span } from './diagnostic.ts';
import type { Argument, BinaryOperator, Expression, Name, UnaryOperator } from './expression.ts';
import { MAX_EXPRESSION_DEPTH } from './limits.ts';
import { type NumberReading, plainMinus, readNumber } from './number.ts';

/** Turns expression nodes that have no syntax error into the AST. */

/** Abandons the statement being read. */
export class ReadFailure extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

export function nestedTooDeeply(span: Span): Diagnostic {
  const message = `This is more than ${MAX_EXPRESSION_DEPTH} operations or brackets deep.`;
  return error('nested-too-deeply', span, message, 'Give parts of it their own names.');
}

export const spanOf = (node: SyntaxNode): Span => ({ start: node.from, end: node.to });

export function child(node: SyntaxNode, type: string, index = 0): SyntaxNode {
  const found = node.getChildren(type)[index];
  if (!found) throw new Error(`The grammar promises a ${type} in every ${node.name}.`);
  return found;
}

export function readName(node: SyntaxNode, source: string): Name {
  return { text: source.slice(node.from, node.to), span: spanOf(node) };
}

/** Only `\"` and `\\` are escapes, so a Windows path can be pasted as it is. */
export function readText(node: SyntaxNode, source: string): string {
  return source.slice(node.from + 1, node.to - 1).replace(/\\(["\\])/g, '$1');
}

export function readNumberNode(node: SyntaxNode, source: string): Extract<NumberReading, { value: number }> {
  const reading = readNumber(source.slice(node.from, node.to));
  if ('value' in reading) return reading;
  throw new ReadFailure(error('bad-number', spanOf(node), reading.message, reading.hint));
}

export function readArguments(list: SyntaxNode | null, source: string, depth = 0): Argument[] {
  return (list?.getChildren('Argument') ?? []).map((argument) => {
    const key = argument.getChild('Key');
    const value = readExpression(child(argument, 'Expression'), source, depth);
    return key ? { key: readName(key, source), value } : { value };
  });
}

export function readExpression(node: SyntaxNode, source: string, depth = 0): Expression {
  const span = spanOf(node);
  if (depth > MAX_EXPRESSION_DEPTH) throw new ReadFailure(nestedTooDeeply(span));
  const operand = (index: number): Expression => readExpression(child(node, 'Expression', index), source, depth + 1);
  const name = (type: string): Name => readName(child(node, type), source);
  const operator = (): string => plainMinus(name('Operator').text);

  switch (node.name) {
    case 'Number':
      return { kind: 'number', span, ...readNumberNode(node, source) };
    case 'Boolean':
      return { kind: 'boolean', span, value: readName(node, source).text.toLowerCase() === 'true' };
    case 'Text':
      return { kind: 'text', span, value: readText(node, source) };
    case 'RawText':
      return { kind: 'text', span, value: source.slice(node.from + 3, node.to - 3) };
    case 'Name':
      return { kind: 'name', span, name: readName(node, source).text };
    case 'List': {
      const items = node.getChildren('Expression').map((item) => readExpression(item, source, depth + 1));
      return { kind: 'list', span, items };
    }
    case 'Parenthesized':
      return { ...operand(0), span };
    case 'Member':
      return { kind: 'member', span, owner: operand(0), member: name('PortName') };
    case 'Call': {
      const args = readArguments(node.getChild('ArgumentList'), source, depth + 1);
      return { kind: 'call', span, callee: name('Callee'), args };
    }
    case 'Unary':
      return { kind: 'unary', span, operator: operator() as UnaryOperator, operand: operand(0) };
    case 'Binary':
      return { kind: 'binary', span, operator: operator() as BinaryOperator, left: operand(0), right: operand(1) };
    case 'Conditional':
      return { kind: 'conditional', span, test: operand(0), ifTrue: operand(1), ifFalse: operand(2) };
    default:
      throw new Error(`The grammar has no expression called ${node.name}.`);
  }
}
