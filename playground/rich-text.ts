import { splitCode } from '../src/elements/describe.ts';
import { element } from './dom.ts';

/** Shows text whose `code` is in backticks. */
export function richText(text: string): HTMLElement {
  return element(
    'span',
    {},
    ...splitCode(text).map((part) => (part.isCode ? element('code', {}, part.text) : part.text)),
  );
}
