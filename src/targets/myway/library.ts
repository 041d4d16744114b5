/** What the PE-Expert3 takes from its run-time library: section 8.4 of SimCoder's manual. */

/** The library's range of angles is not documented, so beyond a turn either way our own code runs. */
const WITHIN_A_TURN = 'x >= -6.2831855f && x <= 6.2831855f';

/** By kernel, the adapter's function that takes its place. Zeros and bad arguments keep our own rules. */
export const LIBRARY = {
  f32_sin: { name: 'PE_MathSin', when: WITHIN_A_TURN },
  f32_cos: { name: 'PE_MathCos', when: WITHIN_A_TURN },
  f32_atan2: { name: 'PE_MathAtan2', when: 'x != 0 && y != 0' },
  f32_sqrt: { name: 'PE_MathSqrt', when: 'x > 0' },
  f32_abc_to_alphabeta: { name: 'PE_MathUvwToAb' },
  f32_ab_to_alphabeta: { name: 'PE_MathUvToAb' },
  f32_ac_to_alphabeta: { name: 'PE_MathUwToAb' },
  f32_alphabeta_to_abc: { name: 'PE_MathAbToUvw' },
  f32_alphabeta_to_dq: { name: 'PE_MathAbToDq', when: WITHIN_A_TURN },
  f32_dq_to_alphabeta: { name: 'PE_MathDqToAb', when: WITHIN_A_TURN },
} as const;

/** By element id. */
export const LIBRARY_TRANSFORMS = Object.fromEntries(
  Object.keys(LIBRARY)
    .filter((kernel) => kernel.includes('_to_'))
    .map((kernel) => [kernel.replace('f32_', ''), kernel]),
);
