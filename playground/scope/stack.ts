import { element } from '../dom.ts';
import { Chart, type ChartOptions } from './chart.ts';

export type PaneOptions = Omit<ChartOptions, 'x' | 'pointerKey' | 'onPointer' | 'onSelect'>;

let stackCount = 0;

/** Charts one above another, on one horizontal axis. */
export class Stack {
  readonly element: HTMLElement = element('div', { class: 'panes' });
  readonly #shared: Pick<ChartOptions, 'pointerKey' | 'onPointer' | 'onSelect'>;
  readonly #x: Omit<ChartOptions['x'], 'hasLabels'>;
  #charts: Chart[] = [];
  #layout: string | undefined;

  constructor(x: Omit<ChartOptions['x'], 'hasLabels'>, handlers: Pick<ChartOptions, 'onPointer' | 'onSelect'> = {}) {
    this.#x = x;
    this.#shared = { ...handlers, pointerKey: `stack-${stackCount++}` };
  }

  /** Rebuilds the charts only if the panes differ in something other than their functions. */
  arrange(panes: readonly PaneOptions[]): readonly Chart[] {
    const layout = JSON.stringify(panes);
    if (layout === this.#layout) return this.#charts;
    this.#layout = layout;
    for (const chart of this.#charts) {
      chart.destroy();
      chart.element.remove();
    }
    this.#charts = panes.map(
      (pane, index) =>
        new Chart({ ...pane, ...this.#shared, x: { ...this.#x, hasLabels: index === panes.length - 1 } }),
    );
    this.element.prepend(...this.#charts.map((chart) => chart.element));
    return this.#charts;
  }
}
