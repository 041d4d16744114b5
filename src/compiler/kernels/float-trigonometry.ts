import type { KernelSources } from './source.ts';

const { PI } = Math;
/** The first 192 bits of 1 / (2 pi). */
export const INVERSE_TURN_WORDS = ['0x28be60db', '0x9391054a', '0x7f09d5f4', '0x7d4d3770', '0x36d8a566', '0x4f10e410'];
/** pi / 2 in three parts. The first two have so few bits that their multiples are exact. */
const QUARTER_TURN = [201 / 128, 2029 / 2 ** 22, 7.549789954891882e-8];

export const FLOAT_TRIGONOMETRY_KERNELS: KernelSources = {
  f32_sin_near: [
    'sin(r + quarters pi/2) for |r| up to pi/4, by Taylor series.',
    `float f(float r, uint32_t quarters) {
      float z = r * r, y;
      if (quarters & 1) y = 1 - z * (0.5 - z * (1.0 / 24 - z * (1.0 / 720 - z * (1.0 / 40320 - z * (1.0 / 3628800)))));
      else y = r - r * z * (1.0 / 6 - z * (1.0 / 120 - z * (1.0 / 5040 - z * (1.0 / 362880))));
      return quarters & 2 ? -y : y;
    }`,
  ],
  inverse_turn_word: [
    '32 bits of 1 / (2 pi); word 1 is the first after the binary point.',
    `uint32_t f(uint32_t word) {
      switch (word) {
        ${INVERSE_TURN_WORDS.map((word, index) => `case ${index + 1}: return ${word};`).join(' ')}
        default: return 0;
      }
    }`,
  ],
  f32_phase: [
    'The fraction of a turn in a large angle, times 2^32.',
    `uint32_t f(float x) {
      uint32_t bits = f32_bits(x);
      uint32_t position = (bits >> 23 & 0xff) - 118, word = position >> 5, offset = position & 31;
      uint64_t window = ((uint64_t)inverse_turn_word(word) << 32 | inverse_turn_word(word + 1)) << offset;
      window |= (uint64_t)inverse_turn_word(word + 2) << offset >> 32;
      uint32_t phase = window * (bits & 0x7fffff | 0x800000) >> 32;
      return x < 0 ? 0u - phase : phase;
    }`,
  ],
  f32_sin_shifted: [
    'sin(x + quarters pi/2)',
    `float f(float x, uint32_t quarters) {
      if (abs(x) <= 8192) {
        int32_t n = x * ${2 / PI} + (x < 0 ? -0.5 : 0.5);
        return f32_sin_near(x ${QUARTER_TURN.map((part) => `- n * ${part}`).join(' ')}, quarters + n);
      }
      if (!(abs(x) <= 3.4028234e38)) return x * 0;
      uint32_t phase = f32_phase(x), nearest = phase + 0x20000000 >> 30;
      return f32_sin_near((int32_t)(phase - (nearest << 30)) * ${(2 * PI) / 2 ** 32}, quarters + nearest);
    }`,
  ],
  f32_sin: ['The sine of radians.', 'float f(float x) { return f32_sin_shifted(x, 0); }'],
  f32_cos: ['The cosine of radians.', 'float f(float x) { return f32_sin_shifted(x, 1); }'],
  f32_tan: ['The tangent of radians.', 'float f(float x) { return sin(x) / cos(x); }'],
  f32_sin_turns_shifted: [
    'sin(2 pi x + quarters pi/2)',
    `float f(float x, uint32_t quarters) {
      float fraction = 4 * (x - trunc(x));
      if (!(abs(fraction) < 4)) return fraction;
      int32_t n = fraction + (fraction < 0 ? -0.5 : 0.5);
      return f32_sin_near((fraction - n) * ${PI / 2}, quarters + n);
    }`,
  ],
  f32_sin_turns: ['The sine of turns.', 'float f(float x) { return f32_sin_turns_shifted(x, 0); }'],
  f32_cos_turns: ['The cosine of turns.', 'float f(float x) { return f32_sin_turns_shifted(x, 1); }'],
  f32_atan2: [
    'The angle of (x, y), from -pi to pi, and 0 at the origin. A Taylor series covers pi/8 each way.',
    `float f(float y, float x) {
      float across = abs(x), up = abs(y), angle = 0;
      if (across == 0 && up == 0) return 0;
      float t = up > across ? across / up : up / across;
      if (t > ${Math.SQRT2 - 1}) { t = (t - 1) / (t + 1); angle = ${PI / 4}; }
      float z = t * t, tail = 1.0 / 9 - z * (1.0 / 11 - z * (1.0 / 13 - z * (1.0 / 15 - z * (1.0 / 17))));
      angle += t - t * z * (1.0 / 3 - z * (1.0 / 5 - z * (1.0 / 7 - z * tail)));
      if (up > across) angle = ${PI / 2} - angle;
      if (x < 0) angle = ${PI} - angle;
      return y < 0 ? -angle : angle;
    }`,
  ],
  f32_atan2_turns: [
    'The angle of (x, y), from 0 to 1 turn.',
    `float f(float y, float x) { float turns = atan2(y, x) * ${1 / (2 * PI)}; return y < 0 ? turns + 1 : turns; }`,
  ],
  f32_atan: ['In radians.', 'float f(float x) { return atan2(x, 1); }'],
  f32_asin: ['In radians.', 'float f(float x) { return atan2(x, sqrt((1 - x) * (1 + x))); }'],
  f32_acos: ['In radians.', 'float f(float x) { return atan2(sqrt((1 - x) * (1 + x)), x); }'],
};
