import type { TimeWindow } from '../result.ts';
import { relativeDistance } from './complex.ts';
import { dominantLine, meanOf, phasorAt } from './fourier.ts';
import { averageWindow, type Replayable, type Slices } from './replay.ts';
import { MOST_SLICES, sliceCountFor } from './rhythms.ts';
import type { Work } from './work.ts';

export interface Oscillation extends Slices {
  /** Of the strongest one, in the whole window. */
  readonly cycles?: number;
}

/** A prime: a frequency that folds onto one line with a power of two of slices folds elsewhere with this many more. */
const FURTHER_SLICES = 1021;
/** Of a line's size. A true line differs far less between the two sets of slices, and a folded one is gone. */
const SAME_LINE = 0.5;
const FINER = 8;

/**
 * Each probe's slices and strongest oscillation. A resonance or a hysteretic loop can be faster than anything that
 * drives the circuit, and then folds down to a false line, so the slices get finer until the lines are true.
 */
export function* findOscillations(run: Replayable, window: TimeWindow, only?: number): Work<Oscillation[]> {
  let count = sliceCountFor(run.circuit, window.toSeconds - window.fromSeconds);
  for (; ; count = Math.min(count * FINER, MOST_SLICES)) {
    const found: Oscillation[] = [];
    let others: Slices[] | undefined;
    let hasFolded = false;
    for (const [probe, slices] of (yield* averageWindow(run, window, count)).entries()) {
      const { means, meanSquares } = slices;
      const line = probe === (only ?? probe) ? dominantLine(means) : undefined;
      let isFolded = false;
      // A folded sine leaves more of its power within the slices than it shows in their means.
      if (line && meanOf(meanSquares) - meanOf(means.map((mean) => mean ** 2)) > line.amplitude ** 2 / 2) {
        others ??= yield* averageWindow(run, window, count + FURTHER_SLICES);
        const again = phasorAt((others[probe] as Slices).means, line.cycles);
        isFolded = relativeDistance(phasorAt(means, line.cycles), again) > SAME_LINE;
      }
      hasFolded ||= isFolded;
      found.push({ ...slices, cycles: isFolded ? undefined : line?.cycles });
      yield;
    }
    if (!hasFolded || count === MOST_SLICES) return found;
  }
}
