import { element } from './dom.ts';

type Cell = Node | string;

/** The first cell of each row is its heading. */
export function table(label: string, headings: readonly string[], rows: readonly (readonly Cell[])[]): HTMLElement {
  const head = element('tr', {}, ...headings.map((text) => element('th', { scope: 'col' }, text)));
  const body = rows.map(([first, ...others]) =>
    element('tr', {}, element('th', { scope: 'row' }, first), ...others.map((cell) => element('td', {}, cell))),
  );
  return element('table', { 'aria-label': label }, element('thead', {}, head), element('tbody', {}, ...body));
}

/** Named results, side by side. */
export function figures(entries: readonly (readonly [string, string])[]): HTMLElement[] {
  return entries.map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value)));
}
