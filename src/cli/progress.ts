import type { Simulation } from '../simulator/result.ts';

/** A run that ends sooner shows nothing, and never touches the terminal. */
const FIRST_SHOWN_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 30;
const CLEAR_LINE = '\r\x1b[K';

export function describeProgress(fraction: number, elapsedSeconds: number): string {
  const bar = '#'.repeat(Math.floor(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '.');
  const remaining =
    fraction > 0 ? `, about ${Math.max(Math.round((elapsedSeconds * (1 - fraction)) / fraction), 1)} s left` : '';
  return `[${bar}] ${Math.floor(fraction * 100)}%${remaining}`;
}

/** Runs a simulation to its end, with a progress bar if standard error is a terminal. */
export function runToEnd(simulation: Simulation, mayDraw: boolean): void {
  const started = Date.now();
  let nextDraw = mayDraw ? started + FIRST_SHOWN_MILLISECONDS : Infinity;
  let isDrawn = false;
  try {
    while (simulation.advance()) {
      const now = Date.now();
      if (now < nextDraw) continue;
      isDrawn = process.stderr.isTTY;
      nextDraw = isDrawn ? now + REDRAW_MILLISECONDS : Infinity;
      if (isDrawn) process.stderr.write(CLEAR_LINE + describeProgress(simulation.progress(), (now - started) / 1000));
    }
  } finally {
    if (isDrawn) process.stderr.write(CLEAR_LINE);
  }
}
