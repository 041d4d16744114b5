import type { generate } from '../../src/codegen/index.ts';
import type { SubcircuitChoice } from '../../src/codegen/subcircuit/index.ts';
import type { RateSpan } from '../../src/compiler/control/rate-spans.ts';
import type { Diagnostic } from '../../src/language/diagnostic.ts';
import type { SimulationResult } from '../../src/simulator/result.ts';
import type { NamedProject } from '../project.ts';

export type GeneratedCode = ReturnType<typeof generate> & {
  /** Those whose C can be asked for alone. */
  readonly subcircuits?: readonly string[];
};

export interface TimeWindow {
  readonly fromSeconds: number;
  readonly toSeconds: number;
}

export interface Job {
  readonly project: NamedProject;
  /** Asks for this C alone, and no simulation. */
  readonly subcircuit?: SubcircuitChoice;
  /** The part of the run to plot. The whole run is plotted if this is absent or does not fit. */
  readonly window?: TimeWindow;
}

/** A run's results, with what is needed to draw them. */
export interface Outcome {
  readonly result: SimulationResult;
  readonly window: TimeWindow;
  readonly stopSeconds: number;
}

/** A job sends `compiled`, then any number of `progress`, then `ended`. It can send `crashed` at any point instead. */
export type JobEvent =
  | {
      readonly kind: 'compiled';
      readonly diagnostics: readonly Diagnostic[];
      readonly code?: GeneratedCode;
      readonly rates?: readonly RateSpan[];
    }
  | { readonly kind: 'progress'; readonly fraction: number; readonly outcome: Outcome }
  /** Without an outcome if there was nothing to run. */
  | { readonly kind: 'ended'; readonly outcome?: Outcome }
  | { readonly kind: 'crashed'; readonly reason: string };

export type ToWorker =
  { readonly kind: 'start'; readonly id: number; readonly job: Job } | { readonly kind: 'cancel'; readonly id: number };

export type FromWorker =
  | { readonly kind: 'ready' }
  | { readonly kind: 'unavailable'; readonly reason: string }
  | { readonly kind: 'cancelled'; readonly id: number }
  | { readonly kind: 'event'; readonly id: number; readonly event: JobEvent };

export function isLastEvent(event: JobEvent): boolean {
  return event.kind === 'ended' || event.kind === 'crashed';
}
