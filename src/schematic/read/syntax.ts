import type { Statement } from '../../language/ast.ts';
import type { Span } from '../../language/diagnostic.ts';
import { type Expression, operandsOf } from '../../language/expression.ts';
import type { Call, Template } from '../sheet.ts';

/** Walks over the AST, for reading and editing alike. */

export const textOf = (source: string, { span }: { readonly span: Span }): string => source.slice(span.start, span.end);

/** The expression and all that is in it, outermost first. */
export const termsOf = (expression: Expression): Expression[] => [
  expression,
  ...operandsOf(expression).flatMap(termsOf),
];

/** Those of the statement itself, without a body's. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  if (statement.kind === 'goto') return [statement.after, statement.when].filter((value) => value !== undefined);
  if ('values' in statement) return statement.values;
  return 'value' in statement && statement.value ? [statement.value] : [];
}

/** Those of a level and of the states and handlers in it, which see its names. */
export const expressionsWithin = (statements: readonly Statement[]): Expression[] =>
  statements.flatMap((line) =>
    'body' in line && line.kind !== 'subcircuit' ? expressionsWithin(line.body) : expressionsOf(line),
  );

export const isVoltage = (expression: Expression): boolean =>
  expression.kind === 'call' && expression.callee.text.toLowerCase() === 'v';

/** The key that an argument fills, as the template spells it. */
export function keyOfArgument({ keys }: Template, call: Call, index: number): Template['keys'][number] | undefined {
  const key = call.args[index]?.key?.text.toLowerCase();
  return key === undefined ? keys[index] : keys.find(({ name }) => name.toLowerCase() === key);
}

export function argumentsOf(template: Template, call: Call): Map<string, Expression> {
  return new Map(
    call.args.flatMap(({ value }, index) => {
      const key = keyOfArgument(template, call, index);
      return key ? [[key.name, value] as const] : [];
    }),
  );
}
