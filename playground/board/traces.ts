import { csvHeader } from '../../src/csv.ts';
import type { Capture } from '../../src/monitor/capture.ts';
import type { Plot } from '../../src/simulator/result.ts';
import { type Range, type Series, traceColour } from '../scope/chart.ts';
import { Stack } from '../scope/stack.ts';
import { seriesOf } from '../scope/waveforms.ts';

export interface BoardPicture {
  readonly capture: Capture | undefined;
  readonly names: readonly string[];
  readonly spanSeconds: number;
  /** With the simulated time that goes at the left edge. */
  readonly twin?: { readonly plot: Plot; readonly fromSeconds: number };
}

/** A pane for each output, with the latest `spanSeconds` of a capture. */
export class BoardTraces {
  readonly #stack: Stack;
  #zoom: Range | undefined;

  constructor(redraw: () => void) {
    const zoomTo = (range?: Range): void => {
      this.#zoom = range;
      redraw();
    };
    this.#stack = new Stack({ unit: 's' }, { onSelect: (from, to) => zoomTo([from, to]) });
    this.element.addEventListener('dblclick', () => zoomTo());
  }

  get element(): HTMLElement {
    return this.#stack.element;
  }

  show({ capture, names, spanSeconds, twin }: BoardPicture): void {
    const charts = this.#stack.arrange(
      names.map((label, index) => ({
        title: `Plot of ${label} on the board`,
        lines: [
          { colour: '--sl-color-gray-3', ...(twin && { label: 'simulated' }) },
          { label, colour: traceColour(index), shape: 'steps' },
        ],
        y: {},
      })),
    );
    const fromSeconds = Math.max((capture?.seconds ?? 0) - spanSeconds, 0);
    const range = this.#zoom && this.#zoom[0] < spanSeconds ? this.#zoom : ([0, spanSeconds] as const);
    names.forEach((name, index) => {
      const simulated = seriesOf(twin?.plot, name);
      const shifted = twin &&
        simulated && { ...simulated, xs: simulated.xs.map((seconds) => seconds - twin.fromSeconds) };
      charts[index]?.show([shifted, capture && measured(capture, name, fromSeconds)], range);
    });
  }
}

/** A sample before a gap is drawn for its whole step, or one between two gaps would not show. */
function measured(capture: Capture, name: string, fromSeconds: number): Series {
  const { seconds, values, stepSeconds } = capture.trace(name, fromSeconds);
  const xs: number[] = [];
  const ys: number[] = [];
  values.forEach((value, index) => {
    const x = (seconds[index] as number) - fromSeconds;
    xs.push(x);
    ys.push(value);
    if (Number.isNaN(value) || Number.isFinite(values[index + 1])) return;
    xs.push(x + 0.999 * stepSeconds);
    ys.push(value);
  });
  return { xs: Float64Array.from(xs), values: Float64Array.from(ys) };
}

/** A row for each time at which any output has a sample. A cell is empty where its output has none. */
export function captureCsv(capture: Capture, names: readonly string[]): string {
  const rows = new Map<number, (number | undefined)[]>();
  names.forEach((name, column) => {
    const { seconds, values } = capture.trace(name);
    values.forEach((value, index) => {
      const time = Number((seconds[index] as number).toPrecision(12));
      const row = rows.get(time) ?? names.map(() => undefined);
      if (!Number.isNaN(value)) rows.set(time, row.with(column, value));
    });
  });
  const lines = [...rows].sort(([a], [b]) => a - b).map(([time, row]) => `${time},${row.join(',')}\n`);
  return csvHeader(names) + lines.join('');
}
