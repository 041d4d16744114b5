import type { Span } from '../../language/diagnostic.ts';
import type { BinaryOperator } from '../../language/expression.ts';
import type { ControlFault } from '../boundary.ts';
import type { Interval, Type } from './types.ts';

/**
 * The IR. Expressions have no side effects, every conversion is explicit, and every operation means the same in C and
 * in WebAssembly: whatever C leaves undefined has become a kernel call before it gets here.
 */

export type Role =
  /** Live for one run. A temporary's value holds for the rest of the run, so it may be written in place of its uses. */
  | 'local'
  | 'temporary'
  /** Kept between runs. */
  | 'state'
  | 'table'
  | 'tunable'
  /** Any task may set it, and so may the user's own code. */
  | 'global'
  /** Carries a value from one task to another. */
  | 'shared'
  /** Written from outside before a run; read from outside after it. */
  | 'input'
  | 'output'
  /** Stands in for a peripheral's register in simulation. */
  | 'register';

/** Names for the numbers from 0, which the C declares as an `enum`. Its values have the type u16. */
export interface Enumeration {
  readonly name: string;
  readonly members: readonly string[];
}

/** Compared by identity. */
export interface Variable {
  /** What the user would call it. The C printer makes it legal and unique. */
  readonly name: string;
  readonly type: Type;
  role: Role;
  /** Present for an array. */
  readonly length?: number;
  /** Stored values; zero where missing. */
  readonly initial?: readonly number[];
  /** Known to hold wherever the variable is read, as for a loop's counter. */
  range?: Interval;
  readonly enumeration?: Enumeration;
}

export interface Constant {
  readonly kind: 'constant';
  readonly type: Type;
  /** As stored: the raw integer for IQ. */
  readonly value: number;
  /** The rest is for the reader of the C. */
  readonly name?: string;
  readonly formula?: string;
  readonly hex?: boolean;
  readonly enumeration?: Enumeration;
}

/** Where the simulation notes the extremes of some values, and when they first left 32 bits. The C has none. */
export interface Gauge {
  readonly name: string;
  readonly owner: string;
  readonly span: Span;
  readonly type: Type;
  readonly isBlock: boolean;
  readonly isInside: boolean;
}

/** A call into a target's runtime. A string is an identifier of that runtime. */
export interface RuntimeCall {
  readonly name: string;
  readonly args: readonly (Expression | string)[];
}

export type Expression =
  | Constant
  | ({ readonly type: Type } & (
      | { readonly kind: 'read'; readonly variable: Variable; readonly index?: Expression }
      | { readonly kind: 'unary'; readonly operator: '-' | '!' | '~'; readonly operand: Expression }
      /** The operands share a machine type, but a shift's count is an i32. Signed results never overflow. */
      | {
          readonly kind: 'binary';
          readonly operator: BinaryOperator;
          readonly left: Expression;
          readonly right: Expression;
        }
      | {
          readonly kind: 'select';
          readonly test: Expression;
          readonly ifTrue: Expression;
          readonly ifFalse: Expression;
        }
      /** Between machine types, without scaling. Integers wrap; a float is known to fit. */
      | { readonly kind: 'cast'; readonly operand: Expression }
      | { readonly kind: 'call'; readonly kernel: string; readonly args: readonly Expression[]; gauge?: Gauge }
      /** The operand. Simulation traps unless it is an index `below` the bound or, without a bound, is not zero. */
      | { readonly kind: 'guard'; readonly operand: Expression; readonly below?: number; readonly fault: ControlFault }
      | { readonly kind: 'hardware'; readonly call: RuntimeCall; readonly simulated: Expression }
    ));

export interface Assignment {
  readonly kind: 'assign';
  readonly variable: Variable;
  readonly index?: Expression;
  readonly value: Expression;
}

export interface Case {
  /** Absent for the default. */
  readonly label?: Constant;
  /** Falls through. No other case sees what it declares. */
  readonly body: readonly Statement[];
}

export interface Loop {
  readonly kind: 'loop';
  /** Declares a counter that only this loop sees. */
  readonly counter?: { readonly variable: Variable; readonly value: Expression };
  readonly test?: Expression;
  readonly testsFirst: boolean;
  readonly step: readonly Assignment[];
  readonly body: readonly Statement[];
  /** What simulation reports if the loop does not end. A kernel's loops have none. */
  readonly fault?: ControlFault;
}

/** `origin` is the text that it was made for, where that is known. */
export type Statement = { readonly origin?: Span } /** Without a value the variable starts at zero. */ & (
  | { readonly kind: 'declare'; readonly variable: Variable; readonly value?: Expression }
  | Assignment
  | {
      readonly kind: 'if';
      readonly test: Expression;
      readonly ifTrue: readonly Statement[];
      readonly ifFalse: readonly Statement[];
    }
  | { readonly kind: 'switch'; readonly value: Expression; readonly cases: readonly Case[] }
  | Loop
  | { readonly kind: 'break' }
  | { readonly kind: 'continue' }
  | { readonly kind: 'return'; readonly value: Expression }
  /** Goes with its variable, and does not keep it alive. */
  | { readonly kind: 'watch'; readonly variable: Variable; readonly gauge: Gauge }
  /** One block's statements under a heading. It opens no scope. */
  | { readonly kind: 'group'; readonly title: string; readonly body: readonly Statement[] }
  | { readonly kind: 'hardware'; readonly call: RuntimeCall; readonly simulated: readonly Statement[] }
);

export interface Kernel {
  readonly name: string;
  readonly summary: string;
  readonly type: Type;
  readonly parameters: readonly Variable[];
  /** Absent for the two that reinterpret a float's bits, which each printer spells in its own way. */
  readonly body?: readonly Statement[];
}

export const isLocal = ({ role }: Variable): boolean => role === 'local' || role === 'temporary';
