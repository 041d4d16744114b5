import { type Diagnostic, warning } from '../../language/diagnostic.ts';
import type { Design } from '../design.ts';
import type { Domains } from './domains.ts';

/** Only sampled values have a number type. A state's output is sampled as it is joined. */
export function idleTypes({ signals, sinks, variables }: Design, domains: Domains): Diagnostic[] {
  const joined = new Set(
    sinks.flatMap(({ variable, value }) =>
      variables.get(variable)?.kind === 'output' ? [domains.labelOf(value)] : [],
    ),
  );
  return [...signals.values()]
    .filter(({ name, type, hold, value }) => type && !hold && !joined.has(name) && domains.of(value) === 'continuous')
    .map(({ name, span, type }) =>
      warning(
        'type-ignored',
        span,
        `\`${name}\` is continuous, so it has no number type.`,
        `Sample it: \`zoh(…, type: ${type})\`.`,
      ),
    );
}
