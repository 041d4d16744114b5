import type { CExpression } from '../../language/c/ast.ts';
import { CodeError, located } from '../../language/c/code-error.ts';
import { type Span, warning } from '../../language/diagnostic.ts';
import { convert, convertOnPurpose } from '../arithmetic/convert.ts';
import { applyBuiltin, BUILTINS, builtinNamed } from '../arithmetic/functions.ts';
import { binary, commonType, conditional, unary } from '../arithmetic/operators.ts';
import { fits } from '../arithmetic/quantise.ts';
import { type Arithmetic, asExact, constantValue, exact, isIntegerValue, type Value } from '../arithmetic/value.ts';
import { assign, call, cast, constant, isComparison, not, read, truth } from '../ir/build.ts';
import type { Expression, Variable } from '../ir/nodes.ts';
import type { Type } from '../ir/types.ts';
import { byteOf, narrowed } from './bytes.ts';
import { bindingOf, type Context, lookUp, nested, newLocal } from './context.ts';
import { checkedIndex, lengthOf, readElement, readName } from './places.ts';
import { resolveType } from './type-names.ts';

type Node<Kind> = CExpression & { readonly kind: Kind };

function integerLiteral({ value, unsigned, hex }: Node<'integer'>, { kernel }: Context): Value {
  const candidates: Type[] = unsigned ? ['u32'] : ['i32', hex || !kernel ? 'u32' : 'i64'];
  const type = candidates.find((candidate) => fits(value, candidate));
  if (type) return { ...constant(type, value), hex };
  throw new CodeError('constant-overflow', `${value} does not fit 32 bits.`, 'Write it as a real number.');
}

function snapshot(value: Expression, name: string, context: Context): Variable {
  const variable = newLocal(context, name, value.type);
  context.out.push({ kind: 'declare', variable, value });
  return variable;
}

const indicesOf = ({ indices }: Node<'index'>, context: Context): Value[] =>
  indices.map((index) => lower(index, context));

/** The side effect goes to `context.out`, ahead of the statement that holds it. */
function assignment(node: Node<'assign'>, context: Context, isValueUsed: boolean): Value {
  const { target, operator } = node;
  const isNamed = target.kind === 'name' || target.kind === 'index';
  const binding = isNamed ? lookUp(context, target.name) : undefined;
  if (!isNamed || binding?.kind !== 'variable' || !binding.writable) {
    const message = `${isNamed ? `\`${target.name}\`` : 'This'} cannot be assigned here.`;
    throw new CodeError('c-read-only', message, 'Copy it to a variable, and change that.');
  }
  const { variable } = binding;
  let index = target.kind === 'index' ? checkedIndex(target.name, indicesOf(target, context), context) : undefined;
  // The store may change what the index is computed from.
  if (index && isValueUsed) index = read(snapshot(index, 'index', context));
  const place = index ? read(variable, index) : (readName(target.name, context) as Expression);
  const operand = lower(node.value, context);
  const result = isValueUsed && node.yieldsOld ? read(snapshot(place, `old_${target.name}`, context)) : place;
  const value = operator ? binary(operator, place, operand, context.arithmetic) : operand;
  if (value.kind === 'read' && value.variable === variable && !index) return result;
  const stored = convert(narrowed(value, binding.byte, context.arithmetic), variable.type, context.arithmetic);
  context.out.push(assign(variable, stored, index));
  return result;
}

export const lowerTest = (node: CExpression, context: Context): Expression =>
  convert(lower(node, context), 'bool', context.arithmetic);

function shortCircuit(node: Node<'binary'>, context: Context): Value {
  const left = lowerTest(node.left, context);
  const isOr = node.operator === '||';
  if (left.kind === 'constant' && Boolean(left.value) === isOr && !context.exhaustive) return left;
  const inner = nested(context);
  const right = lowerTest(node.right, inner);
  if (inner.out.length === 0) return binary(node.operator, left, right, context.arithmetic);
  const result = snapshot(left, 'test', context);
  const test = isOr ? not(read(result)) : read(result);
  context.out.push({ kind: 'if', test, ifTrue: [...inner.out, assign(result, right)], ifFalse: [] });
  return read(result);
}

/** The branch that a constant test rules out may name what is absent, and is then of no concern. */
function lowerRuledOut(node: CExpression, context: Context): Value | undefined {
  try {
    return lower(node, nested(context, { arithmetic: { ...context.arithmetic, diagnostics: [] } }));
  } catch (thrown) {
    if (thrown instanceof CodeError && !context.exhaustive) return undefined;
    throw thrown;
  }
}

function choice(node: Node<'conditional'>, context: Context): Value {
  const { arithmetic } = context;
  const test = lowerTest(node.test, context);
  if (test.kind === 'constant') {
    const taken = lower(test.value ? node.ifTrue : node.ifFalse, context);
    // As in C, the other branch still has a say in the type.
    const other = lowerRuledOut(test.value ? node.ifFalse : node.ifTrue, context) ?? taken;
    if (asExact(taken) && asExact(other)) return conditional(truth(true), taken, other, arithmetic);
    return convert(taken, commonType([taken, other], arithmetic), arithmetic);
  }
  const [whenTrue, whenFalse] = [nested(context), nested(context)];
  const [a, b] = [lower(node.ifTrue, whenTrue), lower(node.ifFalse, whenFalse)];
  if (whenTrue.out.length + whenFalse.out.length === 0) return conditional(test, a, b, arithmetic);
  const variable = newLocal(context, 'choice', commonType([a, b], arithmetic));
  whenTrue.out.push(assign(variable, convert(a, variable.type, arithmetic)));
  whenFalse.out.push(assign(variable, convert(b, variable.type, arithmetic)));
  context.out.push({ kind: 'declare', variable }, { kind: 'if', test, ifTrue: whenTrue.out, ifFalse: whenFalse.out });
  return read(variable);
}

/** Whether an enum parameter has the word; nothing if `subject` is no enum. */
export function matchesWord(subject: CExpression, word: CExpression, context: Context): boolean | undefined {
  const binding = bindingOf(subject, context);
  if (binding?.kind !== 'word') return undefined;
  if (word.kind === 'text' && binding.options.includes(word.value)) return binding.word === word.value;
  const hint = `Use one of ${binding.options.map((option) => `"${option}"`).join(', ')}.`;
  throw new CodeError('c-unknown-word', 'The enum has no such word.', hint, word.span);
}

/** `2 / 3` is 0 in C, though not in the circuit around it. */
function warnOfLostFraction(
  { operator, left, right, span }: Node<'binary'>,
  { diagnostics }: Arithmetic,
  locate: (span: Span) => Span,
): void {
  const top = left.kind === 'unary' && left.operator === '-' ? left.operand : left;
  if (operator !== '/' || top.kind !== 'integer' || right.kind !== 'integer') return;
  if (top.value === 0 || top.value >= right.value) return;
  const message = `In C, ${top.value} / ${right.value} is a division of integers, and gives 0.`;
  diagnostics.push(warning('constant-vanishes', locate(span), message, `Write ${top.value}.0 / ${right.value}.`));
}

/** C99 gives a decimal literal that is too large for an `int` 64 bits and a sign. The subset stores it unsigned. */
const isLongLiteral = (node: CExpression): node is Node<'integer'> =>
  node.kind === 'integer' && !node.unsigned && !node.hex && node.value >= 2 ** 31;

/** A comparison is made in 64 bits as in C. Arithmetic on integers cannot be, and says so. */
function withLongLiteral(node: Node<'binary'>, literal: Node<'integer'>, context: Context): Value {
  const { operator } = node;
  const { arithmetic, locate } = context;
  const [left, right] = [lower(node.left, context), lower(node.right, context)];
  if (isIntegerValue(left) && isIntegerValue(right)) {
    if (isComparison(operator)) return binary(operator, cast(left, 'i64'), cast(right, 'i64'), arithmetic);
    const message = `In C, ${literal.value} has 64 bits. Here it is unsigned, and the result wraps at 32 bits.`;
    const hint = `Write ${literal.value}u if that is meant, or ${literal.value}.0 for a real number.`;
    if (locate) arithmetic.diagnostics.push(warning('constant-overflow', locate(literal.span), message, hint));
  }
  return binary(operator, left, right, arithmetic);
}

function operation(node: Node<'binary'>, context: Context): Value {
  const { operator, left, right } = node;
  if (operator === '&&' || operator === '||') return shortCircuit(node, context);
  const matches = operator === '==' || operator === '!=' ? matchesWord(left, right, context) : undefined;
  if (matches !== undefined) return truth(matches === (operator === '=='));
  if (context.locate) warnOfLostFraction(node, context.arithmetic, context.locate);
  const literal = context.kernel ? undefined : [left, right].find(isLongLiteral);
  if (literal) return withLongLiteral(node, literal, context);
  return binary(operator, lower(left, context), lower(right, context), context.arithmetic);
}

function invocation({ name, args }: Node<'call'>, context: Context): Value {
  const { arithmetic } = context;
  if (name === 'length' || name === 'given') {
    const [subject] = args;
    if (subject?.kind !== 'name' || args.length > 1) {
      throw new CodeError('argument-count', `\`${name}\` takes one name.`, `Write \`${name}(x)\`.`);
    }
    if (name === 'length') return constant('i32', lengthOf(subject.name, context));
    return truth(lookUp(context, subject.name).kind !== 'absent');
  }
  const values = args.map((arg) => lower(arg, context));
  const kernel = context.kernel?.find(name);
  if (kernel) {
    const passed = kernel.parameters.map(({ type }, index) => convert(values[index] as Value, type, arithmetic));
    return call(name, kernel.type, ...passed);
  }
  const builtin = builtinNamed(name);
  if (builtin) return applyBuiltin(builtin, values, arithmetic);
  throw new CodeError('c-unknown-name', `There is no function \`${name}\`.`, `Use one of ${BUILTINS.join(', ')}.`);
}

function lowerUnlocated(node: CExpression, context: Context): Value {
  const { arithmetic } = context;
  switch (node.kind) {
    case 'real':
      return exact(node.value);
    case 'integer':
      return integerLiteral(node, context);
    case 'text':
      throw new CodeError(
        'c-not-a-number',
        'Text is no number.',
        'Use a number, or test an enum as `method == "word"`.',
      );
    case 'name':
      return readName(node.name, context);
    case 'index':
      return readElement(node.name, indicesOf(node, context), context);
    case 'call':
      return invocation(node, context);
    case 'cast':
      return convertOnPurpose(
        narrowed(lower(node.operand, context), byteOf(node.type), arithmetic),
        resolveType(node.type, arithmetic),
        arithmetic,
      );
    case 'unary':
      // The literal alone would be unsigned.
      if (node.operator === '-' && isLongLiteral(node.operand)) {
        return integerLiteral({ ...node.operand, value: -node.operand.value }, context);
      }
      return unary(node.operator, lower(node.operand, context), arithmetic);
    case 'binary':
      return operation(node, context);
    case 'conditional':
      return choice(node, context);
    case 'assign':
      return assignment(node, context, true);
  }
}

export function lower(node: CExpression, context: Context): Value {
  return located(node.span, () => lowerUnlocated(node, context));
}

export function lowerEffect(node: CExpression, context: Context): void {
  located(node.span, () => (node.kind === 'assign' ? assignment(node, context, false) : lower(node, context)));
}

export function lowerConstant(node: CExpression, context: Context): Value {
  const inner = nested(context);
  const value = lower(node, inner);
  if (constantValue(value) !== undefined && inner.out.length === 0) return value;
  const hint = 'Use only numbers and parameters here.';
  throw new CodeError('c-constant-needed', 'This must be known before the circuit runs.', hint, node.span);
}
