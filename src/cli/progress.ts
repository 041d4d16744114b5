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

/** Drawn only if standard error is a terminal. */
export class ProgressBar {
  readonly #started = Date.now();
  #nextDraw = this.#started + FIRST_SHOWN_MILLISECONDS;
  #isDrawn = false;

  show(fraction: () => number): void {
    const now = Date.now();
    if (now < this.#nextDraw) return;
    this.#isDrawn = process.stderr.isTTY;
    this.#nextDraw = this.#isDrawn ? now + REDRAW_MILLISECONDS : Infinity;
    if (this.#isDrawn) process.stderr.write(CLEAR_LINE + describeProgress(fraction(), (now - this.#started) / 1000));
  }

  clear(): void {
    if (this.#isDrawn) process.stderr.write(CLEAR_LINE);
  }
}

export function runToEnd(simulation: Simulation, mayDraw: boolean): void {
  const bar = new ProgressBar();
  try {
    while (simulation.advance()) if (mayDraw) bar.show(() => simulation.progress());
  } finally {
    bar.clear();
  }
}
