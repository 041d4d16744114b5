import type { NumberTypeName } from '../design.ts';

/** The 64-bit types are for products and kernels: no variable outside a kernel has one. */
export type IntegerType = 'bool' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
export type MachineType = 'float' | IntegerType;
/** An i32 that stands for itself times 2^-N. */
export type IqType = `iq${number}`;
export type Type = MachineType | IqType;

export type Interval = readonly [low: number, high: number];

const LIMITS: Readonly<Record<MachineType, Interval>> = {
  float: [-3.4028234663852886e38, 3.4028234663852886e38],
  bool: [0, 1],
  i16: [-(2 ** 15), 2 ** 15 - 1],
  u16: [0, 2 ** 16 - 1],
  i32: [-(2 ** 31), 2 ** 31 - 1],
  u32: [0, 2 ** 32 - 1],
  i64: [-(2 ** 63), 2 ** 63],
  u64: [0, 2 ** 64],
};

export const isIq = (type: Type): type is IqType => type.startsWith('iq');
export const isInteger = (type: Type): type is IntegerType => type !== 'float' && !isIq(type);
export const isUnsigned = (type: Type): boolean => type.startsWith('u');
export const isWide = (type: Type): boolean => type === 'i64' || type === 'u64';
export const machineType = (type: Type): MachineType => (isIq(type) ? 'i32' : type);
export const fractionBits = (type: Type): number => (isIq(type) ? Number(type.slice(2)) : 0);
export const widthBits = (type: Type): number => (isWide(type) ? 64 : type === 'i16' || type === 'u16' ? 16 : 32);

/** Of the stored value. */
export const limitsOf = (type: Type): Interval => LIMITS[machineType(type)];
export const typeNamed = (name: NumberTypeName): Type => (name === 'int' ? 'i32' : name);

/** As diagnostics and comments spell it. */
export function describeType(type: Type): string {
  if (isIq(type)) return type.toUpperCase();
  if (type === 'float' || type === 'bool') return type;
  return `${isUnsigned(type) ? 'uint' : 'int'}${widthBits(type)}`;
}
