import { required } from '../dom.ts';

/** The only script that a page with examples loads at first. The rest comes when an example is used. */
class LoopExample extends HTMLElement {
  #isStarted = false;

  connectedCallback(): void {
    required(this, '.example-start button').addEventListener('click', () => this.#start(0));
    const listing = required(this, '.example-source pre');
    listing.addEventListener('click', (event) => {
      // A reader who has selected text wants to copy it.
      if (getSelection()?.isCollapsed !== false) void this.#start(offsetAt(listing, event));
    });
    if (this.hasAttribute('data-autorun')) void this.#start(undefined);
  }

  async #start(caretOffset: number | undefined): Promise<void> {
    if (this.#isStarted) return;
    this.#isStarted = true;
    const status = required(this, '.example-start [role=status]');
    status.textContent = 'Loading…';
    const module = await import('./live-example.ts').catch(() => undefined);
    if (module) module.makeLive(this, caretOffset);
    else status.textContent = 'The editor did not load. Check your connection and reload the page.';
  }
}

function offsetAt(listing: HTMLElement, { clientX, clientY }: MouseEvent): number {
  const caret = document.caretPositionFromPoint?.(clientX, clientY);
  if (!caret) return 0;
  const before = new Range();
  before.setStart(listing, 0);
  before.setEnd(caret.offsetNode, caret.offset);
  return before.toString().length;
}

customElements.define('loop-example', LoopExample);
