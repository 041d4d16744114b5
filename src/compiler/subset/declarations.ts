import type { CDeclarator, CExpression, CItems } from '../../language/c/ast.ts';
import { CodeError } from '../../language/c/code-error.ts';
import { MAX_ARRAY_ELEMENTS } from '../../language/limits.ts';
import { convert } from '../arithmetic/convert.ts';
import { constantValue, type Value } from '../arithmetic/value.ts';
import { assign, constant } from '../ir/build.ts';
import type { Constant, Variable } from '../ir/nodes.ts';
import type { Type } from '../ir/types.ts';
import { byteOf, narrowed } from './bytes.ts';
import type { Binding, Context, Shape } from './context.ts';
import { lower, lowerConstant } from './expressions.ts';
import { reserveArray } from './storage.ts';
import { resolveType } from './type-names.ts';

export function lowerLength(node: CExpression, context: Context): number {
  const length = constantValue(lowerConstant(node, context)) as number;
  if (Number.isInteger(length) && length >= 0 && length <= MAX_ARRAY_ELEMENTS) return length;
  if (context.exhaustive) return 1;
  const message = `An array of \`${context.arithmetic.owner}\` would have ${length} elements.`;
  throw new CodeError('array-length', message, `Keep its length whole, and at most ${MAX_ARRAY_ELEMENTS}.`, node.span);
}

/** As stored in a variable of the type. */
function storedConstant(value: Value, type: Type, { arithmetic }: Context): number {
  const source: Value =
    value.kind === 'constant' && value.type === 'float' ? { kind: 'exact', value: value.value } : value;
  return (convert(source, type, arithmetic) as Constant).value;
}

const sizeOf = (shape: Shape): number => shape.reduce((product, length) => product * length, 1);

/** Row by row, with gaps where inner braces leave elements out. `inner` is the shape of one item in braces. */
function flattened(items: CItems, inner: Shape): (CExpression | undefined)[] {
  const flat: (CExpression | undefined)[] = [];
  for (const item of items) {
    const size = 'kind' in item ? 1 : sizeOf(inner);
    const values = 'kind' in item ? [item] : flattened(item, inner.slice(1));
    if (values.length > size || flat.length % size !== 0 || flat.length + size > MAX_ARRAY_ELEMENTS) {
      throw new CodeError(
        'array-length',
        'The braces do not match the rows.',
        'Give each row one list, no longer than the row.',
      );
    }
    for (let index = 0; index < size; index++) flat.push(values[index]);
  }
  return flat;
}

function layOut({ lengths, initial, name }: CDeclarator, context: Context): [Shape, (CExpression | undefined)[]] {
  const [rows, ...inner] = lengths.map((length) => length && lowerLength(length, context));
  if (inner.every((length) => length !== undefined)) {
    const items = flattened(initial ?? [], inner);
    if (lengths.length === 0) return [[], items];
    const shape = [rows ?? (initial ? Math.ceil(items.length / sizeOf(inner)) : Number.NaN), ...inner];
    if (sizeOf(shape) >= items.length && sizeOf(shape) <= MAX_ARRAY_ELEMENTS) return [shape, items];
  }
  const hint = `Give it a length that holds all its initial values, and at most ${MAX_ARRAY_ELEMENTS} elements.`;
  throw new CodeError('array-length', `\`${name}\` has no length, or the wrong one.`, hint);
}

function bind(words: readonly string[], declarator: CDeclarator, context: Context): Binding {
  const { arithmetic, out } = context;
  const [type, byte] = [resolveType(words, arithmetic), byteOf(words)];
  const [shape, items] = layOut(declarator, context);
  const length = shape.length > 0 ? sizeOf(shape) : undefined;
  if (length !== undefined) reserveArray(length, arithmetic);
  const storage = { name: context.prefix + declarator.name, type, length };
  const writable = !words.includes('const');
  const valuesBy = (evaluate: typeof lower): Value[] =>
    items.map((item) => (item ? narrowed(evaluate(item, context), byte, arithmetic) : constant(type, 0)));
  if (writable && words.includes('static')) {
    const initial = valuesBy(lowerConstant).map((value) => storedConstant(value, type, context));
    return { kind: 'variable', variable: { ...storage, role: 'state', initial }, writable, shape, byte };
  }

  const values = valuesBy(lower).map((value) => convert(value, type, arithmetic));
  if (!writable && values.every((value) => value.kind === 'constant')) {
    if (length === undefined)
      return { kind: 'value', value: { ...(values[0] ?? constant(type, 0)), name: storage.name } };
    const entries = Array.from({ length }, (_, index) => values[index] ?? constant(type, 0));
    const table: Variable = { ...storage, role: 'table', initial: values.map(({ value }) => value) };
    return { kind: 'table', entries, variable: () => table, shape };
  }
  const variable: Variable = { ...storage, role: 'local' };
  out.push({ kind: 'declare', variable, value: length === undefined ? values[0] : undefined });
  if (length !== undefined) out.push(...values.map((value, index) => assign(variable, value, constant('i32', index))));
  return { kind: 'variable', variable, writable, shape, byte };
}

export function lowerDeclarator(words: readonly string[], declarator: CDeclarator, context: Context): void {
  const { name } = declarator;
  if (context.scope.names.has(name)) {
    throw new CodeError('c-duplicate-name', `\`${name}\` is declared twice.`, 'Rename one of them.');
  }
  context.scope.names.set(name, bind(words, declarator, context));
}
