import { isUnsigned, isWide, type Type } from '../../compiler/ir/types.ts';
import type { BinaryOperator } from '../../language/expression.ts';
import { type Bytes, OP, push } from './binary.ts';

type Opcodes = readonly [i32: number, u32: number, i64: number, u64: number, float?: number];

const BINARY: Readonly<Record<Exclude<BinaryOperator, '&&' | '||'>, Opcodes>> = {
  '==': [0x46, 0x46, 0x51, 0x51, 0x5b],
  '!=': [0x47, 0x47, 0x52, 0x52, 0x5c],
  '<': [0x48, 0x49, 0x53, 0x54, 0x5d],
  '>': [0x4a, 0x4b, 0x55, 0x56, 0x5e],
  '<=': [0x4c, 0x4d, 0x57, 0x58, 0x5f],
  '>=': [0x4e, 0x4f, 0x59, 0x5a, 0x60],
  '+': [0x6a, 0x6a, 0x7c, 0x7c, 0x92],
  '-': [0x6b, 0x6b, 0x7d, 0x7d, 0x93],
  '*': [0x6c, 0x6c, 0x7e, 0x7e, 0x94],
  '/': [0x6d, 0x6e, 0x7f, 0x80, 0x95],
  '%': [0x6f, 0x70, 0x81, 0x82],
  '&': [0x71, 0x71, 0x83, 0x83],
  '|': [0x72, 0x72, 0x84, 0x84],
  '^': [0x73, 0x73, 0x85, 0x85],
  '<<': [0x74, 0x74, 0x86, 0x86],
  '>>': [0x75, 0x76, 0x87, 0x88],
};

export function binaryInstruction(operator: keyof typeof BINARY, type: Type): Bytes {
  const opcode = BINARY[operator][type === 'float' ? 4 : 2 * Number(isWide(type)) + Number(isUnsigned(type))] as number;
  return isWide(type) && (operator === '<<' || operator === '>>') ? [OP.i64ExtendI32U, opcode] : opcode;
}

/** A 16-bit value is held in an i32, already extended. */
export function castInstructions(from: Type, to: Type): Bytes {
  if (to === 'float') return from === 'u32' ? OP.f32ConvertI32U : OP.f32ConvertI32S;
  if (from === 'float') return to === 'u32' ? OP.i32TruncF32U : OP.i32TruncF32S;
  if (isWide(to)) return isWide(from) ? [] : from === 'u32' ? OP.i64ExtendI32U : OP.i64ExtendI32S;
  const narrow = to === 'i16' ? OP.i32Extend16S : to === 'u16' ? [push('i32', 0xffff), OP.i32And] : [];
  return [isWide(from) ? OP.i32WrapI64 : [], narrow];
}

/** Kernels that give exactly what one instruction does. */
export const NATIVE_KERNELS: ReadonlyMap<string, Bytes> = new Map<string, Bytes>([
  ['wrap_add', binaryInstruction('+', 'i32')],
  ['wrap_sub', binaryInstruction('-', 'i32')],
  ['wrap_mul', binaryInstruction('*', 'i32')],
  ['wrap_shl', binaryInstruction('<<', 'i32')],
  ['f32_to_i32', OP.i32TruncF32S],
  ['f32_to_u32', OP.i32TruncF32U],
  ['f32_abs', 0x8b],
  ['f32_sqrt', 0x91],
  ['f32_bits', 0xbc],
  ['f32_from_bits', 0xbe],
]);
