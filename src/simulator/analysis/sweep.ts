import { elaborate } from '../../compiler/elaborate/index.ts';
import { type CompileOptions, lowerDesign } from '../../compiler/index.ts';
import type { Diagnostic } from '../../language/diagnostic.ts';
import { startSimulation } from '../index.ts';
import type { MeasureResult, Plot, SimulationOptions } from '../result.ts';
import { type SweepPlan, settingsAt } from './sweep-plan.ts';
import type { Work } from './work.ts';

/** Plain data, so it can be posted to a worker. */
export interface SweepRequest {
  readonly source: string;
  readonly options: Omit<CompileOptions, 'registry' | 'deviation'>;
  readonly plan: SweepPlan;
  readonly plot?: SimulationOptions['plot'];
}

export interface SweepPoint {
  /** The swept params, and in a Monte Carlo run those that were drawn. */
  readonly params: Readonly<Record<string, number>>;
  /** Only those that the run completed. */
  readonly measures: readonly MeasureResult[];
  readonly diagnostics: readonly Diagnostic[];
  readonly plot?: Plot;
}

export function* runSweepPoint(request: SweepRequest, index: number, core: WebAssembly.Module): Work<SweepPoint> {
  const { source, options, plan, plot } = request;
  const { overrides, deviation } = settingsAt(plan, index);
  const { design, diagnostics } = elaborate(source, {
    ...options,
    overrides: { ...options.overrides, ...overrides },
    deviation,
  });
  const drawn = deviation ? (design?.knobs ?? []).filter(({ hasTolerance }) => hasTolerance) : [];
  const params = { ...overrides, ...Object.fromEntries(drawn.map(({ name, value }) => [name, value])) };
  const circuit = design && lowerDesign(design, diagnostics).circuit;
  if (!circuit) return { params, measures: [], diagnostics };

  const simulation = startSimulation(circuit, core, { plot });
  while (simulation.advance()) yield;
  const result = simulation.result();
  const measures = result.measures.filter(({ value }) => Number.isFinite(value));
  return { params, measures, diagnostics: [...diagnostics, ...result.diagnostics], plot: result.plot };
}
