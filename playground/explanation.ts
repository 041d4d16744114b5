import { type Diagnostic, routeOfCode } from '../src/language/diagnostic.ts';
import { element } from './dom.ts';
import { richText } from './rich-text.ts';
import { siteUrl } from './site-url.ts';

/** It opens in a new tab, so that the circuit and its run stay as they are. */
export function entryLink(code: string): HTMLElement {
  return element(
    'a',
    { class: 'entry-link', href: siteUrl(routeOfCode(code)), target: '_blank', title: 'An example and its fix' },
    code,
  );
}

/** What stands under a message: the way out, and the code's entry in the manual. */
export function explanation({ hint, code }: Pick<Diagnostic, 'hint' | 'code'>): HTMLElement {
  return element('div', { class: 'hint' }, richText(hint), ' ', entryLink(code));
}
