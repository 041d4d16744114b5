import { CodeError } from '../../language/c/code-error.ts';
import { error } from '../../language/diagnostic.ts';
import { convert } from '../arithmetic/convert.ts';
import { applyBuiltin } from '../arithmetic/functions.ts';
import { binary, conditional, unary } from '../arithmetic/operators.ts';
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

/** An expression of the circuit language. */
export function lowerFormula(
  signal: Signal,
  lowerLeaf: (leaf: Signal) => Value,
  arithmetic: Arithmetic,
  format?: Type,
): Value {
  const operands = operandsOf(signal).map((operand) => lowerFormula(operand, lowerLeaf, arithmetic, format));
  if (operands.length === 0) return lowerLeaf(signal);
  try {
    return apply(signal, operands, arithmetic, format);
  } catch (thrown) {
    if (!(thrown instanceof CodeError)) throw thrown;
    arithmetic.diagnostics.push(error(thrown.code, signal.span, thrown.message, thrown.hint));
    return exact(1);
  }
}
