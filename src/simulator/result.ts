import type { Expectation } from '../compiler/design.ts';
import type { Diagnostic } from '../language/diagnostic.ts';

export interface SimulationOptions {
  /** Records the probes for plotting, as the extremes of each of `buckets` equal slices of the window. */
  readonly plot?: { readonly buckets: number; readonly fromSeconds?: number; readonly toSeconds?: number };
  /** Receives exported rows in batches: the time, then each probe. The array is valid only during the call. */
  readonly onRows?: (rows: Float64Array, width: number) => void;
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
