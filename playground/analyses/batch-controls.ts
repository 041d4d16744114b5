import type { Refusal } from '../../src/simulator/analysis/work.ts';
import { button, element } from '../dom.ts';
import { richText } from '../rich-text.ts';

/** Drawing dozens of traces takes a core from the workers. */
const REDRAW_MS = 800;

/** The start and stop button of a long measurement, with its progress. It also paces the drawing of partial results. */
export class BatchControls {
  readonly element: HTMLElement;
  readonly #label: string;
  readonly #draw: () => void;
  readonly #button: HTMLButtonElement;
  readonly #progress = element('progress', { hidden: '' });
  readonly #status = element('span', { role: 'status' });
  #withdraw: (() => void) | undefined;
  #beganAtMs = 0;
  #drawTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(label: string, start: () => void, draw: () => void) {
    this.#label = label;
    this.#draw = draw;
    this.#button = button(label, () => (this.#withdraw ? this.end('Stopped') : start()), { class: 'control primary' });
    this.#progress.ariaLabel = `${label}: progress`;
    this.element = element('div', { class: 'batch' }, this.#button, this.#progress, this.#status);
  }

  /** Takes over from any stage before it. */
  begin(status: string, withdraw: () => void): void {
    this.#withdraw?.();
    this.#withdraw = withdraw;
    this.#beganAtMs = performance.now();
    this.#progress.removeAttribute('value');
    this.#show(status, '');
  }

  advance(doneCount: number, total: number): void {
    this.#progress.value = doneCount / total;
    if (doneCount === total) this.end(`${total} ${total === 1 ? 'point' : 'points'} done`);
    else this.#drawTimer ??= setTimeout(() => this.#drawUnlessNearlyDone(), REDRAW_MS);
  }

  end(status: string, tone = ''): void {
    this.#withdraw?.();
    this.#withdraw = undefined;
    this.#show(status, tone);
    this.#drawNow();
  }

  refuse({ message, hint }: Refusal): void {
    this.end(`${message} ${hint}`, 'bad');
  }

  #drawUnlessNearlyDone(): void {
    const remainingMs = (performance.now() - this.#beganAtMs) * (1 / this.#progress.value - 1);
    // If that guess is wrong, the next turn draws.
    if (remainingMs < REDRAW_MS) this.#drawTimer = setTimeout(() => this.#drawNow(), REDRAW_MS);
    else this.#drawNow();
  }

  #drawNow(): void {
    clearTimeout(this.#drawTimer);
    this.#drawTimer = undefined;
    this.#draw();
  }

  #show(status: string, tone: string): void {
    this.#button.textContent = this.#withdraw ? 'Stop' : this.#label;
    this.#progress.hidden = !this.#withdraw;
    this.#status.replaceChildren(richText(status));
    this.#status.className = tone;
  }
}
