import type { KernelSources } from './source.ts';

const NAN = 'f32_from_bits(0x7fc00000)';
const INFINITY = 'f32_from_bits(0x7f800000)';
const LARGEST = '3.4028234e38';
/** Every float from here on is whole. */
const WHOLE = '8388608.0';
/** ln 2 in two parts; the first has so few bits that multiples of it are exact. */
const [LN2_HIGH, LN2_LOW] = [355 / 512, Math.LN2 - 355 / 512];

/** Rounding, roots, exponentials and logarithms in float32. The polynomials are Taylor series. */
export const FLOAT_KERNELS: KernelSources = {
  f32_abs: ['|x|', 'float f(float x) { return f32_from_bits(f32_bits(x) & 0x7fffffff); }'],
  f32_sign: ['-1, 0 or 1.', 'float f(float x) { if (x > 0) return 1; return x < 0 ? -1 : x; }'],
  f32_trunc: ['Rounds toward zero.', `float f(float x) { return abs(x) < ${WHOLE} ? (float)(int32_t)x : x; }`],
  f32_floor: ['Rounds down.', 'float f(float x) { float whole = trunc(x); return whole > x ? whole - 1 : whole; }'],
  f32_ceil: ['Rounds up.', 'float f(float x) { float whole = trunc(x); return whole < x ? whole + 1 : whole; }'],
  f32_round: [
    'Rounds to nearest, and halves away from zero.',
    'float f(float x) { float whole = trunc(x); return abs(x - whole) >= 0.5 ? whole + sign(x) : whole; }',
  ],
  f32_fmod: [
    'The exact remainder, by long division.',
    `float f(float x, float y) {
      float rest = abs(x), divisor = abs(y), multiple = divisor;
      if (!(divisor > 0 && rest <= ${LARGEST})) return ${NAN};
      if (rest < divisor) return x;
      while (multiple <= rest - multiple) multiple *= 2;
      for (;;) {
        if (rest >= multiple) rest -= multiple;
        if (multiple == divisor) return x < 0 ? -rest : rest;
        multiple *= 0.5;
      }
    }`,
  ],
  f32_sqrt: [
    "Correctly rounded: Newton's method comes close, and the integer remainder settles the last bit.",
    `float f(float x) {
      if (!(x > 0 && x <= ${LARGEST})) return x < 0 ? ${NAN} : x;
      bool tiny = x < 1e-30;
      uint32_t bits = f32_bits(tiny ? x * 16777216.0 : x);
      uint32_t odd = ~bits >> 23 & 1;
      uint32_t digits = (bits & 0x7fffff | 0x800000) << odd;
      float reduced = digits * (1.0 / 8388608);
      float inverse = 1.1 - 0.16 * reduced;
      for (int k = 0; k < 5; k++) inverse *= 1.5 - 0.5 * reduced * inverse * inverse;
      int32_t root = reduced * inverse * 8388608.0;
      int32_t rest = (digits << 23) - (uint32_t)root * root;
      for (; rest > root; root++) rest -= 2 * root + 1;
      for (; rest <= -root; root--) rest += 2 * root - 1;
      uint32_t exponent = ((bits >> 23) + 125 >> 1) - (tiny ? 12 : 0);
      return f32_from_bits((exponent << 23) + root);
    }`,
  ],
  f32_hypot: [
    'sqrt(x^2 + y^2), scaled so that the squares cannot overflow.',
    `float f(float x, float y) {
      float larger = max(abs(x), abs(y)), scale = 1;
      if (larger > 1e18) scale = ${2 ** -70};
      if (larger < 1e-18) scale = ${2 ** 90};
      x *= scale;
      y *= scale;
      return sqrt(x * x + y * y) / scale;
    }`,
  ],
  f32_power_of_two: [
    '2^n, for n from -126 to 127.',
    'float f(int32_t n) { return f32_from_bits((uint32_t)(n + 127) << 23); }',
  ],
  f32_exp: [
    'e^x = 2^n e^r, with |r| at most (ln 2) / 2.',
    `float f(float x) {
      if (!(abs(x) < 104)) return x < 0 ? 0 : x * ${LARGEST};
      int32_t n = x * ${Math.LOG2E} + (x < 0 ? -0.5 : 0.5);
      float r = x - n * ${LN2_HIGH} - n * (${LN2_LOW});
      float tail = 1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040)));
      float series = 1 + (r + r * r * (0.5 + r * (1.0 / 6 + r * tail)));
      return series * f32_power_of_two(n / 2) * f32_power_of_two(n - n / 2);
    }`,
  ],
  f32_log_scaled: [
    'For x = 2^n m with m near 1: n (high + low) + scale ln m.',
    `float f(float x, float high, float low, float scale) {
      if (x == 0) return -${INFINITY};
      if (!(x > 0 && x <= ${LARGEST})) return x < 0 ? ${NAN} : x;
      bool tiny = x < 1e-30;
      uint32_t bits = f32_bits(tiny ? x * 16777216.0 : x);
      int32_t n = (int32_t)(bits >> 23) - (tiny ? 151 : 127);
      float m = f32_from_bits(bits & 0x7fffff | 0x3f800000);
      if (m > ${Math.SQRT2}) { m *= 0.5; n++; }
      float s = (m - 1) / (m + 1), z = s * s;
      float tail = z * (2.0 / 3 + z * (2.0 / 5 + z * (2.0 / 7 + z * (2.0 / 9))));
      return n * high + (n * low + scale * (m - 1 - s * (m - 1 - tail)));
    }`,
  ],
  f32_log: ['The natural logarithm.', `float f(float x) { return f32_log_scaled(x, ${LN2_HIGH}, ${LN2_LOW}, 1); }`],
  f32_log2: ['The logarithm to base 2.', `float f(float x) { return f32_log_scaled(x, 1, 0, ${Math.LOG2E}); }`],
  f32_log10: [
    'The logarithm to base 10.',
    `float f(float x) { return f32_log_scaled(x, ${77 / 256}, ${Math.log10(2) - 77 / 256}, ${Math.LOG10E}); }`,
  ],
  f32_pow: [
    'x^y. Small whole powers are multiplied out, so pow(x, 2) equals x * x.',
    `float f(float x, float y) {
      bool whole = trunc(y) == y;
      if (whole && abs(y) <= 32) {
        float product = 1;
        for (uint32_t n = abs(y); n != 0; n >>= 1) {
          if (n & 1) product *= x;
          x *= x;
        }
        return y < 0 ? 1 / product : product;
      }
      float size = exp(y * log(whole ? abs(x) : x));
      return x < 0 && trunc(0.5 * y) != 0.5 * y ? -size : size;
    }`,
  ],
  f32_sinh: [
    'A series near 0, where the exponentials would cancel.',
    `float f(float x) {
      float z = x * x;
      if (z < 1) return x + x * z * (1.0 / 6 + z * (1.0 / 120 + z * (1.0 / 5040 + z * (1.0 / 362880))));
      float grown = exp(abs(x));
      return sign(x) * (0.5 * grown - 0.5 / grown);
    }`,
  ],
  f32_cosh: ['(e^x + e^-x) / 2', 'float f(float x) { float grown = exp(abs(x)); return 0.5 * grown + 0.5 / grown; }'],
  f32_tanh: [
    'sinh x / cosh x',
    'float f(float x) { return abs(x) < 1 ? sinh(x) / cosh(x) : sign(x) * (1 - 2 / (exp(2 * abs(x)) + 1)); }',
  ],
};
