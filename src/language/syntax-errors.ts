import type { SyntaxNode, SyntaxNodeRef, Tree } from '@lezer/common';
import { type Diagnostic, error, type Span } from './diagnostic.ts';
import { MAX_ERRORS, MAX_EXPRESSION_DEPTH, MAX_SUBCIRCUIT_DEPTH } from './limits.ts';
import { didYouMean } from './near-miss.ts';
import { lineAround } from './position.ts';
import { nestedTooDeeply, spanOf } from './read-expression.ts';

/** Lezer marks where parsing went wrong; this says why. */

const PLAIN_FORM = 'Write `Name = element(arguments)` or `Name = expression`.';

const FORMS: ReadonlyMap<string, string> = new Map([
  ['param', 'Write `param Name = value`.'],
  ['global', 'Write `global param Name = value` or `global variable Name = value`.'],
  ['set', 'Write `set Variable = expression`.'],
  ['states', 'Write `states Name {`, its states, and `}`.'],
  ['state', 'Write `state Name {`, its statements, and `}`.'],
  ['default', 'Write `default state Name {`, its statements, and `}`.'],
  ['goto', 'Write `goto State when condition`, `goto State after 10m`, or `goto State after 10m when condition`.'],
  ['handler', 'Write `handler Name on Interrupt {`, its statements, and `}`.'],
  ['version', 'Write `version 1`.'],
  ['include', 'Write `include "file.txt"`.'],
  ['target', 'Write `target f28335` or `target f28335(type: iq24)`.'],
  ['simulate', 'Write `simulate(stop: 10m)`.'],
  ['probe', 'Write `probe v(out), L1.i`.'],
  ['measure', 'Write `measure Name = mean(signal, from: 9m)`, and to check it add `expect 5 within 1%`.'],
  ['subcircuit', 'Write `subcircuit Name(pin a, input x, param k = 1) {`, its statements, and `}`.'],
  ['output', 'Write `output Name = expression`.'],
]);

/** The first error of each statement; later ones are mostly echoes of it. */
export function findSyntaxErrors(tree: Tree, source: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let explainedUpTo = -1;
  const cursor = tree.cursor();
  do {
    if (!cursor.type.isError || cursor.from <= explainedUpTo) continue;
    const tooDeep = diagnostics.length === 0 && findTooDeep(tree);
    if (tooDeep) return [nestedTooDeeply(tooDeep)];
    const diagnostic = explain(cursor.node, source);
    diagnostics.push(diagnostic);
    if (diagnostic.code === 'unclosed-comment' || source.startsWith('"""', diagnostic.span.start)) break;
    explainedUpTo = lineAround(source, Math.max(cursor.from, enclosing(cursor.node, 'Statement')?.to ?? 0)).end;
  } while (diagnostics.length < MAX_ERRORS && cursor.next());
  return diagnostics;
}

/** Lezer gives up on very deep nesting, and marks errors where there are none. */
function findTooDeep(tree: Tree): Span | undefined {
  const isLevel = ({ type }: SyntaxNodeRef): boolean => type.is('Expression') || type.is('Statement');
  let found: Span | undefined;
  let depth = 0;
  tree.iterate({
    enter(node) {
      if (isLevel(node) && ++depth > MAX_EXPRESSION_DEPTH + MAX_SUBCIRCUIT_DEPTH) found ??= spanOf(node.node);
      return !found;
    },
    leave(node) {
      if (isLevel(node)) depth--;
    },
  });
  return found;
}

/** Stops at a block, whose statements stand for themselves. */
function enclosing(node: SyntaxNode, ...types: string[]): SyntaxNode | undefined {
  for (let parent = node.parent; parent && parent.name !== 'Block'; parent = parent.parent) {
    if (types.some((type) => parent.type.is(type))) return parent;
  }
  return undefined;
}

function explain(node: SyntaxNode, source: string): Diagnostic {
  const line = lineAround(source, node.from);
  const before = source.slice(line.start, node.from);
  const rest = source.slice(node.from, line.end);
  const after = rest.trimStart();
  const start = line.end - after.length;
  const token = /^(\w[\w.]*|\S)/u.exec(after)?.[0] ?? '';
  const span: Span = { start, end: start + token.length };
  const firstWord = /^\s*([a-z_]\w*)/i.exec(before + rest)?.[1] ?? '';
  const isAssignment = /^\s*\w+\s*=/.test(before + rest);
  const form = (!isAssignment && FORMS.get(firstWord.toLowerCase())) || PLAIN_FORM;
  const syntax = (message: string, hint: string, where = span): Diagnostic => error('syntax', where, message, hint);

  const comment = before.endsWith('/') && token === '*' ? start - 1 : start;
  if (source.startsWith('/*', comment) && !source.includes('*/', comment + 2)) {
    return error(
      'unclosed-comment',
      { start: comment, end: comment + 2 },
      'This comment never ends.',
      'Close it with `*/`.',
    );
  }
  if (after.startsWith('"""') || (before.endsWith('""') && token === '"')) {
    const opening = source.lastIndexOf('"""', start);
    return error(
      'unclosed-text',
      { start: opening, end: opening + 3 },
      'This text never ends.',
      'Close it with `"""`.',
    );
  }
  if (token === '"' && !after.includes('"', 1)) {
    return error('unclosed-text', span, 'This text never ends.', 'Close it with `"` on the same line.');
  }
  if (/[^\x20-\x7e]/.test(token)) {
    const codePoint = (token.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    const message = `The character \`${token}\` (U+${codePoint}) can stand only in a comment or text.`;
    return syntax(message, 'Names use the letters A to Z, digits and `_`; text takes straight double quotes.');
  }
  if (token === ';') return syntax('A statement ends with its line, not with `;`.', 'Put each on its own line.');
  if (token === '#' || (before.trim() === '' && (token === '%' || token === '*'))) {
    return syntax(`\`${token}\` does not start a comment.`, 'Comments start with `//`.');
  }
  if (/\d$/.test(before) && /^,\d/.test(rest))
    return syntax('A comma cannot be a decimal point.', 'Write 1.5, not 1,5.');
  if (before.endsWith('*') && token === '*') return syntax('`**` is not an operator.', 'Write `pow(x, y)`.');

  const atLineEnd = token === '' || after.startsWith('//');
  const bracket = node.parent?.name === 'Block' ? node.parent : enclosing(node, ...BRACKETED);
  const closer = CLOSERS.get(source.charAt(bracket?.from ?? -1));
  if (atLineEnd && bracket && closer && bracket.lastChild?.name !== closer) {
    const opener = { start: bracket.from, end: bracket.from + 1 };
    const message = `This \`${source.charAt(bracket.from)}\` is never closed.`;
    return error('unclosed-bracket', opener, message, `Add the missing \`${closer}\`.`);
  }
  const list = enclosing(node, 'ArgumentList', 'List');
  if (list && token === '=') return syntax('An argument takes `:`, not `=`.', 'Write `key: value`.');
  if (enclosing(node, 'PortList') && !atLineEnd) {
    return syntax(
      `\`${token}\` does not fit in a list of ports.`,
      'Start each with `pin`, `input` or `param`, and put commas between them.',
    );
  }
  if (form === PLAIN_FORM && !isAssignment && firstWord !== '' && before.trim() === firstWord) {
    const wordStart = line.start + before.indexOf(firstWord);
    const where = { start: wordStart, end: wordStart + firstWord.length };
    return syntax(
      `A statement cannot start with \`${firstWord}\` unless \`=\` follows.`,
      didYouMean(firstWord, FORMS.keys(), form),
      where,
    );
  }
  if (/\d\s+$/.test(before) && /^([pnu\u00b5mkKMG]|meg)?(V|A|Ohm|H|F|Hz|s)?$/.test(token) && !atLineEnd) {
    return syntax(`\`${token}\` is apart from its number.`, 'Write a prefix or unit without a space, as in 47uF.');
  }
  if (atLineEnd) {
    const hint = /[-+*/%&|^<>?:,]\s*$/.test(before)
      ? 'A statement continues on the next line only inside brackets.'
      : form;
    return syntax('The line ends before the statement does.', hint, { start: node.from, end: node.from });
  }
  const missingComma = list && /^[\w"]/.test(token);
  return syntax(
    `\`${token}\` is not expected here.`,
    missingComma ? 'Is a comma or an operator missing before it?' : form,
  );
}

const BRACKETED = ['ArgumentList', 'List', 'Parenthesized', 'PortList'];
const CLOSERS: ReadonlyMap<string, string> = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));
