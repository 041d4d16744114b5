import type { TimeWindow } from '../result.ts';
import { meanOf } from './fourier.ts';
import { findOscillations } from './oscillations.ts';
import { type Replayable, sampleWindow } from './replay.ts';
import type { Work } from './work.ts';

/** One probe between two cursors. NaN where the run gave it no value. */
export interface Reading {
  readonly first: number;
  readonly last: number;
  readonly mean: number;
  readonly rms: number;
  /** Of its strongest oscillation, if the window holds about two periods of that or more. */
  readonly hertz?: number;
}

/** By probe. The values come from the solver itself, so a plot's resolution does not limit them. */
export function* readBetween(run: Replayable, window: TimeWindow): Work<Reading[]> {
  const seconds = window.toSeconds - window.fromSeconds;
  const ends = yield* sampleWindow(run, window, 1);
  const probes = yield* findOscillations(run, window);
  return probes.map(({ means, meanSquares, cycles }, index) => ({
    first: ends[index + 1] ?? Number.NaN,
    last: ends[index + probes.length + 2] ?? Number.NaN,
    mean: meanOf(means),
    rms: Math.sqrt(meanOf(meanSquares)),
    ...(cycles && { hertz: cycles / seconds }),
  }));
}
