import { readSignedNumber } from '../../src/language/number.ts';
import type { MonitorClient } from '../../src/monitor/client.ts';
import type { InputEntry } from '../../src/monitor/messages.ts';
import { element, setText } from '../dom.ts';
import { formatQuantity } from '../quantity.ts';

const DIGITS = 6;
const TICKED_AT_FIRST = 4;

/** The board's outputs, to tick, and its inputs, to change. */
export class Channels {
  readonly element: HTMLElement;
  readonly #outputs = element('div', { class: 'form', role: 'group', 'aria-label': 'SCI outputs' });
  readonly #inputs = element('div', { class: 'form', role: 'group', 'aria-label': 'SCI inputs' });
  readonly #onChoose: () => void;
  #boxes: HTMLInputElement[] = [];
  #refreshers: (() => void)[] = [];
  #listed: { readonly client: MonitorClient; readonly names: string } | undefined;

  constructor(onChoose: () => void) {
    this.#onChoose = onChoose;
    this.element = element('div', {}, this.#outputs, this.#inputs);
  }

  get chosen(): string[] {
    return this.#boxes.filter((box) => box.checked).map((box) => box.value);
  }

  show(client: MonitorClient | undefined): void {
    // What a silent board last said of its inputs may no longer be so.
    this.#inputs.hidden = client?.state !== 'ready';
    if (client?.state !== 'ready') return;
    const names = JSON.stringify([client.outputs, client.inputs].map((entries) => entries.map(({ name }) => name)));
    if (client !== this.#listed?.client || names !== this.#listed.names) {
      this.#listed = { client, names };
      this.#list(client);
    }
    for (const refresh of this.#refreshers) refresh();
  }

  #list(client: MonitorClient): void {
    const kept = this.chosen.filter((name) => client.outputs.some((output) => output.name === name));
    this.#boxes = client.outputs.map(({ name }, index) => {
      const box = element('input', { type: 'checkbox', value: name });
      box.checked = kept.length > 0 ? kept.includes(name) : index < TICKED_AT_FIRST;
      box.addEventListener('change', this.#onChoose);
      return box;
    });
    this.#outputs.replaceChildren(...this.#boxes.map((box) => element('label', { class: 'tick' }, box, box.value)));
    const rows = client.inputs.map(({ name }) => inputRow(client, name));
    this.#inputs.replaceChildren(...rows.map(({ form }) => form));
    this.#refreshers = rows.map(({ refresh }) => refresh);
    this.#onChoose();
  }
}

/** A value goes to live hardware only on Enter or Set, never because the focus has moved. */
function inputRow(client: MonitorClient, name: string): { form: HTMLElement; refresh(): void } {
  const entry = (): InputEntry | undefined => client.inputs.find((input) => input.name === name);
  const show = (value = Number.NaN): string => formatQuantity(value, undefined, DIGITS);
  const field = element('input', { type: 'text', 'aria-label': `New value of ${name}` });
  const present = element('output', { 'aria-label': `${name} on the board` });
  const complaint = element('span', { class: 'bad', role: 'alert' });
  const form = element(
    'form',
    { class: 'field board-input' },
    `${name} =`,
    present,
    field,
    element('button', { class: 'control' }, 'Set'),
    complaint,
  );
  let refusal = '';
  const refresh = (): void => {
    setText(present, show(entry()?.value));
    setText(complaint, refusal || (client.unconfirmed.has(name) ? 'The board did not confirm the new value.' : ''));
  };
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const reading = readSignedNumber(field.value.trim());
    const isSent = 'value' in reading && client.set(name, reading.value);
    refusal = isSent ? '' : `Give a number from ${show(entry()?.min)} to ${show(entry()?.max)}.`;
    if (isSent) field.value = '';
    refresh();
  });
  return { form, refresh };
}
