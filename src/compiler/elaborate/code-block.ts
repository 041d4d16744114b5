import type { ElementSchema, Port } from '../../elements/schema.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Argument, Expression } from '../../language/expression.ts';
import type { Signal, UserCode } from '../design.ts';
import type { Site } from './resolve.ts';
import { scopeOf, spanIn } from './scope.ts';
import { evaluate } from './value.ts';

/** An element whose behaviour is the user's own C. Its page declares `x1` and `y1`; its code decides how many follow. */

const MOST_PORTS = 99;

type Text = Expression & { readonly kind: 'text' };

function namesIn({ value }: Text): ReadonlySet<string> {
  return new Set(value.replace(/\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, ' ').match(/\b[A-Za-z_]\w*/g));
}

const isText = (value: Expression): value is Text => value.kind === 'text';

/** The schema that suits this use of the element. */
export function withPortsOfCode(schema: ElementSchema, args: readonly Argument[]): ElementSchema {
  const key = schema.behaviour?.source;
  if (key === undefined) return schema;
  const code = args.map(({ value }) => value).find(isText);
  const names = [...(code ? namesIn(code) : []), ...args.flatMap((arg) => arg.key?.text.toLowerCase() ?? [])];
  const positional = args.filter((arg) => !arg.key && !isText(arg.value)).length;
  const numbered = (first: Port): Port[] => {
    const stem = first.name.slice(0, -1);
    const pattern = new RegExp(`^${stem}[1-9]\\d*$`);
    const mentioned = names.filter((name) => pattern.test(name)).map((name) => Number(name.slice(stem.length)));
    const length = Math.max(first.kind === 'input' ? positional : 1, ...mentioned.filter((n) => n <= MOST_PORTS));
    return Array.from({ length }, (_, index) => ({ ...first, name: `${stem}${index + 1}` }));
  };
  return { ...schema, ports: schema.ports.flatMap(numbered) };
}

export function readUserCode({ context, scope }: Site, written: Expression): UserCode | undefined {
  if (!isText(written)) {
    const message = 'The code must stand in the call itself, since it decides the ports.';
    return context.fail('wrong-type', spanIn(scope, written), message, 'Write `code: """ y1 = x1; """`.');
  }
  const params = new Map<string, Signal>();
  for (const name of namesIn(written)) {
    const value = /^([xy]\d+|t|delt)$/.test(name) ? undefined : scopeOf(scope, name)?.values.get(name);
    if (value?.kind === 'signal' && evaluate(value.signal) !== undefined) params.set(name, value.signal);
  }
  const { span, value: text } = written;
  const quotes = (span.end - span.start - text.length) / 2;
  // Escapes in one-line text shift its places, so the whole of it then stands for each.
  const isVerbatim = !scope.anchor && (quotes === 1 || quotes === 3);
  const offset = span.start + quotes;
  const locate = ({ start, end }: Span): Span =>
    isVerbatim ? { start: offset + start, end: offset + end } : spanIn(scope, written);
  return { text, params, locate };
}
