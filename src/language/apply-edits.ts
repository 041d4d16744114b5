import type { TextEdit } from './diagnostic.ts';

/** The text after those of the edits that lie in `file`, or in the circuit itself. Insertions keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[], file?: string): string {
  const inOrder = edits
    .filter(({ span }) => span.file === file)
    .sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  let edited = '';
  let position = 0;
  for (const edit of inOrder) {
    edited += text.slice(position, edit.span.start) + edit.text;
    position = edit.span.end;
  }
  return edited + text.slice(position);
}
