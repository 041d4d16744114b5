import { required } from '../dom.ts';
import { offsetAt } from '../text-offset.ts';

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

customElements.define('loop-example', LoopExample);
