import type { Span } from '../diagnostic.ts';
import { plainMinus } from '../number.ts';
import { CodeError } from './code-error.ts';

/** Macros, conditional lines and character constants, for C that users paste. */

interface Token {
  readonly text: string;
  /** In the source. Whatever a macro expands to stands where the macro was used. */
  readonly span: Span;
}

interface Macro {
  /** Absent for one without brackets. */
  readonly parameters?: readonly string[];
  readonly body: readonly Token[];
}

export interface Preprocessed {
  readonly text: string;
  /** From a place in `text` to its origin in the source. */
  readonly origin: (span: Span) => Span;
}

const TOKEN =
  /\\\r?\n|\/\/(?:\\\r?\n|[^\n])*|\/\*[\s\S]*?(?:\*\/|$)|\n|[A-Za-z_]\w*|\.?\d(?:[eE][+-]|[\w.])*|"[^"\n]*"|'(?:\\.|[^'\n])*'|<<=|>>=|[-+*/%&|^<>=!]=|\+\+|--|&&|\|\||<<|>>|->|\S/gu;
/** What follows `#include`. These are often written in quotes too. */
const STANDARD_HEADER = /^(<|"(math|stdlib|stdint|stdbool|stdio|string)\.h")$/i;
const MOST_TOKENS = 200_000;
const MOST_NESTED_MACROS = 100;
const ESCAPES: Readonly<Record<string, number>> = { '0': 0, t: 9, n: 10, r: 13, "'": 39, '"': 34, '\\': 92 };

const fault = (message: string, hint: string, { span }: Token): CodeError =>
  new CodeError('c-preprocessor', message, hint, span);

function linesOf(source: string): Token[][] {
  const lines: Token[][] = [[]];
  for (const { 0: text, index: start } of plainMinus(source).matchAll(TOKEN)) {
    const token = { text, span: { start, end: start + text.length } };
    if (text.startsWith('/*') && !/^..[\s\S]*\*\/$/.test(text))
      throw fault('This comment never ends.', 'Close it with `*/`.', token);
    if (text === '\n') lines.push([]);
    else if (!/^(\/[/*]|\\\r?\n)/.test(text)) lines.at(-1)?.push(token);
  }
  return lines;
}

function characterCode(token: Token): string {
  const inner = token.text.slice(1, -1);
  const code = /^[ -~]$/.test(inner) ? inner.charCodeAt(0) : /^\\.$/.test(inner) ? ESCAPES[inner.charAt(1)] : undefined;
  if (code === undefined)
    throw fault(`${token.text} is not one plain character.`, 'Write its code as a number.', token);
  return String(code);
}

/** The arguments after the `(` at `opening`, and the position of the `)`. */
function argumentsAt(tokens: readonly Token[], opening: number): [Token[][], number] {
  const args: Token[][] = [[]];
  let depth = 0;
  for (let at = opening + 1; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    if (token.text === ')' && depth === 0) return [at === opening + 1 ? [] : args, at];
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (token.text === ',' && depth === 0) args.push([]);
    else args.at(-1)?.push(token);
  }
  throw fault('This `(` is never closed.', 'Add the missing `)`.', tokens[opening] as Token);
}

class Macros extends Map<string, Macro> {
  #work = 0;

  define(directive: Token, [name, ...rest]: readonly Token[]): void {
    if (!name || !/^[A-Za-z_]/.test(name.text))
      throw fault('`#define` needs a name.', 'Write `#define NAME value`.', directive);
    const hasParameters = rest[0]?.text === '(' && rest[0].span.start === name.span.end;
    const [args, closing] = hasParameters ? argumentsAt(rest, 0) : [undefined, -1];
    this.set(name.text, {
      parameters: args?.map(([parameter]) => parameter?.text ?? ''),
      body: rest.slice(closing + 1),
    });
  }

  expand(tokens: readonly Token[], open: readonly string[] = [], depth = 0): Token[] {
    const result: Token[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at] as Token;
      if (++this.#work > MOST_TOKENS || depth > MOST_NESTED_MACROS) {
        throw fault('With its macros expanded, the C code is too long.', 'Split it into several blocks.', token);
      }
      const macro = open.includes(token.text) ? undefined : this.get(token.text);
      if (!macro || (macro.parameters && tokens[at + 1]?.text !== '(')) {
        result.push(token);
        continue;
      }
      const { parameters = [], body } = macro;
      const [args, closing] = macro.parameters ? argumentsAt(tokens, at + 1) : [[], at];
      if (args.length !== parameters.length) {
        throw fault(`\`${token.text}\` is given ${args.length} arguments.`, `Give it ${parameters.length}.`, token);
      }
      const values = args.map((arg) => this.expand(arg, open, depth + 1));
      const filled = body.flatMap(({ text }) => values[parameters.indexOf(text)] ?? { text, span: token.span });
      for (const part of this.expand(filled, [...open, token.text], depth + 1)) result.push(part);
      at = closing;
    }
    return result;
  }
}

/** One `#if` that has not met its `#endif`. */
interface Section {
  readonly opening: Token;
  isOn: boolean;
  hasBeenOn: boolean;
}

/** `holds` decides the condition of an `#if`, in which every name has become a number. */
export function preprocess(source: string, predefined: string, holds: (condition: string) => boolean): Preprocessed {
  const macros = new Macros();
  for (const line of linesOf(predefined)) if (line[1]) macros.define(line[1], line.slice(2));
  const sections: Section[] = [];
  const output: Token[] = [];
  let pending: Token[] = [];
  const flush = (): void => {
    for (const token of macros.expand(pending)) output.push(token);
    pending = [];
  };
  const isMet = (directive: Token, rest: readonly Token[]): boolean => {
    if (directive.text === 'else') return true;
    if (directive.text.endsWith('def')) return macros.has(rest[0]?.text ?? '') === (directive.text === 'ifdef');
    const text = rest.map((token) => token.text).join(' ');
    const known = text.replace(/\bdefined (?:\( (\w+) \)|(\w+))/g, (_, a, b) => String(Number(macros.has(a ?? b))));
    const tokens = macros.expand(
      linesOf(known)
        .flat()
        .map((token) => ({ ...token, span: directive.span })),
    );
    try {
      return holds(tokens.map((token) => token.text.replace(/^[A-Za-z_]\w*$/, '0')).join(' '));
    } catch (thrown) {
      throw thrown instanceof CodeError ? fault(thrown.message, thrown.hint, directive) : thrown;
    }
  };

  for (const line of linesOf(source)) {
    const [first, directive, ...rest] = line;
    const isOn = sections.every((section) => section.isOn);
    if (first?.text !== '#') {
      if (isOn) for (const token of line) pending.push(token);
      continue;
    }
    flush();
    if (!directive) continue;
    const section = sections.at(-1);
    if (['if', 'ifdef', 'ifndef'].includes(directive.text)) {
      const isTaken = isOn && isMet(directive, rest);
      sections.push({ opening: directive, isOn: isTaken, hasBeenOn: isTaken || !isOn });
    } else if (['elif', 'else', 'endif'].includes(directive.text)) {
      if (!section) throw fault(`\`#${directive.text}\` has no \`#if\`.`, 'Remove it, or add the `#if`.', directive);
      if (directive.text === 'endif') sections.pop();
      else section.isOn = !section.hasBeenOn && isMet(directive, rest);
      section.hasBeenOn ||= section.isOn;
    } else if (isOn) {
      if (directive.text === 'define') macros.define(directive, rest);
      else if (directive.text === 'undef') macros.delete(rest[0]?.text ?? '');
      else if (directive.text !== 'include' || !STANDARD_HEADER.test(rest[0]?.text ?? '')) {
        throw fault(
          `A C block cannot use this \`#${directive.text}\`.`,
          'Remove the line; paste in what a file of your own defines.',
          directive,
        );
      }
    }
  }
  flush();
  if (sections[0]) throw fault('This section never ends.', 'Add its `#endif`.', sections[0].opening);
  return joined(output, source.trimEnd().length);
}

function joined(tokens: readonly Token[], sourceEnd: number): Preprocessed {
  const texts = tokens.map((token) => (/^'.+/.test(token.text) ? characterCode(token) : token.text));
  // A token owns the space before it, which is where a parser notices that the token does not fit.
  const origins = texts.flatMap((text, index) => Array<Span>(text.length + 1).fill((tokens[index] as Token).span));
  const origin = ({ start, end }: Span): Span => {
    const first = origins[start] ?? { start: sourceEnd, end: sourceEnd };
    return { start: first.start, end: Math.max(first.end, origins[end - 1]?.end ?? 0) };
  };
  return { text: texts.map((text) => ` ${text}`).join(''), origin };
}
