import { CodeError } from '../../language/c/code-error.ts';
import { convert } from '../arithmetic/convert.ts';
import { type Arithmetic, isIntegerValue, type Value } from '../arithmetic/value.ts';
import { cast, constant, operate, read } from '../ir/build.ts';
import type { Expression } from '../ir/nodes.ts';
import { isWithin, rangeOf } from '../ir/range.ts';
import { type Binding, type Context, lookUp } from './context.ts';

/** Reading names and array elements. */

function notANumber(name: string, binding: Binding, { owner }: Arithmetic): CodeError {
  if (binding.kind === 'absent') {
    const message = `With these settings \`${owner}\` needs \`${name}\`.`;
    return new CodeError('missing-argument', message, `Add \`${name}: …\` to its arguments.`);
  }
  if (binding.kind === 'word') {
    const hint = `Compare it with a word, as in \`${name} == "${binding.word}"\`.`;
    return new CodeError('c-not-a-number', `\`${name}\` is an enum.`, hint);
  }
  return new CodeError('c-not-a-number', `\`${name}\` is an array.`, `Pick an element, as in \`${name}[0]\`.`);
}

export function readName(name: string, context: Context): Value {
  const binding = lookUp(context, name);
  if (binding.kind === 'value') return binding.value;
  if (binding.kind === 'variable' && binding.variable.length === undefined) return read(binding.variable);
  throw notANumber(name, binding, context.arithmetic);
}

export function lengthOf(name: string, context: Context): number {
  const binding = lookUp(context, name);
  if ('shape' in binding && binding.shape?.[0] !== undefined) return binding.shape[0];
  if (binding.kind === 'table') return binding.entries.length;
  if (binding.kind === 'variable' && binding.variable.length !== undefined) return binding.variable.length;
  if (binding.kind === 'absent') throw notANumber(name, binding, context.arithmetic);
  throw new CodeError('c-not-an-array', `\`${name}\` is not an array.`, 'Use it without an index.');
}

/** The index, guarded unless it is known to be in bounds. */
function checkedAgainst(name: string, length: number, written: Value, context: Context): Expression {
  // In a formula `k + 1` is a real constant.
  const isWhole =
    context.arithmetic.dialect === 'formula' && written.kind === 'exact' && Number.isInteger(written.value);
  const index = isWhole ? convert(written, 'i32', context.arithmetic) : written;
  if (!isIntegerValue(index)) {
    throw new CodeError('integer-needed', 'An index must be an integer.', 'Cast it, as in `(int32_t)x`.');
  }
  const operand = cast(index, 'i32');
  if (isWithin(rangeOf(operand), [0, length - 1])) return operand;
  const { owner, span } = context.arithmetic;
  const message = `\`${owner}\` uses an index outside \`${name}\`, which has ${length} elements.`;
  const fault = { code: 'index-out-of-bounds', span, message, hint: `Keep the index from 0 to ${length - 1}.` };
  if (operand.kind === 'constant' && !context.exhaustive) throw new CodeError(fault.code, message, fault.hint);
  return { kind: 'guard', type: 'i32', operand, below: length, fault };
}

/** The position of an element among all of the array's. */
export function checkedIndex(name: string, indices: readonly Value[], context: Context): Expression {
  const length = lengthOf(name, context);
  const { shape = [length] } = lookUp(context, name) as Binding & { kind: 'table' | 'variable' };
  if (indices.length !== shape.length) {
    const hint = `Write \`${name}${'[…]'.repeat(shape.length)}\`.`;
    throw new CodeError(
      'c-not-a-number',
      `\`${name}\` is given ${indices.length} indices, and takes ${shape.length}.`,
      hint,
    );
  }
  return indices
    .map((index, at) => checkedAgainst(name, shape[at] as number, index, context))
    .reduce((row, index, at) => operate('+', operate('*', row, constant('i32', shape[at] as number)), index));
}

export function readElement(name: string, indices: readonly Value[], context: Context): Value {
  const position = checkedIndex(name, indices, context);
  const binding = lookUp(context, name) as Binding & { kind: 'table' | 'variable' };
  if (binding.kind === 'variable') return read(binding.variable, position);
  if (position.kind === 'constant') return binding.entries[position.value] as Value;
  // A check runs on made-up lists, and must not stumble over their length.
  if (context.exhaustive && binding.entries[0]) return binding.entries[0];
  return read(binding.variable(), position);
}
