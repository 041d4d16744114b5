import type { Span } from './diagnostic.ts';

/** Both count from 1; the column is in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const isLineBreak = (character: string): boolean => character === '\n' || character === '\r';

/** The line that holds an offset, without its line break. */
export function lineAround(source: string, offset: number): Span {
  let start = Math.min(offset, source.length);
  let end = start;
  while (start > 0 && !isLineBreak(source.charAt(start - 1))) start--;
  while (end < source.length && !isLineBreak(source.charAt(end))) end++;
  return { start, end };
}

export function lineAndColumn(source: string, offset: number): Position {
  const { start } = lineAround(source, offset);
  const breaks = source.slice(0, start).match(/\r\n?|\n/g)?.length ?? 0;
  return { line: breaks + 1, column: offset - start + 1 };
}
