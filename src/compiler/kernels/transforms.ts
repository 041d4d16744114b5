import type { KernelSources } from './source.ts';

const [THIRDS, SIXTH, HALF, HALVES, TWO] = [2 / 3, 1 / 6, 1 / 2, 3 / 2, 2].map(Math.sqrt);

/** The transforms as whole functions, so that a vendor's library can take their place. `k` picks one of the results. */
export const TRANSFORM_KERNELS: KernelSources = {
  f32_abc_to_alphabeta: [
    'Alpha or beta, keeping power.',
    `float f(int32_t k, float a, float b, float c) { return k == 0 ? ${THIRDS} * a - ${SIXTH} * (b + c) : ${HALF} * (b - c); }`,
  ],
  f32_ab_to_alphabeta: [
    'Alpha or beta, keeping power.',
    `float f(int32_t k, float a, float b) { return k == 0 ? ${HALVES} * a : ${HALF} * a + ${TWO} * b; }`,
  ],
  f32_ac_to_alphabeta: [
    'Alpha or beta, keeping power.',
    `float f(int32_t k, float a, float c) { return k == 0 ? ${HALVES} * a : -${HALF} * a - ${TWO} * c; }`,
  ],
  f32_alphabeta_to_abc: [
    'Phase a, b or c, keeping power.',
    `float f(int32_t k, float alpha, float beta) {
      if (k == 0) return ${THIRDS} * alpha;
      return ${HALF} * (k == 1 ? beta : -beta) - ${SIXTH} * alpha;
    }`,
  ],
  f32_alphabeta_to_dq: [
    'd or q.',
    `float f(int32_t k, float alpha, float beta, float x) {
      return k == 0 ? alpha * cos(x) + beta * sin(x) : beta * cos(x) - alpha * sin(x);
    }`,
  ],
  f32_dq_to_alphabeta: [
    'Alpha or beta.',
    'float f(int32_t k, float d, float q, float x) { return k == 0 ? d * cos(x) - q * sin(x) : d * sin(x) + q * cos(x); }',
  ],
};
