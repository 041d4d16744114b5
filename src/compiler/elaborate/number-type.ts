import type { Name } from '../../language/expression.ts';
import type { NumberTypeName } from '../design.ts';
import type { Context } from './context.ts';

export const NUMBER_TYPES: readonly NumberTypeName[] = [
  'float',
  'int',
  ...Array.from({ length: 30 }, (_, index): NumberTypeName => `iq${index + 1}`),
];

/** The word after a name's colon, as a property to spread. */
export function readType(context: Context, written: Name | undefined): { readonly type?: NumberTypeName } {
  if (!written) return {};
  const type = NUMBER_TYPES.find((known) => known === written.text.toLowerCase());
  if (type) return { type };
  context.fail(
    'unknown-type',
    written.span,
    `There is no type \`${written.text}\`.`,
    'Use float, int, or iq1 to iq30.',
  );
  return {};
}
