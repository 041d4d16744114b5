import { cast, isComparison, operate } from './build.ts';
import type { Assignment, Expression, RuntimeCall, Statement, Variable } from './nodes.ts';

export type Replacements = ReadonlyMap<Variable, Expression>;

function substituteInCall(call: RuntimeCall, values: Replacements): RuntimeCall {
  return { ...call, args: call.args.map((arg) => (typeof arg === 'string' ? arg : substitute(arg, values))) };
}

function substitute(node: Expression, values: Replacements): Expression {
  const inner = (operand: Expression): Expression => substitute(operand, values);
  switch (node.kind) {
    case 'constant':
      return node;
    case 'read':
      return node.index ? { ...node, index: inner(node.index) } : (values.get(node.variable) ?? node);
    case 'binary': {
      const [left, right] = [inner(node.left), inner(node.right)];
      return isComparison(node.operator) ? operate(node.operator, left, right) : { ...node, left, right };
    }
    case 'select':
      return { ...node, test: inner(node.test), ifTrue: inner(node.ifTrue), ifFalse: inner(node.ifFalse) };
    case 'call':
      return { ...node, args: node.args.map(inner) };
    case 'cast':
      return cast(inner(node.operand), node.type);
    case 'hardware':
      return { ...node, call: substituteInCall(node.call, values), simulated: inner(node.simulated) };
    default:
      return { ...node, operand: inner(node.operand) };
  }
}

/**
 * Copies statements in order, putting `values` in place of variables. `keep` sees each copy once the statements inside
 * it are done, and may add to `values`.
 */
export function rewrite(
  body: readonly Statement[],
  keep: (copy: Statement) => boolean,
  values: Replacements = new Map(),
): Statement[] {
  const inner = (statements: readonly Statement[]): Statement[] => rewrite(statements, keep, values);
  const value = (expression: Expression): Expression => (values.size > 0 ? substitute(expression, values) : expression);
  const copy = (node: Statement): Statement => {
    switch (node.kind) {
      case 'declare':
        return { ...node, value: node.value && value(node.value) };
      case 'assign':
        return { ...node, index: node.index && value(node.index), value: value(node.value) };
      case 'if':
        return { ...node, test: value(node.test), ifTrue: inner(node.ifTrue), ifFalse: inner(node.ifFalse) };
      case 'switch':
        return { ...node, value: value(node.value), cases: node.cases.map((c) => ({ ...c, body: inner(c.body) })) };
      case 'loop':
        return {
          ...node,
          counter: node.counter && { ...node.counter, value: value(node.counter.value) },
          test: node.test && value(node.test),
          body: inner(node.body),
          step: inner(node.step) as Assignment[],
        };
      case 'group':
        return { ...node, body: inner(node.body) };
      case 'hardware':
        return { ...node, call: substituteInCall(node.call, values), simulated: inner(node.simulated) };
      default:
        return node;
    }
  };
  return body.flatMap((statement) => [copy(statement)].filter(keep));
}
