import { BINARY_OPERATIONS, FUNCTIONS, UNARY_OPERATIONS } from '../../language/arithmetic.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { ParameterValue, Signal } from '../design.ts';

/** How a number was written, kept so that its unit can be checked where it is used. */
export interface Literal {
  readonly unit?: string;
  readonly prefix?: string;
}

/** What an expression comes to. A number is a signal that happens to be constant. */
export type Value =
  | { readonly kind: 'signal'; readonly signal: Signal; readonly literal?: Literal }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly number[] }
  /** An optional argument of a composite element that was left out. */
  | { readonly kind: 'absent' };

export const ABSENT: Value = { kind: 'absent' };

export const signalValue = (signal: Signal): Value => ({ kind: 'signal', signal });

export function toValue(value: ParameterValue, span: Span): Value {
  if (typeof value === 'string') return { kind: 'text', text: value };
  if (typeof value === 'object') return { kind: 'list', items: value };
  return signalValue({ kind: 'constant', span, value: Number(value) });
}

export function describeValue({ kind }: Value): string {
  return { signal: 'a number', text: 'text', list: 'a list', absent: 'a setting that was left out' }[kind];
}

export function operandsOf(signal: Signal): readonly Signal[] {
  switch (signal.kind) {
    case 'unary':
      return [signal.operand];
    case 'binary':
      return [signal.left, signal.right];
    case 'conditional':
      return [signal.test, signal.ifTrue, signal.ifFalse];
    case 'call':
      return signal.args;
    default:
      return [];
  }
}

export function nodesOf(signal: Signal): Signal[] {
  const nodes = [signal];
  for (const node of nodes) nodes.push(...operandsOf(node));
  return nodes;
}

export function isTunable(signal: Signal): boolean {
  return nodesOf(signal).some((node) => node.kind === 'param' && node.global);
}

/**
 * The value of a constant signal, or undefined for one that varies. `onFault` hears of each operation that has no
 * finite result, except in a branch that a constant condition rules out.
 */
export function evaluate(signal: Signal, onFault?: (operation: Signal) => void): number | undefined {
  if (signal.kind === 'constant' || signal.kind === 'param') return signal.value;
  const visit = (operand: Signal): number | undefined => evaluate(operand, onFault);
  const fault = (): undefined => void onFault?.(signal);
  const finite = (result: number): number | undefined => (Number.isFinite(result) ? result : fault());

  switch (signal.kind) {
    case 'unary': {
      const operand = visit(signal.operand);
      return operand === undefined ? undefined : UNARY_OPERATIONS[signal.operator](operand);
    }
    case 'binary': {
      const [left, right] = [visit(signal.left), visit(signal.right)];
      if (right === 0 && (signal.operator === '/' || signal.operator === '%')) return fault();
      if (left === undefined || right === undefined) return undefined;
      return finite(BINARY_OPERATIONS[signal.operator](left, right));
    }
    case 'conditional': {
      const test = visit(signal.test);
      if (test !== undefined) return visit(test === 0 ? signal.ifFalse : signal.ifTrue);
      visit(signal.ifTrue);
      visit(signal.ifFalse);
      return undefined;
    }
    case 'call': {
      const args = signal.args.map(visit);
      if (args.includes(undefined)) return undefined;
      return finite(FUNCTIONS[signal.name](...(args as [number, number])));
    }
    default:
      return undefined;
  }
}

/** Folds an operation on plain numbers. A `param` stays a leaf, so that the C can use its name. */
export function fold(operation: Signal): Signal {
  if (!operandsOf(operation).every((operand) => operand.kind === 'constant')) return operation;
  const value = evaluate(operation);
  return value === undefined ? operation : { kind: 'constant', span: operation.span, value };
}
