import { simulateBoard } from '../../src/simulator/analysis/board-twin.ts';
import { type BodePlan, planBode } from '../../src/simulator/analysis/bode/plan.ts';
import { type BodePoint, measurePoint } from '../../src/simulator/analysis/bode/point.ts';
import { refineMargins } from '../../src/simulator/analysis/bode/refine.ts';
import { readBetween } from '../../src/simulator/analysis/readings.ts';
import { plotWindow, sampleWindow } from '../../src/simulator/analysis/replay.ts';
import { analyseSpectrum, type SpectrumRequest } from '../../src/simulator/analysis/spectrum.ts';
import { runSweepPoint, type SweepRequest } from '../../src/simulator/analysis/sweep.ts';
import type { Work } from '../../src/simulator/analysis/work.ts';
import { PLOT_BUCKETS, type Stretch } from './protocol.ts';
import { recall } from './recent-runs.ts';

type Core = WebAssembly.Module;

/** What the page can ask a worker, besides a run. This file loads with the first question. */
export const QUERIES = {
  plot: ({ subject, window, untilSeconds }: Stretch & { untilSeconds?: number }, core: Core) =>
    plotWindow(recall(subject, core), window, PLOT_BUCKETS, untilSeconds),
  readings: ({ subject, window }: Stretch, core: Core) => readBetween(recall(subject, core), window),
  rows: ({ subject, window, intervals }: Stretch & { intervals: number }, core: Core) =>
    sampleWindow(recall(subject, core), window, intervals),
  spectrum: (request: Stretch & SpectrumRequest, core: Core) => analyseSpectrum(recall(request.subject, core), request),
  sweepPoint: (request: SweepRequest & { index: number }, core: Core) => runSweepPoint(request, request.index, core),
  boardTwin: simulateBoard,
  bodePlan: planBode,
  bodePoint: ({ plan, hertz }: { plan: BodePlan; hertz: number }, core: Core) => measurePoint(plan, hertz, core),
  bodeCrossings: ({ plan, points }: { plan: BodePlan; points: readonly BodePoint[] }, core: Core) =>
    refineMargins(plan, points, core),
};

export type QueryName = keyof typeof QUERIES;
export type QuestionOf<Name extends QueryName> = Parameters<(typeof QUERIES)[Name]>[0];
export type AnswerOf<Name extends QueryName> =
  ReturnType<(typeof QUERIES)[Name]> extends Work<infer Answer> ? Answer : never;
