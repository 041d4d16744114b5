import type { EditorView } from '@codemirror/view';
import { changesBetween } from './changes.ts';

/** One step of the undo history. False if a syntax error is in the way. */
export async function formatSource(view: EditorView): Promise<boolean> {
  const { format } = await import('../../src/language/format.ts');
  const source = view.state.doc.toString();
  const { text, diagnostics } = format(source);
  view.dispatch({ changes: changesBetween(source, text), userEvent: 'format' });
  return diagnostics.length === 0;
}
