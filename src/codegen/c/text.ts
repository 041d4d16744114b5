import { foldLine } from './fold-line.ts';

/** Pieces of C source. Code is built as lists of lines. */

export const indent = (lines: readonly string[]): string[] =>
  lines.map((line) => (line === '' || line.startsWith('#') ? line : `    ${line}`));

/** Joins the parts that have any lines, with an empty line between. */
export const paragraphs = (...parts: (readonly string[])[]): string[] =>
  parts.filter((part) => part.length > 0).flatMap((part, index) => (index > 0 ? ['', ...part] : part));

export const fileText = (lines: readonly string[]): string => `${lines.join('\n')}\n`;

export const functionDefinition = (signature: string, body: readonly string[]): string[] => [
  signature,
  '{',
  ...indent(body).flatMap(foldLine),
  '}',
];

const withoutControls = (text: string): string => text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, ' ');

/** A user's text as lines that hold no control character, and so cannot become more lines. */
export const plainLines = (lines: readonly string[]): string[] =>
  lines.flatMap((text) => text.split(/\r?\n/)).map(withoutControls);

/** Whatever a user wrote stays text: it cannot end the comment, open another, splice lines or form a trigraph. */
function inert(text: string): string {
  return withoutControls(text)
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ')
    .trimEnd()
    .replace(/\\$/, '\\.');
}

export const comment = (text: string): string => `/* ${inert(text)} */`;

export function blockComment(lines: readonly string[]): string[] {
  return ['/*', ...plainLines(lines).map((line) => ` * ${inert(line)}`.trimEnd()), ' */'];
}

/** The lines under a heading, or nothing if there are none. */
export const section = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [comment(heading), ...lines] : [];
