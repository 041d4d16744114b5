import { TRUE } from './conditions.ts';
import { add, constant, type Form, scale, subtract, term } from './form.ts';
import { PlantError } from './plant-error.ts';
import type { System } from './system.ts';

function withoutLeadingZeros(coefficients: readonly number[]): readonly number[] {
  const first = coefficients.findIndex((coefficient) => coefficient !== 0);
  return first < 0 ? [] : coefficients.slice(first);
}

/** b(s) / a(s) applied to `input`, from rest, in observer form. Coefficients start with the highest power. */
export function transfer(
  system: System,
  numerator: readonly number[],
  denominator: readonly number[],
  input: Form,
): Form {
  const [leading, ...a] = withoutLeadingZeros(denominator);
  const given = withoutLeadingZeros(numerator);
  if (leading === undefined) {
    throw new PlantError('improper-transfer', 'The denominator is zero.', 'Give it a coefficient that is not zero.');
  }
  if (given.length > a.length + 1) {
    throw new PlantError(
      'improper-transfer',
      `The numerator has order ${given.length - 1} and the denominator only ${a.length}, so the gain has no bound.`,
      'Add poles above the frequencies that matter.',
    );
  }
  const [direct = 0, ...b] = [...new Array<number>(a.length + 1 - given.length).fill(0), ...given];

  // Scaling state k by this frequency to the k keeps all states near the output's size.
  const radiansPerSecond =
    Math.max(...a.map((coefficient, k) => Math.abs(coefficient / leading) ** (1 / (k + 1)))) || 1;
  const states = a.map(() => system.variable({ kind: 'state', initial: 0, stores: 'other' }));
  const stateForm = (k: number): Form => (states[k] ? term(states[k]) : constant(0));
  const output = add(stateForm(0), input, direct / leading);
  states.forEach((state, k) => {
    const drive = add(scale(input, b[k] ?? 0), output, -(a[k] ?? 0));
    const slope = add(scale(stateForm(k + 1), radiansPerSecond), drive, 1 / (leading * radiansPerSecond ** k));
    system.addEquation(TRUE, subtract(term(system.derivative(state)), slope));
  });
  return output;
}
