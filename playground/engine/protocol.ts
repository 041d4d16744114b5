import type { generate } from '../../src/codegen/index.ts';
import type { SubcircuitChoice } from '../../src/codegen/subcircuit/index.ts';
import type { RateSpan } from '../../src/compiler/control/rate-spans.ts';
import type { Diagnostic } from '../../src/language/diagnostic.ts';
import type { SimulationResult, TimeWindow } from '../../src/simulator/result.ts';
import type { NamedProject } from '../project.ts';
import type { Outline } from './outline.ts';
import type { QueryName } from './queries.ts';

export type GeneratedCode = ReturnType<typeof generate> & {
  /** Those whose C can be asked for alone. */
  readonly subcircuits?: readonly string[];
};

export type { TimeWindow };

export const PLOT_BUCKETS = 2048;

/** What is simulated. */
export interface Subject {
  readonly project: NamedProject;
  /** The value of a slider that is being dragged, which the text does not have yet. */
  readonly overrides?: Readonly<Record<string, number>>;
}

/** A part of a run. */
export interface Stretch {
  readonly subject: Subject;
  readonly window: TimeWindow;
}

export interface RunJob extends Subject {
  /** The part of the run to plot. The whole run is plotted if this is absent. */
  readonly window?: TimeWindow;
  readonly wantsCode?: boolean;
  readonly skipsRun?: boolean;
  /** The C is that of this subcircuit alone. */
  readonly subcircuit?: SubcircuitChoice;
}

/** A run, or one of the questions of queries.ts. */
export type Job = RunJob | { readonly query: QueryName; readonly question: unknown };

/** A run's results, with what is needed to draw them. */
export interface Outcome {
  readonly subject: Subject;
  readonly outline: Outline;
  readonly result: SimulationResult;
  readonly window: TimeWindow;
  readonly stopSeconds: number;
}

/**
 * A run sends `compiled`, then any number of `progress`, then `ended`. A question sends any number of `working`, then
 * `answered`. Either can send `crashed` at any point instead.
 */
export type JobEvent =
  | {
      readonly kind: 'compiled';
      readonly diagnostics: readonly Diagnostic[];
      readonly outline?: Outline;
      readonly code?: GeneratedCode;
      readonly rates?: readonly RateSpan[];
    }
  | { readonly kind: 'progress'; readonly fraction: number; readonly outcome: Outcome }
  /** Without an outcome if there was nothing to run. */
  | { readonly kind: 'ended'; readonly outcome?: Outcome }
  | { readonly kind: 'working' }
  | { readonly kind: 'answered'; readonly answer: unknown }
  | { readonly kind: 'crashed'; readonly reason: string };

export type ToWorker =
  { readonly kind: 'start'; readonly id: number; readonly job: Job } | { readonly kind: 'cancel'; readonly id: number };

export type FromWorker =
  | { readonly kind: 'ready' }
  | { readonly kind: 'unavailable'; readonly reason: string }
  | { readonly kind: 'cancelled'; readonly id: number }
  | { readonly kind: 'event'; readonly id: number; readonly event: JobEvent };

export function isLastEvent(event: JobEvent): boolean {
  return event.kind === 'ended' || event.kind === 'answered' || event.kind === 'crashed';
}
