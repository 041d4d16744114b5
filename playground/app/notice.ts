import { button, element } from '../dom.ts';

/** One dismissible message under the toolbar. */
export class Notice {
  readonly element = element('div', { class: 'notice', role: 'alert', hidden: '' });

  show(tone: 'plain' | 'bad', text: string, detail?: HTMLElement): void {
    const close = button('Close', () => this.hide());
    this.element.replaceChildren(element('span', { class: tone }, text), ...(detail ? [detail] : []), close);
    this.element.hidden = false;
  }

  hide(): void {
    this.element.hidden = true;
  }
}
