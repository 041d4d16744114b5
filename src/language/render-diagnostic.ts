import type { Diagnostic, Span } from './diagnostic.ts';
import { lineAndColumn, lineAround, type Position } from './position.ts';

/** A circuit's text, with what it includes. */
export interface Sources {
  /** What messages call the circuit. */
  readonly name: string;
  readonly source: string;
  readonly files?: Readonly<Record<string, string>>;
}

const EXCERPT_CHARACTERS = 160;

function textOf({ source, files = {} }: Sources, { file }: Span): string {
  if (file === undefined) return source;
  return (Object.hasOwn(files, file) && files[file]) || '';
}

export function locate(span: Span, sources: Sources): Position & { readonly file: string } {
  return { file: span.file ?? sources.name, ...lineAndColumn(textOf(sources, span), span.start) };
}

/** Control characters in a circuit from a stranger must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** `file:line:column: error: cause [code]`, then the source line, marked, and the hint. */
export function renderDiagnostic({ severity, code, span, message, hint }: Diagnostic, sources: Sources): string {
  const { file, line, column } = locate(span, sources);
  const text = textOf(sources, span);
  const whole = lineAround(text, span.start);
  const start = span.start - whole.start > EXCERPT_CHARACTERS - 20 ? span.start - 40 : whole.start;
  const end = Math.min(whole.end, start + EXCERPT_CHARACTERS);
  const marks = '^'.repeat(Math.max(Math.min(span.end, end) - span.start, 1));
  const excerpt = [
    `  ${line} | ${text.slice(start, end)}`,
    `  ${' '.repeat(String(line).length)} | ${' '.repeat(span.start - start)}${marks}`,
  ];
  // An empty span at the very start stands for the whole circuit.
  const lines = [`${file}:${line}:${column}: ${severity}: ${message} [${code}]`, ...(span.end > 0 ? excerpt : [])];
  return [...lines, `  hint: ${hint}`].map(printable).join('\n');
}
