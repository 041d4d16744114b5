import { button, element } from '../dom.ts';

/** The side pane that holds the palette or a form. */
export class Inspector {
  readonly #host: HTMLElement;
  readonly #body = element('div', { class: 'inspector-body' });
  #build: (() => HTMLElement[]) | undefined;
  #isPressed = false;
  #isOutdated = false;

  constructor(host: HTMLElement, close: () => void) {
    this.#host = host;
    host.append(button('×', close, { class: 'control close', 'aria-label': 'Close the properties' }), this.#body);
    host.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
    // Pressing a button commits the field that had the focus. Rebuilding then would lose the click.
    host.addEventListener('pointerdown', ({ target }) => {
      this.#isPressed = !(target instanceof HTMLSelectElement);
    });
    addEventListener('pointerup', () => {
      this.#isPressed = false;
      if (this.#isOutdated) this.refresh();
    });
  }

  show(build: (() => HTMLElement[]) | undefined): void {
    this.#build = build;
    this.#host.hidden = !build;
    this.#body.replaceChildren(...(build?.() ?? []));
  }

  /** Builds it again for the present text, once the focus has settled, and keeps that focus. */
  refresh(): void {
    this.#isOutdated = true;
    setTimeout(() => {
      if (this.#isPressed || !this.#isOutdated) return;
      this.#isOutdated = false;
      const focused = document.activeElement;
      const index = this.#controls().indexOf(focused as HTMLElement);
      const { scrollTop } = this.#host;
      const typed = focused instanceof HTMLInputElement ? focused : undefined;
      const built = element('div', {}, ...(this.#build?.() ?? []));
      // The field in use stays as it is, with whatever has been typed in it since.
      const rows = [...built.children];
      const kept = index >= 0 && typed ? [...this.#body.children].findIndex((child) => child.contains(typed)) : -1;
      if (
        kept >= 0 &&
        rows[kept]?.querySelector('input')?.name === typed?.name &&
        rows.length === this.#body.children.length
      ) {
        if (typed) typed.ariaInvalid = rows[kept]?.querySelector('input')?.ariaInvalid ?? null;
        for (const [at, old] of [...this.#body.children].entries())
          if (at !== kept) old.replaceWith(rows[at] as Element);
        return;
      }
      this.#body.replaceChildren(...rows);
      this.#controls()[index]?.focus();
      this.#host.scrollTop = scrollTop;
    });
  }

  /** A value that is still missing comes first. */
  focus(): void {
    (
      this.#body.querySelector<HTMLElement>('[aria-invalid=true]') ??
      this.#body.querySelector('input') ??
      this.#controls()[0]
    )?.focus();
  }

  #controls(): HTMLElement[] {
    return [...this.#body.querySelectorAll<HTMLElement>('input, select, textarea, button')];
  }
}
