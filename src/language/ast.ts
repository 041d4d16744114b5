import type { Span } from './diagnostic.ts';
import type { Argument, Expression, Name } from './expression.ts';

/** Statements as they were written, with no name resolved. */

export interface ExpectClause {
  readonly span: Span;
  readonly value: Expression;
  readonly tolerance: Expression;
  readonly percent: boolean;
}

export interface PortDeclaration {
  readonly kind: 'pin' | 'input' | 'param';
  readonly name: Name;
  readonly default?: Expression;
}

export type Statement = { readonly span: Span } & (
  | {
      readonly kind: 'assignment';
      readonly name: Name;
      readonly value: Expression;
      readonly output: boolean;
      readonly type?: Name;
    }
  | {
      readonly kind: 'param';
      readonly name: Name;
      readonly value: Expression;
      readonly global: boolean;
      /** After a colon, or from a parameter file's `(global_Iq24)`. */
      readonly type?: Name;
      readonly range?: { readonly span: Span; readonly args: readonly Argument[] };
      readonly tolerance?: { readonly bound: Expression; readonly percent: boolean };
    }
  /** From a parameter file's `LIMIT`. */
  | { readonly kind: 'limit'; readonly name: Name; readonly low: Expression; readonly high: Expression }
  | { readonly kind: 'version'; readonly version: number }
  | { readonly kind: 'include'; readonly path: string }
  | { readonly kind: 'target'; readonly id: Name; readonly args: readonly Argument[] }
  | { readonly kind: 'simulate'; readonly args: readonly Argument[] }
  | { readonly kind: 'probe'; readonly values: readonly Expression[] }
  | { readonly kind: 'measure'; readonly name: Name; readonly value: Expression; readonly expect?: ExpectClause }
  | {
      readonly kind: 'subcircuit';
      readonly name: Name;
      readonly ports: readonly PortDeclaration[];
      readonly body: readonly Statement[];
    }
  | { readonly kind: 'variable'; readonly name: Name; readonly value: Expression; readonly type?: Name }
  | { readonly kind: 'set'; readonly variable: Name; readonly value: Expression }
  | {
      readonly kind: 'states';
      readonly name: Name;
      readonly args: readonly Argument[];
      readonly body: readonly Statement[];
    }
  | {
      readonly kind: 'state';
      readonly name: Name;
      readonly isDefault: boolean;
      readonly args: readonly Argument[];
      readonly body: readonly Statement[];
    }
  /** Has at least one of `after` and `when`. */
  | { readonly kind: 'goto'; readonly target: Name; readonly after?: Expression; readonly when?: Expression }
  | {
      readonly kind: 'handler';
      readonly name: Name;
      readonly interrupts: readonly Name[];
      readonly body: readonly Statement[];
    }
  /** Has a syntax error. Its name is kept, so that uses of it are not reported too. */
  | { readonly kind: 'broken'; readonly name?: Name }
);

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;
