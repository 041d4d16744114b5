/** The whole state of a run between two steps: its memory and the core's global variables. */
export interface Checkpoint {
  readonly seconds: number;
  readonly bytes: Uint8Array;
  readonly globals: readonly unknown[];
}

const FIRST_INTERVAL_MS = 20;
const BUDGET_BYTES = 48 << 20;

/**
 * Kept by one run, so that a later run of the same circuit can start close to the time that it looks at. They are
 * spaced by work done, and every other one is dropped whenever they outgrow their memory.
 */
export class Checkpoints {
  #kept: Checkpoint[] = [];
  #intervalMs: number;
  #workMs = 0;

  constructor(intervalMs: number = FIRST_INTERVAL_MS) {
    this.#intervalMs = intervalMs;
  }

  /** Counts the work, and calls `take` if a checkpoint of that size is due. */
  offer(workMs: number, byteCount: number, take: () => Checkpoint): void {
    this.#workMs += workMs;
    if (this.#workMs < this.#intervalMs || byteCount > BUDGET_BYTES / 2) return;
    this.#workMs = 0;
    this.#kept.push(take());
    if (this.#kept.length * byteCount <= BUDGET_BYTES) return;
    this.#kept = this.#kept.filter((_, index) => index % 2 === 1);
    this.#intervalMs *= 2;
  }

  latestBefore(seconds: number): Checkpoint | undefined {
    return this.#kept.findLast((checkpoint) => checkpoint.seconds < seconds);
  }
}
