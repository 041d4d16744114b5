import type { CExpression } from '../../language/c/ast.ts';
import { CodeError } from '../../language/c/code-error.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Arithmetic, Value } from '../arithmetic/value.ts';
import type { Kernel, Statement, Variable } from '../ir/nodes.ts';
import type { Type } from '../ir/types.ts';
import type { Byte } from './bytes.ts';

/** The length of each dimension of an array, which is stored row by row. Absent means one dimension. */
export type Shape = readonly number[];

/** What a name in C code stands for. */
export type Binding =
  | { readonly kind: 'value'; readonly value: Value }
  | {
      readonly kind: 'variable';
      readonly variable: Variable;
      readonly writable: boolean;
      readonly shape?: Shape;
      readonly byte?: Byte;
    }
  /** A constant index picks an entry at compile time; any other needs the `variable`. */
  | {
      readonly kind: 'table';
      readonly entries: readonly Value[];
      readonly variable: () => Variable;
      readonly shape?: Shape;
    }
  /** An enum parameter. */
  | { readonly kind: 'word'; readonly word: string; readonly options: readonly string[] }
  /** An optional input or parameter that was left out. */
  | { readonly kind: 'absent' };

export interface Scope {
  readonly names: Map<string, Binding>;
  readonly outer: (name: string) => Binding | undefined;
}

export interface Context {
  readonly arithmetic: Arithmetic;
  readonly scope: Scope;
  /** Where statements go, the side effects of expressions among them. */
  readonly out: Statement[];
  /** Goes before the names of declared variables. */
  readonly prefix: string;
  /** For checking a schema: lowers the branches that parameters rule out, too. */
  readonly exhaustive?: boolean;
  /** For the user's own code: where a piece of it stands in the circuit. */
  readonly locate?: (span: Span) => Span;
  /** How many times the loops around this code have been unrolled, multiplied together. */
  readonly copies?: number;
  readonly canBreak?: boolean;
  readonly canContinue?: boolean;
  /** Only a kernel returns a value and calls kernels by name. */
  readonly kernel?: { readonly type: Type; readonly find: (name: string) => Kernel | undefined };
}

export const find = ({ names, outer }: Scope, name: string): Binding | undefined => names.get(name) ?? outer(name);

export function lookUp({ scope }: Context, name: string): Binding {
  const binding = find(scope, name);
  if (binding) return binding;
  throw new CodeError('c-unknown-name', `\`${name}\` is not declared.`, 'Declare it before this line.');
}

export function bindingOf(node: CExpression, context: Context): Binding | undefined {
  return node.kind === 'name' ? lookUp(context, node.name) : undefined;
}

/** A context with a scope and a list of statements of its own. */
export function nested(context: Context, changes: Partial<Context> = {}): Context {
  const scope: Scope = { names: new Map(), outer: (name) => find(context.scope, name) };
  return { ...context, scope, out: [], ...changes };
}

export function newLocal({ prefix }: Context, name: string, type: Type): Variable {
  return { name: prefix + name, type, role: 'local' };
}
