import { button, element } from '../dom.ts';

export interface Choice {
  readonly title: string;
  readonly detail: string;
  choose(): void;
  /** Returns whether the choice was removed. */
  remove?(): boolean;
}

/** A modal list with a filter. */
export function showPicker(heading: string, note: string, choices: readonly Choice[]): void {
  const rows = choices.map(({ title, detail, choose, remove }) => {
    const open = element(
      'button',
      { type: 'button', class: 'choice' },
      element('strong', {}, title),
      element('span', {}, detail),
    );
    open.addEventListener('click', () => {
      dialog.close();
      choose();
    });
    const row: HTMLElement = element('li', {}, open, remove && button('Delete', () => remove() && row.remove()));
    return { row, words: `${title} ${detail}`.toLowerCase() };
  });
  const filter = element('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter', autofocus: '' });
  filter.addEventListener('input', () => {
    for (const { row, words } of rows) row.hidden = !words.includes(filter.value.trim().toLowerCase());
  });

  const dialog = element(
    'dialog',
    { class: 'picker', 'aria-label': heading, closedby: 'any' },
    element(
      'header',
      {},
      element('h2', {}, heading),
      filter,
      button('Close', () => dialog.close()),
    ),
    element('p', { class: 'hint' }, note),
    element('ul', {}, ...rows.map(({ row }) => row)),
  );
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}
