import type { Instance } from '../../../compiler/design.ts';
import { TWO_PHASE_MODES } from '../../actions.ts';
import { numberOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';

/** Which ePWM module starts a generator's conversions: its own first, or a spare one that counts in step with it. */

export const GENERATOR_MODELS = ['pwm1', 'pwm1_phase', 'pwm2', 'pwm3'];

const isThreePhase = (pwm: Instance): boolean => pwm.schema.peripheral?.model === 'pwm3';
export const isTwoPhase = (pwm: Instance): boolean => pwm.params.has('mode');

export const hasTriangle = (pwm: Instance): boolean =>
  isTwoPhase(pwm)
    ? TWO_PHASE_MODES[numberOf(pwm, 'mode') - 1]?.isTriangle === true
    : wordOf(pwm, 'carrier').startsWith('triangle');

export const firstModuleOf = (pwm: Instance): number =>
  isThreePhase(pwm) ? 3 * numberOf(pwm, 'source') - 2 : numberOf(pwm, 'source');

/** A counter that jumps can skip a trigger, and a 2-phase generator has no compare left to place one. */
export function needsSpareModule(pwm: Instance): boolean {
  const position = numberOf(pwm, 'trigger_position');
  return pwm.inputs.has('phase') || (isTwoPhase(pwm) && position !== 0 && !(position === 0.5 && hasTriangle(pwm)));
}

/** Nothing if it needs a spare module and there is none. They are handed out from the last. */
export function triggerModuleOf(board: Board, pwm: Instance): number | undefined {
  if (!needsSpareModule(pwm)) return firstModuleOf(pwm);
  const generators = board.all(...GENERATOR_MODELS);
  const used = generators.flatMap((other) =>
    (isThreePhase(other) ? [0, 1, 2] : [0]).map((k) => firstModuleOf(other) + k),
  );
  const spares = board.family.units
    .filter((unit) => unit.startsWith('EPWM') && !board.lacks(unit))
    .map((unit) => Number(unit.slice('EPWM'.length)))
    .filter((module) => !used.includes(module));
  const needy = generators.filter((other) => wordOf(other, 'trigger_adc') !== 'none' && needsSpareModule(other));
  return spares.reverse()[needy.indexOf(pwm)];
}
