import { button, element } from './dom.ts';

/** A row of tabs that the arrow keys move along. Its owner shows the content. */
export class TabList {
  readonly element: HTMLElement;
  readonly #onSelect: (index: number) => void;
  #tabs: HTMLButtonElement[] = [];
  #selected = 0;

  constructor(label: string, onSelect: (index: number) => void) {
    this.#onSelect = onSelect;
    this.element = element('div', { class: 'tabs', role: 'tablist', 'aria-label': label });
    this.element.addEventListener('keydown', (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.select((this.#selected + step + this.#tabs.length) % this.#tabs.length);
      this.#tabs[this.#selected]?.focus();
    });
  }

  setLabels(labels: readonly string[], selected: number): void {
    this.#tabs = labels.map((label, index) => button(label, () => this.select(index), { class: 'tab', role: 'tab' }));
    this.element.replaceChildren(...this.#tabs);
    this.select(selected);
  }

  select(selected: number): void {
    this.#selected = selected;
    this.#tabs.forEach((tab, index) => {
      tab.ariaSelected = String(index === selected);
      tab.tabIndex = index === selected ? 0 : -1;
    });
    this.#onSelect(selected);
  }
}
