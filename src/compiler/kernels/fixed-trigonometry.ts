import { factorial, horner, ONE, q30, terms } from './fixed.ts';
import { INVERSE_TURN_WORDS } from './float-trigonometry.ts';
import type { KernelSources } from './source.ts';

const { PI } = Math;
const QUARTER = '0x40000000';
const unary = (value: string): string => `int32_t f(int32_t a, int32_t n) { return ${value}; }`;
const series = (count: number, divisor: (k: number) => number): string =>
  horner(
    'z',
    terms(count, (k) => (-1) ** k / divisor(k)),
  );

/** A phase is a fraction of a turn times 2^32. */
export const FIXED_TRIGONOMETRY_KERNELS: KernelSources = {
  q30_sin: [
    'The sine of a phase, by Taylor series about the nearest quarter turn.',
    `int32_t f(uint32_t phase) {
      uint32_t quarters = phase + 0x20000000 >> 30;
      int32_t r = q30_mul(phase - (quarters << 30), ${q30(PI / 2)}), z = q30_mul(r, r), y;
      if (quarters & 1) { ${series(6, (k) => factorial(2 * k))} y = sum; }
      else { ${series(6, (k) => factorial(2 * k + 1))} y = q30_mul(sum, r); }
      return quarters & 2 ? -y : y;
    }`,
  ],
  phase_of_turns: ['Whole turns drop out.', 'uint32_t f(int32_t a, int32_t n) { return (uint64_t)a << 32 - n; }'],
  phase_of_radians: [
    'Multiplies by 64 bits of 1 / (2 pi).',
    `uint32_t f(int32_t a, int32_t n) {
      return (int64_t)a * ${INVERSE_TURN_WORDS[0]} + ((int64_t)a * ${INVERSE_TURN_WORDS[1]} >> 32) >> n;
    }`,
  ],
  iq_sin: ['The sine of radians.', unary('iq_from_q30(q30_sin(phase_of_radians(a, n)), n)')],
  iq_cos: ['The cosine of radians.', unary(`iq_from_q30(q30_sin(phase_of_radians(a, n) + ${QUARTER}), n)`)],
  iq_sin_turns: ['The sine of turns.', unary('iq_from_q30(q30_sin(phase_of_turns(a, n)), n)')],
  iq_cos_turns: ['The cosine of turns.', unary(`iq_from_q30(q30_sin(phase_of_turns(a, n) + ${QUARTER}), n)`)],
  iq_tan: [
    'The tangent of radians, saturating.',
    `int32_t f(int32_t a, int32_t n) {
      uint32_t phase = phase_of_radians(a, n);
      return iq_div(q30_sin(phase), q30_sin(phase + ${QUARTER}), n);
    }`,
  ],
  q30_atan2: [
    'The angle of (x, y) in radians, and 0 at the origin. A Taylor series covers pi/8 each way.',
    `int64_t f(int32_t y, int32_t x) {
      int64_t across = i32_magnitude(x), up = i32_magnitude(y);
      int64_t less = up < across ? up : across, more = across + up - less;
      if (more == 0) return 0;
      bool steep = less * 70 > more * 29;
      int32_t t = steep ? (less - more) * ${ONE} / (less + more) : less * ${ONE} / more, z = q30_mul(t, t);
      ${series(10, (k) => 2 * k + 1)}
      int64_t angle = q30_mul(sum, t) + (steep ? ${q30(PI / 4)} : 0);
      if (up > across) angle = ${q30(PI / 2)} - angle;
      if (x < 0) angle = ${q30(PI)} - angle;
      return y < 0 ? -angle : angle;
    }`,
  ],
  iq_atan2: [
    'The angle of (x, y), from -pi to pi.',
    'int32_t f(int32_t y, int32_t x, int32_t n) { return iq_from_q30(q30_atan2(y, x), n); }',
  ],
  iq_atan2_turns: [
    'The angle of (x, y), from 0 to 1 turn.',
    `int32_t f(int32_t y, int32_t x, int32_t n) {
      return iq_from_q30(q30_scale(q30_atan2(y, x), ${q30(1 / (2 * PI))}) + (y < 0 ? ${ONE} : 0), n);
    }`,
  ],
  iq_atan: ['In radians.', unary('iq_atan2(a, 1 << n, n)')],
  q30_unit: ['Limits to -1..1 and widens to Q30.', unary('clamp(a, -(1 << n), 1 << n) * (1 << 30 - n)')],
  q30_other_side: [
    'sqrt(1 - x^2)',
    `int32_t f(int32_t x) { return u64_sqrt((int64_t)${ONE} * ${ONE} - (int64_t)x * x); }`,
  ],
  iq_asin: [
    'In radians; the argument is limited to -1..1.',
    'int32_t f(int32_t a, int32_t n) { int32_t x = q30_unit(a, n); return iq_atan2(x, q30_other_side(x), n); }',
  ],
  iq_acos: [
    'In radians; the argument is limited to -1..1.',
    'int32_t f(int32_t a, int32_t n) { int32_t x = q30_unit(a, n); return iq_atan2(q30_other_side(x), x, n); }',
  ],
};
