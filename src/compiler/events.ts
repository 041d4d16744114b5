import type { Span } from '../language/diagnostic.ts';
import type { NumberTypeName, Signal } from './design.ts';

/** The part of a design that decides what runs when: states, handlers and the variables around them. */

/** Where something stands in the design. */
export interface Housed {
  /** The innermost of `Design.subcircuits` that holds it. */
  readonly owner?: string;
  /** The innermost of `Design.regions` that holds it. */
  readonly region?: string;
}

export interface Transition {
  readonly span: Span;
  /** The full name of a state of the same machine. */
  readonly target: string;
  readonly afterSeconds?: number;
  readonly condition?: Signal;
}

export interface State {
  readonly kind: 'state';
  readonly name: string;
  readonly span: Span;
  /** A key of `Design.machines`. */
  readonly machine: string;
  readonly isDefault: boolean;
  /** Its blocks start afresh on each visit. */
  readonly resets: boolean;
  /** In the order in which they are tried. */
  readonly transitions: readonly Transition[];
}

/** A `states` statement: exactly one of its states is active while its own region is. */
export interface Machine extends Housed {
  readonly name: string;
  readonly span: Span;
  readonly rateHz?: number;
  readonly states: readonly State[];
}

export interface Handler {
  readonly kind: 'handler';
  readonly name: string;
  readonly span: Span;
  /** Keys of `Design.instances`. */
  readonly interrupts: readonly string[];
}

/** Statements that run only at certain times. */
export type Region = State | Handler;

export type EventVariable = { readonly name: string; readonly span: Span } & (
  | { readonly kind: 'global'; readonly initial: number; readonly type?: NumberTypeName }
  /** Joined across the states of a machine. */
  | { readonly kind: 'output'; readonly machine: string; readonly type?: NumberTypeName }
  /** The number of the active state, or a flag of one state. */
  | { readonly kind: 'status'; readonly machine: string }
);

/** A `set` statement, or one state's share of a joined output. */
export interface Sink extends Housed {
  readonly name: string;
  readonly span: Span;
  /** A key of `Design.variables`. */
  readonly variable: string;
  readonly value: Signal;
}

export const FIRST_ENTRY = 'first_entry';

/** The `peripheral.model` of the element that ties a device's event to a handler. No chip plans it. */
export const INTERRUPT_MODEL = 'interrupt';
