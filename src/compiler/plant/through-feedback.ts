import { add, type Form, linearPart, nonlinearPart, term, type VariableOf } from './form.ts';
import { allOperands, dependenciesOf } from './numbering.ts';

/** These have no jump, cusp or pole, at which a term's parabola could briefly overshoot. */
const EVERYWHERE_SMOOTH: readonly string[] = ['*', 'sin', 'cos'];
const ROUNDING = 1e-14;

/**
 * An observed form whose nonlinear part the solver already follows, such as a machine's torque, becomes linear in that
 * feedback term. Following it a second time would add a quarter to the cost of a drive.
 */
export function throughFeedback(form: Form, feedbackTerms: readonly VariableOf<'feedback'>[]): Form {
  const nonlinear = nonlinearPart(form);
  const [leading] = nonlinear;
  if (!leading) return form;
  for (const feedback of feedbackTerms) {
    const { expression } = feedback;
    const factor = leading[1] / (expression.get(leading[0]) ?? Number.NaN);
    const isMultiple =
      expression.size === nonlinear.size &&
      [...expression].every(
        ([variable, own]) => Math.abs((nonlinear.get(variable) ?? 0) / (factor * own) - 1) < ROUNDING,
      );
    if (!isMultiple || !isEverywhereSmooth(expression)) continue;
    return add(linearPart(form), term(feedback, factor));
  }
  return form;
}

function isEverywhereSmooth(expression: Form): boolean {
  return [...dependenciesOf([expression], allOperands)].every(
    (variable) => variable.kind !== 'smooth' || EVERYWHERE_SMOOTH.includes(variable.operation),
  );
}
