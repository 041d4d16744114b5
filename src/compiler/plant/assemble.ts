import { TRUE } from './conditions.ts';
import { constantOf, type Form, scale, type Variable } from './form.ts';
import type { Lowering } from './lowering.ts';
import { allOperands, dependenciesOf, Numbering } from './numbering.ts';
import type { Owner, Plant, PlantGuard, PlantSignal } from './plant.ts';
import type { Guard } from './system.ts';
import { throughFeedback } from './through-feedback.ts';

export interface Observed {
  readonly owner: Owner;
  readonly form: Form;
}

/** Numbers what has been collected. */
export function assemble(
  lowering: Lowering,
  observed: readonly Observed[],
): Omit<Plant, 'probes' | 'measures' | 'taps' | 'deviceSignals'> {
  const { system } = lowering;
  const plantForms = [...system.equations.map(({ form }) => form), ...system.guards.map(({ excess }) => excess)];
  const driving = dependenciesOf(plantForms, allOperands);
  const used = dependenciesOf([...plantForms, ...observed.map(({ form }) => form)], allOperands);
  const numbering = new Numbering(system, used, lowering.nets.nodes());
  const { nodeCount, unknownCount, stateCount, movingCount, firstValueColumn, firstCurvatureColumn } = numbering;
  const feedback = numbering.function(numbering.feedbackTerms.map(({ expression }) => expression));

  return {
    nodeCount,
    unknownCount,
    stateCount,
    movingCount,
    bitCount: system.conditions.bitCount,
    variables: numbering.variables,
    initial: numbering.initial,
    sourceSlopes: numbering.sourceSlopes,
    conditions: system.conditions.all,
    equations: system.equations
      .toSorted(
        (a, b) => ohmsOf(a.form) - ohmsOf(b.form) || Number(a.condition !== TRUE) - Number(b.condition !== TRUE),
      )
      .map(({ condition, form }) => ({ condition, terms: numbering.terms(form), leak: numbering.leak(form) })),
    guards: system.guards.toSorted(byRankThenTarget).map((guard) => numberGuard(guard, numbering)),
    feedback: feedback.results.length > 0 ? { firstValueColumn, firstCurvatureColumn, function: feedback } : undefined,
    waves: system.waves
      .map(({ value, slope, ...wave }) => ({
        ...wave,
        valueColumn: numbering.columnOf(value),
        slopeColumn: numbering.columnOf(slope),
      }))
      .filter(({ bit, valueColumn }) => bit !== undefined || valueColumn !== undefined),
    noises: system.noises.flatMap(({ variable, ...noise }) => {
      const column = numbering.columnOf(variable);
      return column === undefined ? [] : [{ ...noise, column }];
    }),
    gateBits: lowering.gateBits,
    held: lowering.held.flatMap(({ variable, ...held }) => {
      const column = numbering.columnOf(variable);
      return column === undefined ? [] : [{ ...held, column, drivesPlant: driving.has(variable) }];
    }),
    signals: observed.map(({ owner, form: written }): PlantSignal => {
      const form = throughFeedback(written, numbering.feedbackTerms);
      const nonlinear = [...form.keys()].some(({ kind }) => kind === 'smooth');
      return nonlinear ? { owner, function: numbering.function([form]) } : { owner, terms: numbering.terms(form) };
    }),
  };
}

/**
 * The order of elimination. Loops and cuts are sums of equations that hold only voltages or only currents, so taking
 * those first finds them in exact arithmetic. Resistances follow from the smallest up, so that a large one cannot
 * swamp the drop across a small one. Among equals the switches come last, so that a source which they short on the way
 * to the right switch state still shows its voltage to the comparisons.
 */
function ohmsOf(form: Form): number {
  const largest = (...kinds: Variable['kind'][]): number =>
    [...form].reduce((size, [{ kind }, factor]) => (kinds.includes(kind) ? Math.max(size, Math.abs(factor)) : size), 0);
  if (largest('derivative', 'unknown') > 0) return Number.MAX_VALUE;
  return largest('node') > 0 ? largest('branch') / largest('node') : 0;
}

/** The two guards of a valve stay side by side, because settling needs one fixed order of the valves. */
function byRankThenTarget(a: Guard, b: Guard): number {
  const order = ({ target }: Guard): number => (typeof target === 'number' ? target : target.id);
  return a.rank - b.rank || order(a) - order(b);
}

function numberGuard({ excess, inclusive, target, ...guard }: Guard, numbering: Numbering): PlantGuard {
  return {
    ...guard,
    margin: numbering.terms(scale(excess, -1)),
    logical: (constantOf(excess) ?? 0) > 0,
    firesAtZero: inclusive,
    target: typeof target === 'number' ? target : (numbering.columnOf(target) ?? -1),
  };
}
