import type { ElementSchema } from '../../elements/schema.ts';
import type { StatementOf } from '../../language/ast.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Argument, Expression, Name } from '../../language/expression.ts';
import type { Housed } from '../events.ts';
import { outputNamesIn } from './holders.ts';
import type { Value } from './value.ts';

/** What a call places. */
export type Template =
  | { readonly kind: 'element'; readonly schema: ElementSchema }
  | { readonly kind: 'subcircuit'; readonly statement: StatementOf<'subcircuit'>; readonly home: Scope };

/** One use of an element or subcircuit, before its arguments are read. */
export interface Placement {
  readonly name: string;
  readonly span: Span;
  readonly calleeSpan: Span;
  readonly template: Template;
  readonly args: readonly Argument[];
  /** Where the arguments are written. */
  readonly scope: Scope;
  /** The body of a subcircuit or composite element. */
  readonly inner?: Scope;
}

/** A `states`, a state or a handler. */
export interface Holder {
  readonly kind: 'holder';
  readonly name: string;
  readonly statement: StatementOf<'states' | 'state' | 'handler'>;
  readonly inner: Scope;
}

export type Definition =
  | Holder
  | { readonly kind: 'variable'; readonly statement: StatementOf<'variable'> }
  | { readonly kind: 'param'; readonly statement: StatementOf<'param'> }
  | { readonly kind: 'signal'; readonly span: Span; readonly value: Expression; readonly type?: Name }
  | { readonly kind: 'placement'; readonly placement: Placement }
  | { readonly kind: 'broken' };

/** The circuit's top level, one instance of a subcircuit or composite element, or the body of a holder. */
export interface Scope extends Housed {
  /** Empty, or `Owner.`. */
  readonly prefix: string;
  /** Where a subcircuit was defined. Its params and subcircuits are visible here; its signals and nets are not. */
  readonly parent?: Scope;
  /** The templates being expanded, outermost first. */
  readonly ancestry: readonly Template[];
  /** Inside a composite element: the user's statement, which stands in for every span. */
  readonly anchor?: Span;
  /** Present for a holder's body, which sees the signals and nets of its parent too. */
  readonly holder?: Holder['statement']['kind'];
  readonly isInHandler?: boolean;
  readonly sets: StatementOf<'set'>[];
  readonly definitions: Map<string, Definition>;
  /** Undefined for one that could not be read. */
  readonly subcircuits: Map<string, StatementOf<'subcircuit'> | undefined>;
  /** Arguments, and params once evaluated; undefined after a failure. They hide definitions of the same name. */
  readonly values: Map<string, Value | undefined>;
  /** Pin to the net outside. */
  readonly pins: Map<string, string>;
}

export function createScope(place: Omit<Scope, 'sets' | 'definitions' | 'subcircuits' | 'values' | 'pins'>): Scope {
  return { ...place, sets: [], definitions: new Map(), subcircuits: new Map(), values: new Map(), pins: new Map() };
}

export function housing({ owner, region }: Scope): Housed {
  return { ...(owner !== undefined && { owner }), ...(region !== undefined && { region }) };
}

/** The top level or subcircuit whose signals and nets the scope shares. */
export const circuitOf = (scope: Scope): Scope => (scope.holder && scope.parent ? circuitOf(scope.parent) : scope);

/** The span to show the user for something written in a scope. */
export const spanIn = (scope: Scope, written: { readonly span: Span }): Span => scope.anchor ?? written.span;

/** The scope and those around it, innermost first. */
export function outwards(scope: Scope): Scope[] {
  return scope.parent ? [scope, ...outwards(scope.parent)] : [scope];
}

export function scopeOf(scope: Scope, name: string): Scope | undefined {
  if (scope.values.has(name) || scope.definitions.has(name)) return scope;
  return scope.parent && scopeOf(scope.parent, name);
}

export function titleOf(template: Template): string {
  return template.kind === 'element' ? template.schema.id : template.statement.name.text;
}

export function outputsOf(template: Template): string[] {
  if (template.kind === 'subcircuit') return outputNamesIn(template.statement.body);
  return template.schema.ports.filter((port) => port.kind === 'output').map((port) => port.name);
}
