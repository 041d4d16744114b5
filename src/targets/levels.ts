import type { Signal } from '../compiler/design.ts';
import type { Span } from '../language/diagnostic.ts';
import type { BinaryOperator } from '../language/expression.ts';

/** Continuous signals that a target builds, for logic that needs no model in the core. The solver locates their edges. */

/** Gates switch at the same level. */
export const LOGIC_THRESHOLD = 0.5;

export const fixedSignal = (value: number, span: Span): Signal => ({ kind: 'constant', value, span });

export function combine(operator: BinaryOperator, left: Signal, right: Signal): Signal {
  return { kind: 'binary', operator, left, right, span: left.span };
}

export const isHigh = (pin: Signal): Signal => combine('>', pin, fixedSignal(LOGIC_THRESHOLD, pin.span));
export const negate = (operand: Signal): Signal => ({ kind: 'unary', operator: '!', operand, span: operand.span });

export function anyOf(signals: readonly Signal[], span: Span): Signal {
  return signals.reduce((either, signal) => combine('||', either, signal), fixedSignal(0, span));
}
