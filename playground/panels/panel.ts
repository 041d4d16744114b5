import type { RunState } from '../runner.ts';

/** A view of the runner's state. */
export interface Panel {
  readonly element: HTMLElement;
  update(state: RunState): void;
}

/** Dims what an earlier text produced. */
export function markStale(element: HTMLElement, isStale: boolean | undefined): void {
  element.toggleAttribute('data-stale', isStale === true);
}
