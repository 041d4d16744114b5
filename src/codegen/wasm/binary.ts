import { isWide, type Type } from '../../compiler/ir/types.ts';

/** The WebAssembly binary format, written directly: loading an assembler would cost more than a short simulation. */

/** Nested, and flattened once at the end, so that building an expression never copies its operands. */
export type Bytes = number | readonly Bytes[];

/** Several times as fast as `Array.flat`, which took an eighth of a large diagram's compilation. */
export function flatten(bytes: Bytes, flat: number[] = []): number[] {
  if (typeof bytes === 'number') flat.push(bytes);
  else for (const part of bytes) flatten(part, flat);
  return flat;
}

export function unsigned(value: number): Bytes {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: bigint): Bytes {
  const low = Number(value & 0x7fn);
  return value >= -64n && value < 64n ? low : [low | 0x80, signed(value >> 7n)];
}

export const vector = (items: readonly Bytes[]): Bytes => [unsigned(items.length), items];
export const sized = (content: Bytes): Bytes => vector(flatten(content));
export const text = (ascii: string): Bytes => vector([...ascii].map((letter) => letter.charCodeAt(0)));

export const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
export const SECTION = { type: 1, import: 2, function: 3, export: 7, dataCount: 12, code: 10, data: 11 } as const;
export const section = (id: number, items: readonly Bytes[]): Bytes => [id, sized(vector(items))];
export const FUNCTION_TYPE = 0x60;
export const EXTERNAL_FUNCTION = 0x00;
/** `env.memory`, of any size. */
export const MEMORY_IMPORT: Bytes = [text('env'), text('memory'), 0x02, 0x00, 0];

export const [I32, I64, F32, F64] = [0x7f, 0x7e, 0x7d, 0x7c];
export const valueType = (type: Type): number => (type === 'float' ? F32 : isWide(type) ? I64 : I32);

export const OP = {
  unreachable: 0x00,
  block: [0x02, 0x40],
  loop: [0x03, 0x40],
  if: [0x04, 0x40],
  ifValue: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  return: 0x0f,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  i32Load: [0x28, 2],
  f32Load: [0x2a, 2],
  i32Store: [0x36, 2],
  f32Store: [0x38, 2],
  i32Eqz: 0x45,
  i32Eq: 0x46,
  i32GeU: 0x4f,
  i32Add: 0x6a,
  i32And: 0x71,
  i32Shl: 0x74,
  f32Neg: 0x8c,
  i32WrapI64: 0xa7,
  i32TruncF32S: [0xfc, 0],
  i32TruncF32U: [0xfc, 1],
  i64ExtendI32S: 0xac,
  i64ExtendI32U: 0xad,
  f32ConvertI32S: 0xb2,
  f32ConvertI32U: 0xb3,
  i32Extend16S: 0xc1,
  select: 0x1b,
  f64Load: [0x2b, 3],
  f64Store: [0x39, 3],
  f64Gt: 0x64,
  f64Sqrt: 0x9f,
  f64Add: 0xa0,
  f64Mul: 0xa2,
  f64Div: 0xa3,
  memoryFill: [0xfc, 11, 0],
  memoryInit: [0xfc, 8, 0, 0],
} as const;

export function push(type: Type, value: number): Bytes {
  if (type === 'float') return [0x43, [...new Uint8Array(Float32Array.of(value).buffer)]];
  return isWide(type) ? [0x42, signed(BigInt.asIntN(64, BigInt(value)))] : [0x41, signed(BigInt(value | 0))];
}

export const pushDouble = (value: number): Bytes => [0x44, [...new Uint8Array(Float64Array.of(value).buffer)]];
