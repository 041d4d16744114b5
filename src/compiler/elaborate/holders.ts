import type { Statement } from '../../language/ast.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Name } from '../../language/expression.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import { FIRST_ENTRY } from '../events.ts';
import type { Context } from './context.ts';
import type { Holder } from './scope.ts';
import { signalValue, type Value } from './value.ts';

/** What the outside can see of a `states`, a state or a handler. */

export const outputNamesIn = (body: readonly Statement[]): string[] =>
  body.flatMap((line) => (line.kind === 'assignment' && line.output ? [line.name.text] : []));

export function partsOf({ inner }: Holder): Holder[] {
  return [...inner.definitions.values()].flatMap((definition) => (definition.kind === 'holder' ? [definition] : []));
}

export const variableValue = (name: string, span: Span): Value => signalValue({ kind: 'variable', name, span });

/** A machine is the number of its active state, and a state is 1 while it is active. */
export function holderValue(context: Context, { name, statement }: Holder, span: Span): Value | undefined {
  if (statement.kind !== 'handler') return variableValue(name, span);
  const hint = `Give it an \`output y = …\`, and read \`${name}.y\`.`;
  return context.fail('no-lone-output', span, `\`${name}\` is a handler, which has no value of its own.`, hint);
}

/** `inside` finds one of the holder's own names. */
export function memberOfHolder<Referent>(
  context: Context,
  holder: Holder,
  member: Name,
  span: Span,
  mayLookInside: boolean,
  inside: () => Referent | undefined,
): Referent | Value | undefined {
  const { name, statement, inner } = holder;
  const definition = inner.definitions.get(member.text);
  const bodies = statement.kind === 'states' ? partsOf(holder).map((state) => state.statement) : [statement];
  const outputs = [...new Set(bodies.flatMap(({ body }) => outputNamesIn(body)))];
  const isOutput = outputs.includes(member.text);

  if (definition?.kind === 'holder' || definition?.kind === 'broken' || (definition && mayLookInside)) return inside();
  if (statement.kind === 'states' && isOutput) return variableValue(inner.prefix + member.text, span);
  if (statement.kind === 'handler' && isOutput) return inside();
  if (statement.kind === 'state' && definition) {
    const message = `\`${name}.${member.text}\` exists only while \`${name}\` is active.`;
    const joined = `${name.slice(0, name.lastIndexOf('.'))}.${member.text}`;
    const hint = `Make it an \`output\` of each state and read \`${joined}\`. Blocks that serve one state belong inside it.`;
    return context.fail('state-output-indirect', span, message, hint);
  }
  if (statement.kind === 'state' && member.text === FIRST_ENTRY) return variableValue(inner.prefix + FIRST_ENTRY, span);

  const known = [...partsOf(holder).map((part) => part.statement.name.text), ...outputs];
  if (statement.kind === 'state') known.push(FIRST_ENTRY);
  const otherwise = known.length > 0 ? `It has ${listOf(known)}.` : 'It has none.';
  const hint = definition ? 'Mark it with `output`.' : didYouMean(member.text, known, otherwise);
  return context.fail('unknown-output', member.span, `\`${name}\` has no output \`${member.text}\`.`, hint);
}
