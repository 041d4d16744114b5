import type { SyntaxNode } from '@lezer/common';
import type { Diagnostic } from './diagnostic.ts';
import { parse, parser } from './parse.ts';

/**
 * The canonical format. It changes only white space: line breaks stay where the author put them, at most one line is
 * blank, and the `=` signs and trailing comments of neighbouring lines are aligned.
 */

export interface Formatted {
  /** The source itself if it has a syntax error. */
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

interface Token {
  readonly text: string;
  readonly type: string;
  readonly parent: string;
  /** Line breaks between the token before and this one. */
  readonly breaks: number;
}

const INDENT = '  ';
const isComment = ({ type }: Token): boolean => type === 'LineComment' || type === 'BlockComment';

export function format(source: string): Formatted {
  const { diagnostics } = parse(source);
  if (diagnostics.length > 0) return { text: source, diagnostics };
  const lines = splitStatements(tokenize(source));
  alignEquals(lines);
  const printed = lines.map(print);
  const lineEnd = /\r\n/.test(source) ? '\r\n' : '\n';
  return {
    text: alignComments(printed)
      .map((line) => line + lineEnd)
      .join(''),
    diagnostics,
  };
}

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  const push = (from: number, to: number, type: string, parent: string): void => {
    const gap = source.slice(end, from);
    const text = type === 'LineComment' ? source.slice(from, to).trimEnd() : source.slice(from, to);
    tokens.push({ text, type, parent, breaks: gap.match(/\r\n|\r|\n/g)?.length ?? 0 });
    end = to;
  };
  /** Punctuation that the grammar gives no node lies in the gaps. */
  const pushGap = (to: number, parent: string): void => {
    const start = end;
    for (const { 0: text, index } of source.slice(start, to).matchAll(/\S+/g))
      push(start + index, start + index + text.length, text, parent);
  };
  const visit = (node: SyntaxNode): void => {
    for (let child = node.firstChild; child; child = child.nextSibling) {
      pushGap(child.from, node.name);
      if (child.firstChild && child.name !== 'Operator') visit(child);
      else push(child.from, child.to, child.name, node.name);
    }
    pushGap(node.to, node.name);
  };
  visit(parser.parse(source).topNode);
  return tokens;
}

/** A statement with its continuation lines, a comment on its own, or a blank line. */
interface Line {
  readonly tokens: Token[];
  readonly depth: number;
  /** The column of its `=`, once aligned. */
  equalsColumn?: number;
}

function splitStatements(tokens: readonly Token[]): Line[] {
  const lines: Line[] = [];
  let [brackets, depth] = [0, 0];
  for (const token of tokens) {
    if (token.type === '}') depth--;
    const last = lines.at(-1);
    if (!last || (token.breaks > 0 && brackets === 0)) {
      const isAtBrace = token.type === '}' || last?.tokens.at(-1)?.type === '{';
      if (last && token.breaks > 1 && !isAtBrace) lines.push({ tokens: [], depth });
      lines.push({ tokens: [token], depth });
    } else last.tokens.push(token);
    if (token.type === '{') depth++;
    if (token.type === '(' || token.type === '[') brackets++;
    if (token.type === ')' || token.type === ']') brackets--;
  }
  return lines;
}

function hasSpaceBetween(before: Token, after: Token): boolean {
  if (isComment(after) || isComment(before)) return true;
  // `1 .x` and `- -x` must not run together.
  if (after.type === '.') return before.type === 'Number';
  if (before.parent === 'Unary' && before.type === 'Operator')
    return after.text === before.text && '+-'.includes(after.text);
  if (['(', '[', '.'].includes(before.type) || [')', ']', ',', 'Percent'].includes(after.type)) return false;
  if (after.type === ':') return after.parent === 'Conditional';
  if (after.type === '}') return before.type !== '{';
  return after.type !== '(' || !after.parent.endsWith('List');
}

/** The words before a definition's name and the place of its `=`, if the line has one to align. */
function headOf({ tokens }: Line): { keywords: string; width: number } | undefined {
  const index = tokens.findIndex(({ type }) => type === '=');
  const head = tokens.slice(0, index);
  if (index < 1 || head.some(({ text }) => !/^\w+$/.test(text))) return undefined;
  const keywords = head.slice(0, -1).map(({ text }) => text.toLowerCase());
  if (keywords.includes('param')) return undefined;
  return { keywords: keywords.join(' '), width: head.map(({ text }) => text).join(' ').length };
}

/** A run is a paragraph's neighbouring lines that begin with the same keywords. Comments do not end it. */
function alignEquals(lines: readonly Line[]): void {
  let run: { line: Line; keywords: string; width: number }[] = [];
  const finish = (): void => {
    const width = run.reduce((widest, member) => Math.max(widest, member.width), 0);
    for (const { line } of run) line.equalsColumn = INDENT.length * line.depth + width + 1;
    run = [];
  };
  for (const line of lines) {
    if (line.tokens.length > 0 && line.tokens.every(isComment)) continue;
    const head = headOf(line);
    if (head?.keywords !== run[0]?.keywords || line.depth !== run[0]?.line.depth) finish();
    if (head) run.push({ line, ...head });
  }
  finish();
}

interface Printed {
  readonly code: string;
  /** A line comment that follows code. */
  comment?: string;
}

function print({ tokens, depth, equalsColumn }: Line): Printed[] {
  const rows: Printed[] = [];
  /** For each open bracket, where its continuation lines start, and where its own line did. */
  const open: { hang: number; margin: number }[] = [];
  let margin = INDENT.length * depth;
  let code = tokens.length > 0 ? ' '.repeat(margin) : '';
  let comment: string | undefined;
  let pendingColumn = equalsColumn;
  for (const [index, token] of tokens.entries()) {
    const before = tokens[index - 1];
    const closes = token.type === ')' || token.type === ']';
    if (before && token.breaks > 0) {
      rows.push({ code, comment });
      margin = (closes ? open.at(-1)?.margin : open.at(-1)?.hang) ?? margin;
      [code, comment] = [' '.repeat(margin), undefined];
    } else if (before && token.type === 'LineComment') {
      comment = token.text;
      continue;
    } else if (before && hasSpaceBetween(before, token)) code += ' ';
    if (token.type === '=') [code, pendingColumn] = [code.padEnd(pendingColumn ?? 0), undefined];
    code += token.text;
    if (closes) open.pop();
    if (token.type === '(' || token.type === '[') {
      const next = tokens[index + 1];
      const isHanging = next !== undefined && (next.breaks > 0 || next.type === 'LineComment');
      open.push({ margin, hang: isHanging ? margin + INDENT.length : widthOf(code) });
    }
  }
  return [...rows, { code, comment }];
}

/** Of its last line: raw text and block comments may span several. */
const widthOf = (code: string): number => code.length - 1 - Math.max(code.lastIndexOf('\n'), code.lastIndexOf('\r'));

function alignComments(statements: readonly Printed[][]): string[] {
  const rows = statements.flat();
  const lines: string[] = [];
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (rows[start]?.comment && rows[end]?.comment) end++;
    const run = rows.slice(start, end);
    const column = run.reduce((widest, { code }) => Math.max(widest, widthOf(code)), 0) + 2;
    for (const { code, comment } of run)
      lines.push(comment ? code + ' '.repeat(column - widthOf(code)) + comment : code);
  }
  return lines;
}
