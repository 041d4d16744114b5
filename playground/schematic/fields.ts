import { element } from '../dom.ts';
import { richText } from '../rich-text.ts';

export interface Field {
  readonly name: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly unit?: string;
  readonly help?: string;
  /** The only values that it may take. */
  readonly options?: readonly string[];
  readonly suggestions?: readonly string[];
  readonly isRequired?: boolean;
  readonly extra?: HTMLElement;
  commit(text: string): void;
}

let fieldCount = 0;

/** One labelled row of a form. A value takes effect on Enter or on leaving the field. */
export function field({
  name,
  value,
  placeholder = '',
  unit,
  help,
  options,
  suggestions,
  isRequired,
  extra,
  commit,
}: Field): HTMLElement {
  const id = `field-${fieldCount++}`;
  const common = { id, name, 'aria-describedby': `${id}-help` };
  const choices = (words: readonly string[]): HTMLElement[] =>
    words.map((word) => element('option', { value: word }, word || `(${placeholder})`));
  const input = options
    ? element('select', common, ...choices([...new Set([...options, value])]))
    : value.includes('\n')
      ? element('textarea', { ...common, rows: '6', spellcheck: 'false' })
      : element('input', {
          ...common,
          placeholder,
          list: `${id}-list`,
          autocomplete: 'off',
          autocapitalize: 'off',
          spellcheck: 'false',
        });
  input.value = value;
  input.ariaInvalid = String(isRequired === true && value === '');
  input.addEventListener('change', () => commit(input.value.trim()));
  return element(
    'div',
    { class: 'property' },
    element('label', { for: id }, name),
    input,
    extra ?? element('span', { class: 'unit' }, unit),
    suggestions && element('datalist', { id: `${id}-list` }, ...choices(suggestions)),
    element('div', { id: `${id}-help`, class: 'hint' }, help && richText(help)),
  );
}
