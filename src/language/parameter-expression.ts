import { isFunctionName } from './arithmetic.ts';
import { type Diagnostic, error, type Span, warning } from './diagnostic.ts';
import type { BinaryOperator, Expression } from './expression.ts';
import { MAX_EXPRESSION_DEPTH } from './limits.ts';
import { canonicalUnit, isHexadecimal, splitNumber } from './number.ts';
import { nestedTooDeeply, ReadFailure } from './read-expression.ts';

/** The expressions of a PSIM parameter file. Unlike the circuit language's, `^` is a power and any unit is ignored. */

export interface Token {
  readonly text: string;
  readonly span: Span;
}

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  Object.entries({
    '||': 1,
    '&&': 2,
    '==': 3,
    '!=': 3,
    '<': 4,
    '<=': 4,
    '>': 4,
    '>=': 4,
    '+': 5,
    '-': 5,
    '*': 6,
    '/': 6,
  }),
);

export const isWord = (text: string): boolean => /^[a-z_]\w*$/i.test(text);

/** A hint, if what follows a number's digits may be read otherwise than it was meant. */
function doubtAbout(prefix: string, rest: string, isName: boolean): string | undefined {
  const isUnknown = rest !== '' && !canonicalUnit(rest);
  if (isUnknown && isName) return `To multiply by \`${prefix}${rest}\`, write \`*\`.`;
  if (prefix.length > 1) return 'Write `M`: PSIM takes only the first letter as a prefix.';
  if (isUnknown && prefix !== '') return `Its \`${prefix}\` counts as a prefix. Put the unit in a comment.`;
  // As in `4R7`, `1_000` and `1d3`.
  return /^.\d+$/.test(rest) ? `\`${rest}\` counts as a unit. Write the number like 4.7 or 1e3.` : undefined;
}

/** Throws a `ReadFailure`. `spell` gives a name the case of its definition; `end` is where the tokens stop. */
export function readParameterExpression(
  tokens: readonly Token[],
  end: Span,
  spell: (name: string) => string | undefined,
  diagnostics: Diagnostic[],
): Expression {
  // Every level of the tree takes a token, so this bounds its depth.
  if (tokens.length > 2 * MAX_EXPRESSION_DEPTH) throw new ReadFailure(nestedTooDeeply(end));
  let position = 0;
  const peek = (): string => tokens[position]?.text ?? '';
  const accept = (text: string): boolean => peek() === text && ++position > 0;
  const since = (start: Span): Span => ({ ...start, end: tokens[position - 1]?.span.end ?? start.end });
  const fail = (message: string, hint: string, span = tokens[position]?.span ?? end): never => {
    throw new ReadFailure(error('parameter-syntax', span, message, hint));
  };
  const unexpected = (): never => {
    if (peek() === ',' && /\d$/.test(tokens[position - 1]?.text ?? ''))
      fail('A comma cannot be a decimal point.', 'Write 1.5, not 1,5.');
    const message = peek() === '' ? 'The line ends before the value does.' : `\`${peek()}\` is not expected here.`;
    return fail(message, 'Write one `name = value` on each line, with any unit joined to its number.');
  };

  function binary(lowest: number): Expression {
    let left = signed(power);
    for (let level = PRECEDENCE.get(peek()) ?? 0; level >= lowest; level = PRECEDENCE.get(peek()) ?? 0) {
      const operator = peek() as BinaryOperator;
      position++;
      const right = binary(level + 1);
      left = { kind: 'binary', span: since(left.span), operator, left, right };
    }
    return left;
  }

  function signed(unsigned: () => Expression): Expression {
    const sign = tokens[position];
    if (sign?.text !== '-' && sign?.text !== '+') return unsigned();
    position++;
    const operand = signed(unsigned);
    return { kind: 'unary', span: since(sign.span), operator: sign.text, operand };
  }

  function power(): Expression {
    const base = primary();
    if (!accept('^')) return base;
    const exponent = signed(primary);
    if (peek() === '^') fail('Programs disagree on what `a^b^c` means.', 'Write `(a^b)^c` or `a^(b^c)`.');
    const span = since(base.span);
    return { kind: 'call', span, callee: { text: 'pow', span }, args: [{ value: base }, { value: exponent }] };
  }

  function primary(): Expression {
    const token = tokens[position] ?? unexpected();
    const { text, span } = token;
    if (accept('(')) {
      const inner = binary(1);
      return accept(')') ? { ...inner, span: since(span) } : unexpected();
    }
    if (!isWord(text)) return number(token);
    position++;
    if (accept('(')) return call(token);
    // Time has no meaning here, so `T` is left as it is, to be reported.
    return { kind: 'name', span, name: spell(text) ?? (text.toLowerCase() === 'pi' ? 'pi' : text) };
  }

  function number({ text, span }: Token): Expression {
    if (isHexadecimal(text)) {
      position++;
      return { kind: 'number', span, value: Number(text), prefix: '0x' };
    }
    const { value, prefix, rest } = splitNumber(text) ?? unexpected();
    if (/^\d/.test(rest) || !Number.isFinite(value))
      fail(`\`${text}\` is not a number.`, 'Write it like 4.7k or 1e-5.');
    const suffix = prefix + rest;
    const doubt = doubtAbout(prefix, rest, suffix.toLowerCase() === 'pi' || spell(suffix) !== undefined);
    if (doubt) diagnostics.push(warning('doubtful-suffix', span, `\`${text}\` is read as ${value}.`, doubt));
    position++;
    // PSIM ignores a unit. One that we know is kept, to be checked; a lone `f` may be C's suffix.
    const unit = suffix === 'f' ? undefined : canonicalUnit(rest);
    return { kind: 'number', span, value, ...(prefix !== '' && { prefix }), ...(unit && { unit }) };
  }

  function call(callee: Token): Expression {
    const values = [binary(1)];
    while (accept(',')) values.push(binary(1));
    if (!accept(')')) unexpected();
    const span = since(callee.span);
    const name = callee.text.toLowerCase();
    if (isFunctionName(name)) return { kind: 'call', span, callee, args: values.map((value) => ({ value })) };
    if (name !== 'iif') {
      fail(
        `A parameter file has no function \`${callee.text}\`.`,
        'It has `sqrt`, `exp`, `log`, `abs`, `iif` and trigonometry.',
        callee.span,
      );
    }
    const [test, ifTrue, ifFalse, extra] = values;
    if (test && ifTrue && ifFalse && !extra) return { kind: 'conditional', span, test, ifTrue, ifFalse };
    return fail('`iif` takes 3 arguments.', 'Write `iif(condition, a, b)`.', span);
  }

  const expression = binary(1);
  return position < tokens.length ? unexpected() : expression;
}
