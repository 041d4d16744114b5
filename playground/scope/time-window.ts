import type { Outcome, Stretch, TimeWindow } from '../engine/protocol.ts';
import type { Runner } from '../runner.ts';
import type { View } from '../view.ts';

/** Narrower than any switching event of interest, and still many of the solver's ticks. */
const MIN_WIDTH_SECONDS = 10e-9;
const LEAST_ANALYSED_SECONDS = 10e-12;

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

export function shownWindow({ zoom }: View, { stopSeconds }: Outcome): TimeWindow {
  return (zoom && fitWindow(zoom, stopSeconds)) ?? { fromSeconds: 0, toSeconds: stopSeconds };
}

/** Cursors A and B, if they are on. A run that has become shorter pushes them back. */
export function cursorSeconds({ view, state }: Runner): readonly [number, number] | undefined {
  const times = view.times('cursors');
  const stopSeconds = state.outcome?.value.stopSeconds ?? 0;
  return times && [Math.min(times[0], stopSeconds), Math.min(times[1], stopSeconds)];
}

/** What an analysis looks at: the time between the cursors, or else all that is in view. */
export function analysedStretch(runner: Runner): Stretch | undefined {
  const outcome = runner.state.outcome?.value;
  if (!outcome) return undefined;
  const cursors = cursorSeconds(runner);
  const window = cursors
    ? { fromSeconds: Math.min(...cursors), toSeconds: Math.max(...cursors) }
    : shownWindow(runner.view, outcome);
  const isAwaited = runner.state.phase === 'running' && window.toSeconds > outcome.result.reachedSeconds;
  return isAwaited ? undefined : reachedPartOf(window, outcome);
}

/** Undefined if the run stopped before the window, or the window is empty. */
export function reachedPartOf(
  { fromSeconds, toSeconds }: TimeWindow,
  { subject, result }: Outcome,
): Stretch | undefined {
  const window = { fromSeconds, toSeconds: Math.min(toSeconds, result.reachedSeconds) };
  return window.toSeconds - fromSeconds >= LEAST_ANALYSED_SECONDS ? { subject, window } : undefined;
}
