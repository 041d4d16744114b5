import type { Span } from './diagnostic.ts';

export type UnaryOperator = '-' | '+' | '!' | '~';
export type ComparisonOperator = '<' | '<=' | '>' | '>=' | '==' | '!=';
export type BinaryOperator =
  '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^' | '&&' | '||' | ComparisonOperator;

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface Argument {
  readonly key?: Name;
  readonly value: Expression;
}

/** An expression as it was written, with no name resolved. */
export type Expression = { readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: number; readonly unit?: string; readonly prefix?: string }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'text'; readonly value: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'member'; readonly owner: Expression; readonly member: Name }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  | { readonly kind: 'call'; readonly callee: Name; readonly args: readonly Argument[] }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'conditional';
      readonly test: Expression;
      readonly ifTrue: Expression;
      readonly ifFalse: Expression;
    }
);

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'member':
      return [expression.owner];
    case 'list':
      return expression.items;
    case 'call':
      return expression.args.map(({ value }) => value);
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'conditional':
      return [expression.test, expression.ifTrue, expression.ifFalse];
    default:
      return [];
  }
}

/** Every plain name in an expression, from left to right. */
export function namesIn(expression: Expression): string[] {
  return expression.kind === 'name' ? [expression.name] : operandsOf(expression).flatMap(namesIn);
}
