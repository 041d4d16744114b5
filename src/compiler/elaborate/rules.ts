import type { ElementSchema } from '../../elements/schema.ts';
import type { Span } from '../../language/diagnostic.ts';
import { type Expression, namesIn } from '../../language/expression.ts';
import { parseExpression } from '../../language/parse.ts';
import type { Setting } from '../design.ts';
import type { Context } from './context.ts';
import { resolveNumber } from './params.ts';
import { createScope } from './scope.ts';
import { toValue } from './value.ts';

const conditions = new WeakMap<object, Expression>();

/** Checks a schema's `rules`. One that names an optional parameter applies only when that is given. */
export function checkRules(
  context: Context,
  schema: ElementSchema,
  settings: ReadonlyMap<string, Setting>,
  span: Span,
): void {
  if (schema.rules.length === 0) return;
  const scope = createScope({ prefix: '', ancestry: [], anchor: span });
  for (const [name, { value }] of settings) scope.values.set(name, toValue(value, span));

  for (const rule of schema.rules) {
    const condition = conditions.get(rule) ?? parseExpression(rule.require);
    conditions.set(rule, condition);
    const used = namesIn(condition).filter((name) => schema.params.some((parameter) => parameter.name === name));
    if (!used.every((name) => settings.has(name))) continue;
    if (resolveNumber({ context, scope, statement: schema.id }, condition, 'A rule') !== 0) continue;
    const written = used.map((name) => settings.get(name)?.span).find((given) => given !== undefined);
    context.fail('conflicting-settings', written ?? span, rule.message, rule.hint);
  }
}
