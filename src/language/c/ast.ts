import type { Span } from '../diagnostic.ts';
import type { BinaryOperator, UnaryOperator } from '../expression.ts';

/** The C subset as it was written. Spans count from the start of the piece of code. */

export type CExpression = { readonly span: Span } & (
  | { readonly kind: 'real'; readonly value: number }
  | { readonly kind: 'integer'; readonly value: number; readonly unsigned: boolean; readonly hex: boolean }
  | { readonly kind: 'text'; readonly value: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'index'; readonly name: string; readonly indices: readonly CExpression[] }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly CExpression[] }
  | { readonly kind: 'cast'; readonly type: readonly string[]; readonly operand: CExpression }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: CExpression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: CExpression;
      readonly right: CExpression;
    }
  | {
      readonly kind: 'conditional';
      readonly test: CExpression;
      readonly ifTrue: CExpression;
      readonly ifFalse: CExpression;
    }
  /** `++x` is `x += 1`, and `x++` is the same with `yieldsOld`. */
  | {
      readonly kind: 'assign';
      readonly operator?: BinaryOperator;
      readonly target: CExpression;
      readonly value: CExpression;
      readonly yieldsOld?: boolean;
    }
);

export interface CDeclarator {
  readonly name: string;
  readonly span: Span;
  /** One for each dimension; undefined for empty brackets. */
  readonly lengths: readonly (CExpression | undefined)[];
  /** One item for a scalar. */
  readonly initial?: CItems;
}

export type CItems = readonly (CExpression | CItems)[];

export interface CCase {
  /** Absent for `default`. */
  readonly label?: CExpression;
  readonly body: readonly CStatement[];
}

export type CStatement = { readonly span: Span } & (
  | { readonly kind: 'block'; readonly body: readonly CStatement[] }
  | { readonly kind: 'declaration'; readonly type: readonly string[]; readonly declarators: readonly CDeclarator[] }
  | { readonly kind: 'effects'; readonly effects: readonly CExpression[] }
  | { readonly kind: 'if'; readonly test: CExpression; readonly ifTrue: CStatement; readonly ifFalse?: CStatement }
  | { readonly kind: 'switch'; readonly value: CExpression; readonly cases: readonly CCase[] }
  | {
      readonly kind: 'loop';
      readonly start?: CStatement;
      readonly test?: CExpression;
      readonly testsFirst: boolean;
      readonly step?: CStatement;
      readonly body: CStatement;
    }
  | { readonly kind: 'break' }
  | { readonly kind: 'continue' }
  | { readonly kind: 'return'; readonly value?: CExpression }
);

export interface CRoutine {
  readonly type: readonly string[];
  readonly parameters: readonly { readonly type: readonly string[]; readonly name: string }[];
  readonly body: CStatement;
}
