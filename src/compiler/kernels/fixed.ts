import type { KernelSources } from './source.ts';

/** Kernels work in Q30, held in 64 bits where it needs room, and round once at the end. */
export const q30 = (value: number): number => Math.round(value * 2 ** 30);
export const ONE = q30(1);

/** Horner's rule for the polynomial in `x` with these coefficients, lowest first; it leaves the result in `sum`. */
export function horner(x: string, coefficients: readonly number[]): string {
  const [highest, ...rest] = coefficients.map(q30).reverse();
  return `int32_t sum = ${highest}; ${rest.map((term) => `sum = q30_mul(sum, ${x}) + (${term});`).join(' ')}`;
}

export const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1));
export const terms = (count: number, term: (k: number) => number): number[] =>
  Array.from({ length: count }, (_, k) => term(k));

const unary = (body: string): string => `int32_t f(int32_t a, int32_t n) { ${body} }`;
const logarithm = (factor: number): string =>
  unary(`return a > 0 ? iq_from_q30(q30_scale(q30_log2(a, n), ${q30(factor)}), n) : -2147483648;`);
const hyperbolic = (sign: string): string =>
  unary(`int64_t x = q30_from_iq(a, n); return iq_from_q30((q30_exp(x) ${sign} q30_exp(-x)) / 2, n);`);

/** IQ arithmetic without floating point. `n` is the number of fraction bits; 0 serves plain integers. */
export const FIXED_KERNELS: KernelSources = {
  iq_scaled: [
    'a * k / 2^n, rounded to nearest.',
    'int32_t f(int32_t a, int32_t k, int32_t n) { return (int64_t)a * k + ((int64_t)1 << n - 1) >> n; }',
  ],
  iq_mul: [
    'a * b / 2^n, rounded down and wrapping.',
    'int32_t f(int32_t a, int32_t b, int32_t n) { return (int64_t)a * b >> n; }',
  ],
  iq_saturate: [
    'The nearest 32-bit value.',
    'int32_t f(int64_t x) { if (x > 2147483647) return 2147483647; return x < -2147483648 ? -2147483648 : (int32_t)x; }',
  ],
  iq_div: [
    'a * 2^n / b, rounded to nearest and saturating. A zero divisor gives the largest value.',
    `int32_t f(int32_t a, int32_t b, int32_t n) {
      if (b == 0) return 2147483647;
      uint32_t divisor = i32_magnitude(b);
      int64_t quotient = (((uint64_t)i32_magnitude(a) << n) + (divisor >> 1)) / divisor;
      return iq_saturate(a < 0 != b < 0 ? -quotient : quotient);
    }`,
  ],
  iq_sign: ['-1, 0 or 1.', unary('return ((a > 0) - (a < 0)) * (1 << n);')],
  iq_floor: ['Rounds down.', unary('return a & -(1 << n);')],
  iq_ceil: ['Rounds up.', unary('return iq_floor(wrap_add(a, (1 << n) - 1), n);')],
  iq_trunc: ['Rounds toward zero.', unary('return a < 0 ? iq_ceil(a, n) : iq_floor(a, n);')],
  iq_round: [
    'Rounds to nearest, and halves away from zero.',
    unary('return n == 0 ? a : iq_floor(wrap_add(a, (1 << n - 1) - (a < 0)), n);'),
  ],
  u64_sqrt: [
    'The nearest whole root, digit by digit.',
    `uint32_t f(uint64_t x) {
      uint64_t root = 0;
      for (uint64_t bit = (uint64_t)0x40000000 << 32; bit != 0; bit >>= 2) {
        bool fits = x >= root + bit;
        if (fits) x -= root + bit;
        root = (root >> 1) + (fits ? bit : 0);
      }
      return x > root ? root + 1 : root;
    }`,
  ],
  iq_sqrt: ['The root; 0 for a negative number.', unary('return a > 0 ? u64_sqrt((uint64_t)a << n) : 0;')],
  iq_hypot: [
    'sqrt(a^2 + b^2), saturating.',
    `int32_t f(int32_t a, int32_t b) {
      return iq_saturate(u64_sqrt((uint64_t)((int64_t)a * a) + (uint64_t)((int64_t)b * b)));
    }`,
  ],
  q30_mul: [
    'a * b in Q30, rounded to nearest.',
    `int32_t f(int32_t a, int32_t b) { return (int64_t)a * b + ${ONE / 2} >> 30; }`,
  ],
  q30_scale: [
    'x * factor in Q30, split so that a wide x cannot overflow.',
    'int64_t f(int64_t x, int32_t factor) { return (x >> 30) * factor + q30_mul(x & 0x3fffffff, factor); }',
  ],
  q30_from_iq: ['Widens to Q30.', 'int64_t f(int32_t a, int32_t n) { return (int64_t)a * (1 << 30 - n); }'],
  iq_from_q30: [
    'Rounds to nearest and saturates.',
    'int32_t f(int64_t x, int32_t n) { return iq_saturate(x + (1 << 30 - n >> 1) >> 30 - n); }',
  ],
  q30_log2: [
    'The logarithm of a positive number to base 2: each squaring yields one bit.',
    `int64_t f(int32_t a, int32_t n) {
      uint32_t m = a;
      int64_t result = 31 - n;
      for (; m < 0x80000000; m <<= 1) result--;
      for (int k = 0; k < 30; k++) {
        uint64_t square = (uint64_t)m * m;
        int32_t carry = square >> 63;
        m = square >> 31 + carry;
        result = 2 * result + carry;
      }
      return result;
    }`,
  ],
  q30_exp2: [
    '2^x by Taylor series. It stops growing at 2^32, beyond every format.',
    `int64_t f(int64_t x) {
      int64_t whole = x >> 30;
      if (whole < -31) return 0;
      if (whole > 31) return (int64_t)${ONE} << 32;
      int32_t r = (x & 0x3fffffff) - ${ONE / 2};
      ${horner(
        'r',
        terms(9, (k) => Math.LN2 ** k / factorial(k)),
      )}
      int64_t power = (int64_t)sum * ${q30(Math.SQRT2)} >> 30;
      return whole < 0 ? power >> -whole : power << whole;
    }`,
  ],
  q30_exp: ['e^x', `int64_t f(int64_t x) { return q30_exp2(x + q30_scale(x, ${q30(Math.LOG2E - 1)})); }`],
  iq_exp: ['e^a, saturating.', unary('return iq_from_q30(q30_exp(q30_from_iq(a, n)), n);')],
  iq_log: ['The natural logarithm; the least value where there is none.', logarithm(Math.LN2)],
  iq_log2: ['The logarithm to base 2; the least value where there is none.', logarithm(1)],
  iq_log10: ['The logarithm to base 10; the least value where there is none.', logarithm(Math.log10(2))],
  iq_pow: [
    'a^b, saturating; 0 for a fractional power of a negative number.',
    `int32_t f(int32_t a, int32_t b, int32_t n) {
      if (b == 0) return 1 << n;
      if (a == 0) return b < 0 ? 2147483647 : 0;
      if (a < 0 && iq_floor(b, n) != b) return 0;
      int64_t logarithm = q30_log2(iq_saturate(i32_magnitude(a)), n);
      int64_t product = (logarithm >> 8) * b + ((logarithm & 0xff) * b >> 8);
      int64_t exponent = product >> n;
      if (exponent > -${ONE} && exponent < ${ONE}) exponent = n < 24 ? logarithm * b >> n : product >> n - 8;
      else exponent = (int64_t)${ONE} * (exponent < 0 ? -64 : 64);
      int64_t size = q30_exp2(exponent);
      return iq_from_q30(a < 0 && b >> n & 1 ? -size : size, n);
    }`,
  ],
  iq_sinh: ['(e^a - e^-a) / 2, saturating.', hyperbolic('-')],
  iq_cosh: ['(e^a + e^-a) / 2, saturating.', hyperbolic('+')],
  iq_tanh: [
    '(1 - e^-2a) / (1 + e^-2a)',
    unary(`int64_t x = q30_from_iq(a, n), decay = q30_exp(a < 0 ? 2 * x : -2 * x);
      int64_t size = (${ONE} - decay) * ${ONE} / (${ONE} + decay);
      return iq_from_q30(a < 0 ? -size : size, n);`),
  ],
};
