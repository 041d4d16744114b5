import type { Statement } from './ast.ts';
import { type Diagnostic, error, note, type Span } from './diagnostic.ts';
import type { Expression } from './expression.ts';
import { MAX_ERRORS } from './limits.ts';
import { plainMinus } from './number.ts';
import { isWord, readParameterExpression, type Token } from './parameter-expression.ts';
import { checkLength, type Parsed } from './parse.ts';
import { ReadFailure } from './read-expression.ts';

/** Reads a PSIM parameter file into `param` and `limit` statements. */

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+\-\u2013\u2212]\d)?[\p{L}\d_\u00b0]*|[a-z_]\w*|[<>=!]=|&&|\|\||[^\s\u200b]/giu;

interface Line {
  readonly span: Span;
  /** What stands in brackets before the name. */
  readonly qualifier?: Token;
  readonly tokens: readonly Token[];
}

function splitLines(text: string, file: string): Line[] {
  return Array.from(text.matchAll(/[^\r\n]+/g)).flatMap((line): Line[] => {
    const [code = ''] = line[0].split(/%|\/\//, 1);
    const tokens = Array.from(code.matchAll(TOKEN), ({ 0: written, index }): Token => {
      const start = line.index + index;
      return { text: plainMinus(written), span: { start, end: start + written.length, file } };
    });
    if (tokens.at(-1)?.text === ';') tokens.pop();
    const [first, qualifier, third] = tokens;
    if (!first) return [];
    const span = { ...first.span, end: (tokens.at(-1) ?? first).span.end };
    return [
      first.text === '(' && third?.text === ')' ? { span, qualifier, tokens: tokens.slice(3) } : { span, tokens },
    ];
  });
}

const isLimit = ({ tokens: [first, second] }: Line): boolean =>
  first?.text.toLowerCase() === 'limit' && isWord(second?.text ?? '');

/** Runs of tokens that no space separates. */
function splitAtSpaces(tokens: readonly Token[]): Token[][] {
  const runs: Token[][] = [];
  for (const token of tokens) {
    const run = runs.at(-1);
    if (run?.at(-1)?.span.end === token.span.start) run.push(token);
    else runs.push([token]);
  }
  return runs;
}

/** Such a file is most likely a circuit, whose other lines would only bury this message. */
function checkNestedInclude(text: string, file: string): Diagnostic | undefined {
  const match = /^[ \t]*include[ \t]*"([^"\r\n]*)"/im.exec(text);
  if (!match) return undefined;
  const span = { start: match.index, end: match.index + match[0].length, file };
  const message =
    match[1] === file ? `"${file}" includes itself.` : `"${file}" is included, and so cannot include "${match[1]}".`;
  return error('nested-include', span, message, 'Include only parameter files, and name each one in the circuit.');
}

export function parseParameterFile(text: string, file: string): Parsed {
  const tooLong = checkLength(text, { start: 0, end: 0, file });
  if (tooLong) return { statements: [], diagnostics: [tooLong] };
  const nested = checkNestedInclude(text, file);
  if (nested) return { statements: [], diagnostics: [nested] };
  const lines = splitLines(text, file);
  const diagnostics: Diagnostic[] = [];

  // PSIM ignores the case of names, so within the file each is spelt as it was first defined.
  const spellings = new Map<string, string>();
  for (const { tokens } of lines.filter((line) => !isLimit(line)).reverse()) {
    if (tokens[0]) spellings.set(tokens[0].text.toLowerCase(), tokens[0].text);
  }
  const spell = (name: string): string | undefined => spellings.get(name.toLowerCase());

  const statements: Statement[] = [];
  let errorCount = 0;
  for (const line of lines) {
    try {
      statements.push(readLine(line, spell, diagnostics));
    } catch (failure) {
      if (!(failure instanceof ReadFailure)) throw failure;
      if (errorCount++ < MAX_ERRORS) diagnostics.push(failure.diagnostic);
      statements.push({ kind: 'broken', span: line.span, name: line.tokens[0] });
    }
  }
  const firstNote = diagnostics.find(({ severity }) => severity === 'note');
  return { statements, diagnostics: diagnostics.filter((found) => found.severity !== 'note' || found === firstNote) };
}

function readLine(line: Line, spell: (name: string) => string | undefined, diagnostics: Diagnostic[]): Statement {
  const { span, qualifier, tokens } = line;
  const fail = (message: string, hint: string, where = span): never => {
    throw new ReadFailure(error('parameter-syntax', where, message, hint));
  };
  const read = (part: readonly Token[]): Expression =>
    readParameterExpression(part, { ...span, start: span.end }, spell, diagnostics);
  const nameAt = (index: number): Token => {
    const token = tokens[index];
    if (token && isWord(token.text)) return { text: spell(token.text) ?? token.text, span: token.span };
    return fail('This line has no name to define.', 'Write `name = value`, or start a comment with `%` or `//`.');
  };

  if (isLimit(line)) {
    const [low, high, extra] = splitAtSpaces(tokens.slice(2));
    if (!low || !high || extra) return fail('`LIMIT` takes a name and two bounds.', 'Write `LIMIT name low high`.');
    return { kind: 'limit', span, name: nameAt(1), low: read(low), high: read(high) };
  }

  const global = qualifier && /^global(?:_iq([1-9]|[12]\d|30))?$/i.exec(qualifier.text);
  if (qualifier && !global) {
    fail(
      `\`(${qualifier.text})\` has no meaning.`,
      'Write `(global)`, or `(global_Iq1)` to `(global_Iq30)`.',
      qualifier.span,
    );
  }
  const name = nameAt(0);
  const valueTokens = tokens.slice(tokens[1]?.text === '=' ? 2 : 1);
  const value = read(valueTokens);
  if (splitAtSpaces(valueTokens).length > 1) {
    const message = 'All of this value is used, whereas PSIM 9.1 stops reading at its first space.';
    diagnostics.push(note('space-in-value', value.span, message, 'Remove the spaces, and both read the file alike.'));
  }
  const fractionBits = global?.[1];
  return {
    kind: 'param',
    span,
    name,
    value,
    global: Boolean(global),
    ...(fractionBits && { type: { text: `iq${Number(fractionBits)}`, span } }),
  };
}
