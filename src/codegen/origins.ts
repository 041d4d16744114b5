import type { Span } from '../language/diagnostic.ts';
import type { ProjectFile } from './project.ts';

/** A stretch of a generated file, and the circuit's text that it was made for. */
export interface Origin {
  readonly path: string;
  /** UTF-16 offsets into the file. */
  readonly start: number;
  readonly end: number;
  readonly span: Span;
}

export interface PrintedStatement {
  readonly lines: readonly string[];
  readonly span: Span;
}

const withoutSpace = (text: string): string => text.replace(/\s+/g, '');

/** Finds printed statements again in the finished files. Templates indent and fold them, so white space is ignored. */
export function locateOrigins(files: readonly ProjectFile[], printed: readonly PrintedStatement[]): Origin[] {
  const own = files.filter(({ path }) => path.endsWith('.c'));
  const pieces = printed
    .map(({ lines, span }) => ({ code: withoutSpace(lines.join('')), span }))
    .filter(({ code }) => code);
  const first = pieces[0]?.code;
  const file = first === undefined ? undefined : own.find(({ text }) => withoutSpace(text).includes(first));
  if (!file) return [];
  const offsets = Array.from(file.text.matchAll(/\S/g), ({ index }) => index);
  const dense = withoutSpace(file.text);
  let position = 0;
  return pieces.flatMap(({ code, span }) => {
    const ahead = dense.indexOf(code, position);
    const at = ahead < 0 ? dense.indexOf(code) : ahead;
    if (at < 0) return [];
    position = at + code.length;
    return [{ path: file.path, start: offsets[at] as number, end: (offsets[position - 1] as number) + 1, span }];
  });
}
