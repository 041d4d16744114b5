/** The offset in a listing's text at which the mouse points. */
export function offsetAt(listing: HTMLElement, { clientX, clientY }: MouseEvent): number {
  const caret = document.caretPositionFromPoint?.(clientX, clientY);
  if (!caret) return 0;
  const before = new Range();
  before.setStart(listing, 0);
  before.setEnd(caret.offsetNode, caret.offset);
  return before.toString().length;
}
