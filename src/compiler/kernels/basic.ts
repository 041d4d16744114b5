import type { KernelSources } from './source.ts';

function ordering(prefix: string, type: string): KernelSources {
  return {
    [`${prefix}_min`]: ['The lesser.', `${type} f(${type} a, ${type} b) { return b < a ? b : a; }`],
    [`${prefix}_max`]: ['The greater.', `${type} f(${type} a, ${type} b) { return b > a ? b : a; }`],
    [`${prefix}_clamp`]: [
      'Applies the upper limit, then the lower.',
      `${type} f(${type} x, ${type} low, ${type} high) { if (x > high) x = high; return x < low ? low : x; }`,
    ],
  };
}

const wrapping = (operator: string): string => `int32_t f(int32_t a, int32_t b) { return (uint32_t)a ${operator} b; }`;

export const BASIC_KERNELS: KernelSources = {
  ...ordering('f32', 'float'),
  ...ordering('i32', 'int32_t'),
  ...ordering('u32', 'uint32_t'),
  wrap_add: ['a + b, wrapping at 32 bits.', wrapping('+')],
  wrap_sub: ['a - b, wrapping at 32 bits.', wrapping('-')],
  wrap_mul: ['a * b, wrapping at 32 bits.', wrapping('*')],
  wrap_shl: ['a << b, wrapping at 32 bits.', wrapping('<<')],
  i32_abs: ['|a|; the most negative number stays as it is.', 'int32_t f(int32_t a) { return i32_magnitude(a); }'],
  i32_magnitude: ['|a|, which always fits.', 'uint32_t f(int32_t a) { return a < 0 ? 0u - a : a; }'],
  i32_div: [
    'a / b, or 0 when b is 0.',
    'int32_t f(int32_t a, int32_t b) { if (b == -1) return 0u - a; return b == 0 ? 0 : a / b; }',
  ],
  i32_rem: ['a % b, or 0 when b is 0.', 'int32_t f(int32_t a, int32_t b) { return b == 0 || b == -1 ? 0 : a % b; }'],
  u32_div: ['a / b, or 0 when b is 0.', 'uint32_t f(uint32_t a, uint32_t b) { return b == 0 ? 0 : a / b; }'],
  u32_rem: ['a % b, or 0 when b is 0.', 'uint32_t f(uint32_t a, uint32_t b) { return b == 0 ? 0 : a % b; }'],
  f32_to_i32: [
    'Cuts toward zero and saturates; NaN gives 0.',
    `int32_t f(float x) {
      if (x >= 2147483648.0) return 2147483647;
      if (x > -2147483648.0) return (int32_t)x;
      return x < 0 ? -2147483648 : 0;
    }`,
  ],
  f32_to_u32: [
    'Cuts toward zero and saturates; NaN gives 0.',
    `uint32_t f(float x) {
      if (x >= 4294967296.0) return 0xffffffff;
      return x > 0 ? (uint32_t)x : 0;
    }`,
  ],
};
