import type { Circuit } from '../../compiler/index.ts';
import type { Checkpoints } from '../checkpoints.ts';
import { startSimulation } from '../index.ts';
import type { Plot, SimulationOptions, SimulationResult, TimeGrid, TimeWindow } from '../result.ts';
import type { Work } from './work.ts';

/** Looks closely at part of a run by simulating that part again. */

export interface Replayable {
  readonly circuit: Circuit;
  readonly core: WebAssembly.Module;
  /** From an earlier run of `circuit`. They save time, and change no result. */
  readonly checkpoints?: Checkpoints;
}

/** One probe over equal slices of time. NaN where the run gave it no value. */
export interface Slices {
  readonly means: Float64Array;
  readonly meanSquares: Float64Array;
}

/** The solver takes events this close for one instant, so a window is over only once it has been passed by more. */
const PAST_SECONDS = 1e-11;

function* replay(run: Replayable, window: TimeWindow, options: SimulationOptions): Work<SimulationResult> {
  const resumeFrom = run.checkpoints?.latestBefore(window.fromSeconds - PAST_SECONDS);
  const simulation = startSimulation(run.circuit, run.core, { ...options, resumeFrom });
  const last = (window.toSeconds * (1 + 1e-12) + PAST_SECONDS) / (run.circuit.design.run?.stopSeconds ?? 1);
  while (simulation.advance() && simulation.progress() <= last) yield;
  return simulation.result();
}

/** `untilSeconds` leaves the rest of the window empty. */
export function* plotWindow(
  run: Replayable,
  window: TimeWindow,
  buckets: number,
  untilSeconds = Infinity,
): Work<Plot | undefined> {
  const simulated = { ...window, toSeconds: Math.min(window.toSeconds, untilSeconds) };
  return (yield* replay(run, simulated, { plot: { buckets, ...window } })).plot;
}

function gridOver({ fromSeconds, toSeconds }: TimeWindow, intervals: number, count: number): TimeGrid {
  return { fromSeconds, stepSeconds: (toSeconds - fromSeconds) / intervals, count };
}

/** Rows of the time and each probe, at `intervals + 1` even times that include both ends. A fault cuts them short. */
export function* sampleWindow(run: Replayable, window: TimeWindow, intervals: number): Work<Float64Array> {
  const all = new Float64Array((intervals + 1) * (run.circuit.design.probes.length + 1));
  let length = 0;
  const onRows = (rows: Float64Array): void => {
    all.set(rows, length);
    length += rows.length;
  };
  yield* replay(run, window, { onRows, rows: gridOver(window, intervals, intervals + 1) });
  return all.slice(0, length);
}

/** By probe. */
export function* averageWindow(run: Replayable, window: TimeWindow, count: number): Work<Slices[]> {
  const blank = (): Float64Array => new Float64Array(count).fill(Number.NaN);
  const probes = run.circuit.design.probes.map(() => ({ means: blank(), meanSquares: blank(), filled: 0 }));
  const onSlice = (index: number, mean: number, meanSquare: number): void => {
    const probe = probes[index];
    if (!probe) return;
    probe.means[probe.filled] = mean;
    probe.meanSquares[probe.filled++] = meanSquare;
  };
  yield* replay(run, window, { averages: { ...gridOver(window, count, count), onSlice } });
  return probes;
}
