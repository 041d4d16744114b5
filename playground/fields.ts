import { element } from './dom.ts';
import type { View } from './view.ts';

/** Form controls whose values live in the view, and so travel in the link. */

export interface Field {
  readonly element: HTMLElement;
  /** What is set, or else the default. */
  value(): string;
}

const labelled = (label: string, control: HTMLElement): HTMLElement =>
  element('label', { class: 'field' }, label, control);

export function textField(view: View, key: string, label: string, fallback = ''): Field & { input: HTMLInputElement } {
  const input = element('input', { type: 'text', placeholder: fallback, spellcheck: 'false', autocapitalize: 'off' });
  let shown: string | undefined;
  const show = (): void => {
    // A change to another key must not wipe what is being typed here.
    if (view.get(key) !== shown) input.value = view.get(key) ?? '';
    shown = view.get(key);
  };
  input.addEventListener('change', () => view.change(key, input.value.trim()));
  view.subscribe(show);
  show();
  return { element: labelled(label, input), input, value: () => view.get(key) ?? input.placeholder };
}

export interface ChoiceField extends Field {
  /** Each is a value and its label. `fallback` is the index that applies while none of them is chosen. */
  offer(choices: readonly (readonly [string, string])[], fallback?: number): void;
}

export function choiceField(view: View, key: string, label: string): ChoiceField {
  const select = element('select', { 'aria-label': label });
  let values: string[] = [];
  let offered = '';
  let fallbackValue = '';
  const value = (): string => values.find((known) => known === view.get(key)) ?? fallbackValue;
  const show = (): void => {
    select.value = value();
  };
  select.addEventListener('change', () => view.change(key, select.value));
  view.subscribe(show);
  return {
    element: labelled(label, select),
    value,
    offer(choices, fallback = 0) {
      if (JSON.stringify(choices) === offered) return;
      offered = JSON.stringify(choices);
      values = choices.map(([choice]) => choice);
      fallbackValue = values[fallback] ?? values[0] ?? '';
      select.replaceChildren(...choices.map(([choice, text]) => element('option', { value: choice }, text)));
      show();
    },
  };
}

export const asChoices = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);
