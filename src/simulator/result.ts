import type { Expectation } from '../compiler/design.ts';
import type { Diagnostic } from '../language/diagnostic.ts';
import type { Checkpoint, Checkpoints } from './checkpoints.ts';
import type { Range } from './ranges.ts';

export interface TimeWindow {
  readonly fromSeconds: number;
  readonly toSeconds: number;
}

/** Evenly spaced times. */
export interface TimeGrid {
  readonly fromSeconds: number;
  readonly stepSeconds: number;
  readonly count: number;
}

export interface SimulationOptions {
  /** Records the probes for plotting, as the extremes of each of `buckets` equal slices of the window. */
  readonly plot?: { readonly buckets: number; readonly fromSeconds?: number; readonly toSeconds?: number };
  /** Receives exported rows in batches: the time, then each probe. The array is valid only during the call. */
  readonly onRows?: (rows: Float64Array, width: number) => void;
  /** The times of those rows, if not every `step` of the whole run. */
  readonly rows?: TimeGrid;
  /** Receives the exact mean and mean square of each probe from each of these times to the next, in order. */
  readonly averages?: TimeGrid & { onSlice(probe: number, mean: number, meanSquare: number): void };
  /** Fills up as the run goes. That run may record a plot, and nothing else. */
  readonly checkpoints?: Checkpoints;
  /** Of an earlier run of this circuit, from before anything that this one records. */
  readonly resumeFrom?: Checkpoint;
  /** Dithers every A/D converter and PWM counter, which makes them linear in the mean. */
  readonly dithers?: boolean;
  /** Receives every task run in order, with the stored values of its `traced` slots; valid only during the call. */
  readonly onTaskRun?: (task: number, seconds: number, values: Float64Array) => void;
  /** Bounds the memory kept for switch states. It affects speed alone. */
  readonly cacheBytes?: number;
}

export interface MeasureResult {
  readonly name: string;
  readonly unit?: string;
  /** NaN when the run ended before the window did. */
  readonly value: number;
  readonly expectation?: Expectation & { readonly met: boolean };
}

export interface Trace {
  readonly label: string;
  readonly unit?: string;
  /** One for each of `Plot.seconds`; NaN where the signal has no value. */
  readonly values: Float64Array;
}

/** Two points for each bucket: its least and greatest value, in the order in which they came. */
export interface Plot {
  readonly seconds: Float64Array;
  readonly traces: readonly Trace[];
}

/** Plain data, so it can be posted from a worker. */
export interface SimulationResult {
  /** Less than the stop time after a fault. */
  readonly reachedSeconds: number;
  readonly measures: readonly MeasureResult[];
  /** Of the fixed-point signals. */
  readonly ranges: readonly Range[];
  readonly plot?: Plot;
  /** Faults, warnings and unmet expectations. */
  readonly diagnostics: readonly Diagnostic[];
  readonly cost?: { readonly switchStatesBuilt: number; readonly memoryBytes: number };
}

export interface Simulation {
  /** Does a bounded amount of work, a few milliseconds at most for usual circuits. False once the run has ended. */
  advance(): boolean;
  /** From 0 to 1. */
  progress(): number;
  /** What is known so far. */
  result(): SimulationResult;
}
