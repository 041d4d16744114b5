import { isBitwise } from '../../language/arithmetic.ts';
import { CodeError } from '../../language/c/code-error.ts';
import { error } from '../../language/diagnostic.ts';
import { convert } from '../arithmetic/convert.ts';
import { applyBuiltin } from '../arithmetic/functions.ts';
import { binary, conditional, unary, wholeOperand } from '../arithmetic/operators.ts';
import { type Arithmetic, exact, type Value } from '../arithmetic/value.ts';
import type { Signal } from '../design.ts';
import { operandsOf } from '../elaborate/value.ts';
import { fractionBits, isInteger, type Type } from '../ir/types.ts';

/** Where blocks of different types meet, the type with the widest range wins, so that converting cannot overflow. */
function widestReal(values: readonly Value[], format?: Type): Type | undefined {
  const reals = values.flatMap((value) => (value.kind === 'exact' || isInteger(value.type) ? [] : [value.type]));
  if (format && !isInteger(format)) reals.push(format);
  return reals.sort((a, b) => fractionBits(a) - fractionBits(b))[0];
}

function apply(signal: Signal, values: readonly Value[], outer: Arithmetic, format?: Type): Value {
  const test = signal.kind === 'conditional' ? values.slice(0, 1) : [];
  const operands = values.slice(test.length);
  const arithmetic = { ...outer, real: widestReal(operands, format) ?? outer.real, span: signal.span };
  const alike = operands.map((value) =>
    value.kind === 'exact' || isInteger(value.type) ? value : convert(value, arithmetic.real, arithmetic),
  );
  const [first, second] = alike as [Value, Value];
  if (signal.kind === 'call') return applyBuiltin(signal.name, alike, arithmetic);
  if (signal.kind === 'unary') return unary(signal.operator, first, arithmetic);
  if (signal.kind === 'binary') return binary(signal.operator, first, second, arithmetic);
  return conditional(test[0] as Value, first, second, arithmetic);
}

/**
 * A sum, product or choice of integers waits for its reader. For a reader of reals it is real, since a float does not
 * wrap. For a reader of integers it stays whole, since a float has only 24 bits and an IQ format little range.
 */
interface Term {
  readonly isWhole: boolean;
  /** Present for a real constant. */
  readonly known?: number;
  readonly lower: (asInteger: boolean) => Value;
}

function settled(value: Value): Term {
  if (value.kind !== 'exact') return { isWhole: isInteger(value.type) && value.type !== 'u32', lower: () => value };
  return { isWhole: wholeOperand(value) !== undefined, known: value.value, lower: () => value };
}

const KEEP_WHOLE: ReadonlySet<string> = new Set(['+', '-', '*', '?']);

/** An expression of the circuit language. `asInteger` says that its reader will cut it to one. */
export function lowerFormula(
  root: Signal,
  lowerLeaf: (leaf: Signal) => Value,
  arithmetic: Arithmetic,
  format?: Type,
  asInteger = false,
): Value {
  const combine = (signal: Signal, values: readonly Value[], inIntegers: boolean): Value => {
    try {
      return inIntegers
        ? apply(signal, values, { ...arithmetic, real: 'i32' })
        : apply(signal, values, arithmetic, format);
    } catch (thrown) {
      if (!(thrown instanceof CodeError)) throw thrown;
      arithmetic.diagnostics.push(error(thrown.code, signal.span, thrown.message, thrown.hint));
      return exact(1);
    }
  };
  const termOf = (signal: Signal): Term => {
    const terms = operandsOf(signal).map(termOf);
    if (terms.length === 0) return settled(lowerLeaf(signal));
    const operator = 'operator' in signal ? signal.operator : signal.kind === 'conditional' ? '?' : '';
    const first = operator === '?' ? 1 : 0;
    const lower = (inIntegers: boolean): Value =>
      combine(
        signal,
        terms.map((term, index) => term.lower(inIntegers && index >= first)),
        inIntegers,
      );
    if (isBitwise(operator))
      return settled(
        combine(
          signal,
          terms.map((term) => term.lower(true)),
          false,
        ),
      );

    const isOpen = terms.slice(first).every(({ isWhole }) => isWhole) && terms.some(({ known }) => known === undefined);
    if (isOpen && KEEP_WHOLE.has(operator)) return { isWhole: true, lower };
    // C's quotient is the real one, cut toward zero. A divisor that may be 0 is left to saturate.
    if (isOpen && operator === '/' && terms[1]?.known) return { isWhole: false, lower };
    return settled(lower(isOpen && operator === '%'));
  };
  return termOf(root).lower(asInteger);
}
