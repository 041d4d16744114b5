import type { TimeWindow } from '../engine/protocol.ts';

/** Narrower than any switching event of interest, and still many of the solver's ticks. */
const MIN_WIDTH_SECONDS = 10e-9;

/** Slides a window into the run. Undefined if it covers all of it. */
export function fitWindow({ fromSeconds, toSeconds }: TimeWindow, stopSeconds: number): TimeWindow | undefined {
  const width = Math.max(toSeconds - fromSeconds, MIN_WIDTH_SECONDS);
  if (width >= stopSeconds) return undefined;
  const from = Math.max(0, Math.min(fromSeconds, stopSeconds - width));
  return { fromSeconds: from, toSeconds: Math.min(from + width, stopSeconds) };
}

/** Scales a window about its middle, then shifts it by a number of its own widths. */
export function moveWindow({ fromSeconds, toSeconds }: TimeWindow, scale: number, shift: number): TimeWindow {
  const width = toSeconds - fromSeconds;
  const middle = fromSeconds + width * (0.5 + shift);
  return { fromSeconds: middle - (width * scale) / 2, toSeconds: middle + (width * scale) / 2 };
}
