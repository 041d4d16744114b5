import type { Span } from '../../language/diagnostic.ts';
import type { Argument, Expression } from '../../language/expression.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import { commaPitfall } from './pitfalls.ts';
import type { Site } from './resolve.ts';
import { spanIn } from './scope.ts';

/** What a call may be given. */
export interface Signature {
  readonly title: string;
  /** Where to report an argument that is missing. */
  readonly span: Span;
  /** In the order that positional arguments fill them. */
  readonly keys: readonly { readonly name: string; readonly isRequired: boolean }[];
}

/** Pairs each argument with its key, as the signature spells it. */
export function matchArguments(
  { context, scope }: Site,
  signature: Signature,
  args: readonly Argument[],
): Map<string, Expression> {
  const { title, keys } = signature;
  const names = keys.map(({ name }) => name);
  const byLowerCase = new Map(names.map((name) => [name.toLowerCase(), name]));
  const takes = (): string => `It takes ${listOf(names)}.`;
  const matched = new Map<string, Expression>();
  let hasSeenKey = false;
  context.grow(keys.length, signature.span);

  for (const [index, { key, value }] of args.entries()) {
    const name = key ? byLowerCase.get(key.text.toLowerCase()) : names[index];
    const span = spanIn(scope, key ?? value);
    const comma = !scope.anchor && commaPitfall(args[index - 1], { key, value });
    if (comma) {
      context.report(comma);
    } else if (!key && hasSeenKey) {
      context.fail(
        'positional-after-key',
        span,
        'An argument without a key follows one with a key.',
        'Give it its key, or move it forward.',
      );
    } else if (name === undefined && key) {
      context.fail('unknown-key', span, `\`${title}\` has no \`${key.text}\`.`, didYouMean(key.text, names, takes()));
    } else if (name === undefined) {
      context.fail('argument-count', span, `\`${title}\` has no place for this argument.`, takes());
    } else if (matched.has(name)) {
      const hint = `Remove one. Arguments without keys fill ${listOf(names)} in that order.`;
      context.fail('duplicate-argument', span, `\`${name}\` is given twice.`, hint);
    } else {
      matched.set(name, value);
    }
    hasSeenKey ||= key !== undefined;
  }

  const missing = keys.filter(({ name, isRequired }) => isRequired && !matched.has(name)).map(({ name }) => name);
  // A misspelt key would otherwise be reported twice.
  if (missing.length > 0 && matched.size === args.length) {
    const hint = `Add \`${missing.map((name) => `${name}: …`).join(', ')}\`.`;
    context.fail('missing-argument', signature.span, `\`${title}\` needs ${listOf(missing)}.`, hint);
  }
  if (missing.length > 0 || matched.size < args.length) context.isIncomplete = true;
  return matched;
}
