import { assign, read } from '../../compiler/ir/build.ts';
import type { Expression, Statement, Variable } from '../../compiler/ir/nodes.ts';
import type { Type } from '../../compiler/ir/types.ts';
import type { Written } from '../peripheral.ts';

/** The runtime's calls that round a signal to counts, as `PS_TRACE` names them. */
type Call = 'PWM_A' | 'PWM_B' | 'PHASE' | 'APWM' | 'DAC';

export interface ScaledInput {
  /** The value comes first, since a difference in it explains one in the counts. */
  readonly registers: readonly Written[];
  readonly simulate: (value: Expression) => Statement[];
}

/** Counts hide a signal's last bits, so `verify` also compares the value that the task hands to the call. */
export function scaledInput(
  [call, unit]: readonly [Call, number],
  type: Type,
  register: Written,
  countsOf: (value: Expression) => Expression,
): ScaledInput {
  const variable: Variable = { name: `${register.variable.name}_value`, type, role: 'register' };
  const observe = `verify_handed[VERIFY_${call}][${unit}]`;
  return {
    registers: [{ variable, observe: type === 'float' ? `verify_float_of(${observe})` : observe }, register],
    simulate: (value) => [assign(variable, value), assign(register.variable, countsOf(read(variable)))],
  };
}
