import { CodeError } from '../../language/c/code-error.ts';
import type { Arithmetic } from '../arithmetic/value.ts';
import { isWide, type Type } from '../ir/types.ts';

const QUALIFIERS = ['static', 'const', 'volatile'];

/** Keyed by the words in alphabetical order. `int` has 32 bits on every target, as it has in a desktop simulator. */
const INTEGER_TYPES: Readonly<Record<string, Type>> = {
  bool: 'bool',
  '': 'i32',
  long: 'i32',
  char: 'i16',
  'char unsigned': 'i16',
  short: 'i16',
  unsigned: 'u32',
  'long unsigned': 'u32',
  'short unsigned': 'u16',
  int16_t: 'i16',
  uint16_t: 'u16',
  int32_t: 'i32',
  uint32_t: 'u32',
  int64_t: 'i64',
  uint64_t: 'u64',
};

export function resolveType(words: readonly string[], { real, dialect }: Arithmetic): Type {
  const specifiers = words.filter((word) => !QUALIFIERS.includes(word));
  const name = specifiers.join(' ');
  if (name === 'real' || name === 'float' || name === 'double' || name === 'long double') return real;
  const fraction = Number(/^_iq(\d+)$/.exec(name)?.[1]);
  if (fraction >= 1 && fraction <= 30) return real === 'float' ? real : `iq${fraction}`;

  const key = specifiers.filter((word) => word !== 'int' && word !== 'signed').sort();
  const type = Object.hasOwn(INTEGER_TYPES, key.join(' ')) ? INTEGER_TYPES[key.join(' ')] : undefined;
  if (type && name !== '' && (dialect === 'kernel' || !isWide(type))) return type;
  const hint = 'Use float, bool, int16_t, uint16_t, int32_t, uint32_t, or _iq1 to _iq30.';
  throw new CodeError('c-unknown-type', `\`${words.join(' ')}\` is not a type of the C subset.`, hint);
}
