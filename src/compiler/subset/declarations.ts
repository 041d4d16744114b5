import type { CDeclarator, CExpression } from '../../language/c/ast.ts';
import { CodeError } from '../../language/c/code-error.ts';
import { convert } from '../arithmetic/convert.ts';
import { constantValue, type Value } from '../arithmetic/value.ts';
import { assign, constant } from '../ir/build.ts';
import type { Constant, Variable } from '../ir/nodes.ts';
import type { Type } from '../ir/types.ts';
import type { Binding, Context } from './context.ts';
import { lower, lowerConstant } from './expressions.ts';
import { resolveType } from './type-names.ts';

/** Far more than a controller's memory, and small enough to stop a typing slip. */
const LONGEST_ARRAY = 2 ** 20;

export function lowerLength(node: CExpression, context: Context): number {
  const length = constantValue(lowerConstant(node, context)) as number;
  if (Number.isInteger(length) && length >= 0 && length <= LONGEST_ARRAY) return length;
  if (context.exhaustive) return 1;
  const message = `An array of \`${context.arithmetic.owner}\` would have ${length} elements.`;
  throw new CodeError('array-length', message, `Keep its length whole, and at most ${LONGEST_ARRAY}.`, node.span);
}

/** As stored in a variable of the type. */
export function storedConstant(value: Value, type: Type, { arithmetic }: Context): number {
  const source: Value =
    value.kind === 'constant' && value.type === 'float' ? { kind: 'exact', value: value.value } : value;
  return (convert(source, type, arithmetic) as Constant).value;
}

function declaredLength({ isArray, length, initial, name }: CDeclarator, context: Context): number | undefined {
  if (!isArray) return undefined;
  const count = length ? lowerLength(length, context) : initial?.length;
  if (count !== undefined && count >= (initial?.length ?? 0)) return count;
  const hint = 'Give it a length that holds all its initial values.';
  throw new CodeError('array-length', `\`${name}\` has no length, or too short a one.`, hint);
}

function bind(words: readonly string[], declarator: CDeclarator, context: Context): Binding {
  const { arithmetic, out } = context;
  const type = resolveType(words, arithmetic);
  const length = declaredLength(declarator, context);
  const shape = { name: context.prefix + declarator.name, type, length };
  const writable = !words.includes('const');
  const items = declarator.initial ?? [];
  if (writable && words.includes('static')) {
    const initial = items.map((item) => storedConstant(lowerConstant(item, context), type, context));
    return { kind: 'variable', variable: { ...shape, role: 'state', initial }, writable };
  }

  const values = items.map((item) => convert(lower(item, context), type, arithmetic));
  if (!writable && values.every((value) => value.kind === 'constant')) {
    if (length === undefined)
      return { kind: 'value', value: { ...(values[0] ?? constant(type, 0)), name: shape.name } };
    const entries = Array.from({ length }, (_, index) => values[index] ?? constant(type, 0));
    const table: Variable = { ...shape, role: 'table', initial: values.map(({ value }) => value) };
    return { kind: 'table', entries, variable: () => table };
  }
  const variable: Variable = { ...shape, role: 'local' };
  out.push({ kind: 'declare', variable, value: length === undefined ? values[0] : undefined });
  if (length !== undefined) out.push(...values.map((value, index) => assign(variable, value, constant('i32', index))));
  return { kind: 'variable', variable, writable };
}

export function lowerDeclarator(words: readonly string[], declarator: CDeclarator, context: Context): void {
  const { name } = declarator;
  if (context.scope.names.has(name)) {
    throw new CodeError('c-duplicate-name', `\`${name}\` is declared twice.`, 'Rename one of them.');
  }
  context.scope.names.set(name, bind(words, declarator, context));
}
