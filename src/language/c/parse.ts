import type { SyntaxNode } from '@lezer/common';
import { parser } from '../../generated/c-parser.ts';
import type { Span } from '../diagnostic.ts';
import type { BinaryOperator, UnaryOperator } from '../expression.ts';
import { MAX_EXPRESSION_DEPTH } from '../limits.ts';
import type { CCase, CDeclarator, CExpression, CItems, CRoutine, CStatement } from './ast.ts';
import { CodeError } from './code-error.ts';

/** A syntax node with its text, and with only the children that carry meaning. */
interface Piece {
  readonly name: string;
  readonly text: string;
  readonly span: Span;
  readonly parts: readonly Piece[];
}

const SUBSET_HINT = 'The C subset has no pointers, structures, goto or functions of your own.';

const TYPE = String.raw`\b(?:void|char|short|int|long|unsigned|float|double|real|bool|u?int\d+_t)`;

/** What C has and the subset lacks: how it shows, what to call it, and what to do instead. */
const OUTSIDE_SUBSET: readonly (readonly [RegExp, string, string])[] = [
  [/\b(?:struct|union)\b|->/, 'structures', 'Use separate variables or an array.'],
  [/\benum\b/, '`enum`', 'Use `#define` or `const int`.'],
  [/\btypedef\b/, '`typedef`', 'Write the type out, or name it with `#define`.'],
  [/\bextern\b/, '`extern`', 'Pass the value in as an input, or make it a `global param`.'],
  [/\bgoto\b/, '`goto`', 'Use `if`, `break` or `return`.'],
  [/\bsizeof\b/, '`sizeof`', 'The number of elements of an array is `length(name)`.'],
  [new RegExp(String.raw`${TYPE}\s*\*|(?<=[(,=]\s*)[&*]\s*[A-Za-z_]`), 'pointers', 'Use the variable or an index.'],
  [new RegExp(String.raw`${TYPE}\s+\w+\s*\(`), 'functions of your own', 'Use a `#define`, or another block.'],
  [/\b(?:f?printf|sprintf|f?scanf|fopen|FILE)\b/, 'input or output', 'Set an output, and `probe` it.'],
];

function refuseOutsideSubset(source: string): void {
  const code = source.replace(/\/\/.*|\/\*[\s\S]*?\*\/|"[^"\n]*"/g, (text) => ' '.repeat(text.length));
  for (const [pattern, what, hint] of OUTSIDE_SUBSET) {
    const found = pattern.exec(code);
    const span = found && { start: found.index, end: found.index + found[0].length };
    if (span) throw new CodeError('c-outside-subset', `The C subset has no ${what}.`, hint, span);
  }
}

function pieceOf(node: SyntaxNode, source: string, depth = 0): Piece {
  const span = { start: node.from, end: node.to };
  // The parser gives up on very deep code as if it had met a mistake.
  if (depth > MAX_EXPRESSION_DEPTH) {
    const message = `The C code is more than ${MAX_EXPRESSION_DEPTH} operations or brackets deep.`;
    throw new CodeError('nested-too-deeply', message, 'Split it into steps, with a variable for each.', span);
  }
  if (node.type.isError) {
    const found = /\w+|\S/.exec(source.slice(node.from))?.[0];
    const message = found ? `The C code cannot continue with \`${found}\` here.` : 'The C code ends too early.';
    throw new CodeError('c-syntax', message, `Check the semicolons and brackets before it. ${SUBSET_HINT}`, span);
  }
  const parts: Piece[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) parts.push(pieceOf(child, source, depth + 1));
  return { name: node.name, text: source.slice(node.from, node.to), span, parts };
}

const parse = (top: string, source: string): Piece => pieceOf(parser.configure({ top }).parse(source).topNode, source);

/** The grammar guarantees the part. */
const part = (piece: Piece, index: number): Piece => piece.parts[index] as Piece;
const words = (type: Piece): string[] => type.parts.map((word) => word.text);

function number({ text, span }: Piece): CExpression {
  const integer = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i.exec(text);
  if (integer) {
    const [, digits = '', suffix = ''] = integer;
    const value = /^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
    return { kind: 'integer', value, unsigned: /u/i.test(suffix), hex: /^0x/i.test(digits), span };
  }
  if (/^((\d+\.\d*|\.\d+)(e[+-]?\d+)?|\d+e[+-]?\d+)[fl]?$/i.test(text)) {
    return { kind: 'real', value: Number.parseFloat(text), span };
  }
  throw new CodeError(
    'c-syntax',
    `\`${text}\` is not a C number.`,
    'C has no unit suffixes: write 20e3 for 20k.',
    span,
  );
}

function increment(operator: Piece, target: CExpression, span: Span, yieldsOld: boolean): CExpression {
  const value: CExpression = { kind: 'integer', value: 1, unsigned: false, hex: false, span };
  return { kind: 'assign', operator: operator.text === '++' ? '+' : '-', target, value, yieldsOld, span };
}

function expression(piece: Piece): CExpression {
  const { span, text } = piece;
  const operand = (index: number): CExpression => expression(part(piece, index));
  switch (piece.name) {
    case 'Name':
      return { kind: 'name', name: text, span };
    case 'Number':
      return number(piece);
    case 'Text':
      return { kind: 'text', value: text.slice(1, -1), span };
    case 'Brackets':
      return operand(0);
    case 'Call':
      return { kind: 'call', name: part(piece, 0).text, args: piece.parts.slice(1).map(expression), span };
    case 'Index': {
      const array = operand(0);
      if (array.kind === 'name') return { kind: 'index', name: array.name, indices: [operand(1)], span };
      if (array.kind === 'index') return { ...array, indices: [...array.indices, operand(1)], span };
      throw new CodeError('c-not-an-array', 'This is not an array.', 'Put the name of one before the `[`.', span);
    }
    case 'Cast':
      return { kind: 'cast', type: words(part(piece, 0)), operand: operand(1), span };
    case 'Postfix':
      return increment(part(piece, 1), operand(0), span, true);
    case 'Prefix': {
      const operator = part(piece, 0);
      if (operator.text.length === 2) return increment(operator, operand(1), span, false);
      return { kind: 'unary', operator: operator.text as UnaryOperator, operand: operand(1), span };
    }
    case 'Binary': {
      const operator = part(piece, 1).text as BinaryOperator;
      return { kind: 'binary', operator, left: operand(0), right: operand(2), span };
    }
    case 'Conditional':
      return { kind: 'conditional', test: operand(0), ifTrue: operand(1), ifFalse: operand(2), span };
    default: {
      const operator = (part(piece, 1).text.slice(0, -1) || undefined) as BinaryOperator | undefined;
      return { kind: 'assign', operator, target: operand(0), value: operand(2), span };
    }
  }
}

const optionalExpression = (holder?: Piece): CExpression | undefined => holder?.parts[0] && expression(holder.parts[0]);
const optionalStatement = (holder: Piece): CStatement | undefined => holder.parts[0] && statement(holder.parts[0]);

const items = ({ parts }: Piece): CItems =>
  parts.map((item) => (item.name === 'Items' ? items(item) : expression(item)));

function declarator(piece: Piece): CDeclarator {
  const lengths = piece.parts.filter(({ name }) => name === 'Length').map(optionalExpression);
  const value = piece.parts[lengths.length + 1];
  if (value && (value.name === 'Items') !== lengths.length > 0) {
    const hint = 'Give an array a list in braces, and anything else one value.';
    throw new CodeError('c-syntax', 'The initial value does not suit the declaration.', hint, piece.span);
  }
  const initial = value && (lengths.length > 0 ? items(value) : [expression(value)]);
  const { text: name, span } = part(piece, 0);
  return { name, span, lengths, initial };
}

function switchCase(piece: Piece): CCase {
  return { label: optionalExpression(piece.parts[0]), body: piece.parts.slice(1).map(statement) };
}

function statement(piece: Piece): CStatement {
  const { span, parts } = piece;
  const operand = (index: number): CExpression => expression(part(piece, index));
  const inner = (index: number): CStatement => statement(part(piece, index));
  switch (piece.name) {
    case 'Declaration':
      return { kind: 'declaration', type: words(part(piece, 0)), declarators: parts.slice(1).map(declarator), span };
    case 'Effects':
      return { kind: 'effects', effects: parts.map(expression), span };
    case 'If':
      return { kind: 'if', test: operand(0), ifTrue: inner(1), ifFalse: parts[2] && inner(2), span };
    case 'Switch':
      return { kind: 'switch', value: operand(0), cases: parts.slice(1).map(switchCase), span };
    case 'While':
      return { kind: 'loop', test: operand(0), testsFirst: true, body: inner(1), span };
    case 'Do':
      return { kind: 'loop', test: operand(1), testsFirst: false, body: inner(0), span };
    case 'For': {
      const [start, step] = [optionalStatement(part(piece, 0)), optionalStatement(part(piece, 2))];
      return { kind: 'loop', start, test: optionalExpression(parts[1]), testsFirst: true, step, body: inner(3), span };
    }
    case 'Break':
      return { kind: 'break', span };
    case 'Continue':
      return { kind: 'continue', span };
    case 'Return':
      return { kind: 'return', value: optionalExpression(piece), span };
    default:
      return { kind: 'block', body: parts.map(statement), span };
  }
}

/** Each throws a `CodeError` at the first fault. */
export function parseStatements(source: string): CStatement[] {
  refuseOutsideSubset(source);
  return parse('Body', source).parts.map(statement);
}

export const parseFormula = (source: string): CExpression => expression(part(parse('Formula', source), 0));

export function parseRoutine(source: string): CRoutine {
  const routine = parse('Routine', source);
  const parameters = routine.parts.slice(2, -1).map((p) => ({ type: words(part(p, 0)), name: part(p, 1).text }));
  return { type: words(part(routine, 0)), parameters, body: statement(part(routine, routine.parts.length - 1)) };
}
