import {
  describeDefault,
  describeOpenPort,
  describeValues,
  signature,
  unitSymbol,
} from '../../src/elements/describe.ts';
import type { ElementSchema, Parameter, Port } from '../../src/elements/schema.ts';
import { element } from '../dom.ts';
import { richText } from '../rich-text.ts';
import { siteUrl } from '../site-url.ts';

function helpCard(heading: string, ...details: HTMLElement[]): HTMLElement {
  return element('div', { class: 'help' }, element('code', {}, heading), ...details);
}

export function elementHelp(schema: ElementSchema): HTMLElement {
  const link = element('a', { href: siteUrl(schema.page), target: '_blank' }, `${schema.title} in the reference`);
  return helpCard(signature(schema), richText(schema.description), link);
}

export function fieldHelp(field: Port | Parameter): HTMLElement {
  const facts = richText(
    'kind' in field ? describeOpenPort(field) : `Values: ${describeValues(field)}. Default: ${describeDefault(field)}.`,
  );
  facts.className = 'hint';
  return helpCard(
    field.unit ? `${field.name} (${unitSymbol(field.unit)})` : field.name,
    richText(field.description),
    facts,
  );
}
