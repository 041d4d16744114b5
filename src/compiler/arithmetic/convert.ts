import { call, cast, constant, operate, select } from '../ir/build.ts';
import type { Expression } from '../ir/nodes.ts';
import { fractionBits, isInteger, isIq, type Type } from '../ir/types.ts';
import { wrapping } from './integers.ts';
import { fits, quantise } from './quantise.ts';
import { type Arithmetic, constantValue, exact, type Value } from './value.ts';

function isNotZero(value: Expression): Expression {
  if (value.kind === 'cast' && value.operand.type === 'bool') return value.operand;
  return operate('!=', value, constant(value.type, 0));
}

function fromFloat(value: Expression, type: Type, { dialect }: Arithmetic): Expression {
  if (dialect === 'kernel') return cast(value, type);
  if (type === 'u32') return call('f32_to_u32', type, value);
  if (!isIq(type)) return cast(call('f32_to_i32', 'i32', value), type);
  return call('f32_to_i32', type, operate('*', value, constant('float', 2 ** fractionBits(type))));
}

function fromIq(value: Expression, type: Type): Expression {
  const bits = fractionBits(value.type);
  if (type === 'float') return operate('/', cast(value, type), constant(type, 2 ** bits));
  const raw = cast(value, 'i32');
  if (!isIq(type)) return cast(operate('/', raw, constant('i32', 2 ** bits)), type);
  const gained = fractionBits(type) - bits;
  return cast(wrapping(gained > 0 ? '<<' : '>>', raw, constant('i32', Math.abs(gained))), type);
}

/**
 * Keeps the number, as far as the type allows. To an integer, reals cut toward zero. A float saturates at 32 bits;
 * everything else wraps, and IQ formats drop their low bits.
 */
export function convert(value: Value, type: Type, arithmetic: Arithmetic): Expression {
  if (value.kind === 'exact') return quantise(value, type, arithmetic);
  if (value.type === type) return value;
  if (type === 'bool') return isNotZero(value);
  if (value.kind === 'constant' && !isInteger(type)) {
    const source = { ...exact(constantValue(value) as number), name: value.name, formula: value.formula };
    // From one IQ format to another is a shift, but a constant that would wrap is reported.
    if (!isIq(value.type) || !fits(source.value, type)) return quantise(source, type, arithmetic);
  }
  if (value.type === 'float') return fromFloat(value, type, arithmetic);
  if (isIq(value.type)) return fromIq(value, type);
  if (!isIq(type)) return cast(value, type);
  if (value.type === 'bool') return select(value, constant(type, 2 ** fractionBits(type)), constant(type, 0));
  return cast(wrapping('<<', cast(value, 'i32'), constant('i32', fractionBits(type))), type);
}

/** A cast in the source: dropping a constant's fraction is then meant, and is not reported. */
export function convertOnPurpose(value: Value, type: Type, arithmetic: Arithmetic): Expression {
  const known = constantValue(value);
  if (known === undefined || !isInteger(type) || type === 'bool' || (value.kind !== 'exact' && isInteger(value.type))) {
    return convert(value, type, arithmetic);
  }
  return quantise({ ...(value.kind === 'exact' ? value : exact(known)), value: Math.trunc(known) }, type, arithmetic);
}

/** Gives a constant that has no type yet the type `real`. */
export function typed(value: Value, arithmetic: Arithmetic): Expression {
  return value.kind === 'exact' ? quantise(value, arithmetic.real, arithmetic) : value;
}
