import UPlot from 'uplot';
import { button, element, setText } from '../dom.ts';
import { formatQuantity } from '../quantity.ts';
import { tickLabels } from './ticks.ts';

export interface Line {
  /** Without one it stays out of the legend. */
  readonly label?: string;
  /** A CSS custom property. */
  readonly colour: string;
  /** Drawn pale, for comparison. It is hidden along with the line of this index. */
  readonly shadows?: number;
  readonly shape?: 'steps' | 'dots' | 'none';
  /** Where a value is drawn, if not at itself. */
  readonly place?: (value: number) => number;
  readonly describe?: (value: number) => string;
}

export interface Series {
  /** Rising. */
  readonly xs: Float64Array;
  readonly values: Float64Array;
}

export type Range = readonly [number, number];

export interface ChartOptions {
  /** For screen readers. */
  readonly title: string;
  /** Stands before the legend. */
  readonly caption?: string;
  readonly lines: readonly Line[];
  readonly x: { readonly unit?: string; readonly isLogarithmic?: boolean; readonly hasLabels: boolean };
  /** With `lanes`, each label gets a band one unit high, from the top down. */
  readonly y: { readonly unit?: string; readonly lanes?: readonly string[]; readonly steps?: readonly number[] };
  /** Charts with the same key move their pointers together. */
  readonly pointerKey?: string;
  onPointer?(x: number | undefined): void;
  onSelect?(from: number, to: number): void;
  /** Draws over the lines, clipped to the plot. */
  decorate?(chart: UPlot): void;
}

/** Every chart has these margins, so stacked ones share an axis. scope.css places the cursors by them. */
const VALUE_AXIS_PX = 76;
const RIGHT_MARGIN_PX = 28;
const LABELS_PX = 26;
const MIN_DRAG_PX = 5;
const LANE_LABEL_CHARACTERS = 10;
/** The theme defines `--trace-0` and so on. */
const COLOUR_COUNT = 6;

export const traceColour = (index: number): string => `--trace-${index % COLOUR_COUNT}`;

const cssValues = new Map<string, string>();
const charts = new Set<UPlot>();

/** Remembered, since reading a style in the middle of a redraw makes the browser work out all the others. */
export function cssValue(property: string): string {
  const value = cssValues.get(property) ?? getComputedStyle(document.documentElement).getPropertyValue(property);
  if (value !== '') cssValues.set(property, value);
  return value;
}

new MutationObserver(() => {
  cssValues.clear();
  for (const chart of charts) chart.redraw(false);
}).observe(document.documentElement, { attributeFilter: ['data-theme'] });

/** One value axis with its lines and their legend. */
export class Chart {
  readonly element: HTMLElement;
  readonly #options: ChartOptions;
  readonly #chart: UPlot;
  readonly #resizeObserver: ResizeObserver;
  readonly #readouts: readonly HTMLElement[];
  #series: readonly (Series | undefined)[] = [];
  #yRange: Range | undefined;

  constructor(options: ChartOptions) {
    const { lines, title, caption, x, y } = options;
    this.#options = options;
    this.#readouts = lines.map(() => element('span', { class: 'readout' }));
    const legend = lines.map(({ label, colour }, index) => {
      if (label === undefined) return undefined;
      const toggle = button(label, () => this.#toggle(index, toggle), { class: 'trace', 'aria-pressed': 'true' });
      toggle.style.setProperty('--trace', `var(${colour})`);
      return element('span', {}, toggle, this.#readouts[index]);
    });
    const host = element('div', { class: 'chart', role: 'img', 'aria-label': title });
    this.element = element(
      'div',
      { class: y.lanes ? 'pane lanes' : 'pane' },
      element('div', { class: 'legend' }, caption && element('strong', {}, caption), ...legend),
      host,
    );
    this.element.style.setProperty('--labels', x.hasLabels ? '20px' : '0px');
    this.element.style.setProperty('--lanes', String(y.lanes?.length ?? 0));

    this.#chart = new UPlot(this.#settings(), [[], ...lines.map(() => [])], host);
    charts.add(this.#chart);
    this.#resizeObserver = new ResizeObserver(() => {
      if (host.clientWidth > 0) this.#chart.setSize({ width: host.clientWidth, height: host.clientHeight });
    });
    this.#resizeObserver.observe(host);
  }

  /** A series for each line. Without `yRange` the value axis fits what is in view. */
  show(series: readonly (Series | undefined)[], [min, max]: Range, yRange?: Range): void {
    this.#series = series;
    this.#yRange = yRange;
    const data = align(this.#options.lines, series);
    this.#chart.batch(() => {
      this.#chart.setData(data, false);
      this.#chart.setScale('x', { min, max });
      if (yRange) this.#chart.setScale('y', { min: yRange[0], max: yRange[1] });
    });
  }

  destroy(): void {
    charts.delete(this.#chart);
    this.#resizeObserver.disconnect();
    this.#chart.destroy();
  }

  #toggle(index: number, toggle: HTMLElement): void {
    const show = toggle.ariaPressed !== 'true';
    toggle.ariaPressed = String(show);
    this.#options.lines.forEach(({ shadows }, line) => {
      if (line === index || shadows === index) this.#chart.setSeries(line + 1, { show });
    });
  }

  #point(x: number | undefined): void {
    const { lines, y, onPointer } = this.#options;
    onPointer?.(x);
    lines.forEach(({ describe = (value) => formatQuantity(value, y.unit) }, index) => {
      const value = x === undefined ? Number.NaN : valueAt(this.#series[index], x);
      setText(this.#readouts[index] as HTMLElement, Number.isFinite(value) ? describe(value) : '');
    });
  }

  #settings(): UPlot.Options {
    const { lines, x, y, pointerKey, onSelect, decorate } = this.#options;
    const { lanes } = y;
    const fitted: UPlot.Range.Function = (_chart, min, max) =>
      min === null ? [null, null] : UPlot.rangeNum(min, max, 0.1, true);
    return {
      width: 400,
      height: 120,
      padding: [6, RIGHT_MARGIN_PX, 0, 0],
      legend: { show: false },
      scales: {
        x: { time: false, auto: false, ...(x.isLogarithmic && { distr: 3, range: (_chart, min, max) => [min, max] }) },
        y: { range: (...found) => (lanes ? [0, lanes.length] : this.#yRange ? [...this.#yRange] : fitted(...found)) },
      },
      series: [{}, ...lines.map(seriesSettings)],
      axes: [
        {
          ...axis(x.unit),
          space: 90,
          ...(x.isLogarithmic && {
            space: 12,
            filter: (_chart, ticks) => ticks,
            values: (_chart, ticks) => decadeLabels(ticks, x.unit),
          }),
          ...(x.hasLabels ? { size: LABELS_PX } : { size: 6, values: () => [] }),
        },
        {
          ...axis(y.unit),
          space: 26,
          size: VALUE_AXIS_PX,
          ...(y.steps && { incrs: [...y.steps] }),
          ...(lanes && laneAxis(lanes)),
        },
      ],
      cursor: {
        y: false,
        points: { show: false },
        ...(pointerKey && {
          sync: { key: pointerKey, filters: { pub: (type) => type === 'mousemove' || type === 'mouseleave' } },
        }),
        drag: { x: onSelect !== undefined, y: false, setScale: false },
        // Zooming out is the owner's business; uPlot would only rescale.
        bind: { dblclick: () => null },
      },
      hooks: {
        setCursor: [({ cursor: { idx }, data }) => this.#point(idx == null ? undefined : data[0][idx])],
        setSelect: [
          (chart) => {
            const { left, width } = chart.select;
            chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
            if (width >= MIN_DRAG_PX) onSelect?.(chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x'));
          },
        ],
        draw: decorate ? [(chart) => drawClipped(chart, decorate)] : [],
      },
    };
  }
}

function drawClipped(chart: UPlot, draw: (chart: UPlot) => void): void {
  const { ctx, bbox } = chart;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.lineWidth = UPlot.pxRatio;
  ctx.globalAlpha = 1;
  ctx.setLineDash([]);
  draw(chart);
  ctx.restore();
}

function seriesSettings({ colour, shadows, shape }: Line): UPlot.Series {
  const stroke = (): string => cssValue(colour);
  return {
    stroke,
    // A canvas has a fast path for lines of one pixel, and a dense waveform has thousands of strokes.
    width: shape === 'dots' ? 1.5 : 1,
    points: { show: shape === 'dots', size: 4, fill: stroke },
    ...(shadows !== undefined && { alpha: 0.35 }),
    ...(shape === 'steps' && { paths: UPlot.paths.stepped?.({ align: 1 }) }),
    ...(shape === 'none' && { paths: () => null }),
  };
}

const NO_SERIES: Series = { xs: new Float64Array(), values: new Float64Array() };

/** uPlot wants one column of x for all lines, and leaves a gap only for null. */
function align(lines: readonly Line[], given: readonly (Series | undefined)[]): UPlot.AlignedData {
  const series = lines.map((_, index) => given[index] ?? NO_SERIES);
  const { xs: longest } = series.reduce((best, other) => (other.xs.length > best.xs.length ? other : best), NO_SERIES);
  const isShared = series.every(
    ({ xs }) => xs.length === 0 || (xs[0] === longest[0] && xs.at(-1) === longest[xs.length - 1]),
  );
  const columns = series.map(({ values }, index) => {
    const place = lines[index]?.place;
    const column = new Array<number | null>(isShared ? longest.length : values.length);
    for (let point = 0; point < column.length; point++) {
      const value = values[point] as number;
      column[point] = Number.isFinite(value) ? (place ? place(value) : value) : null;
    }
    return column;
  });
  return isShared ? [longest, ...columns] : UPlot.join(series.map(({ xs }, index) => [xs, columns[index] ?? []]));
}

/** At the last point that is not after `x`. */
function valueAt({ xs, values }: Series = NO_SERIES, x: number): number {
  return x > (xs.at(-1) ?? x) ? Number.NaN : (values[xs.findLastIndex((known) => known <= x)] ?? Number.NaN);
}

function axis(unit: string | undefined): UPlot.Axis {
  return {
    font: `11px ${cssValue('--sl-font-system')}`,
    stroke: () => cssValue('--sl-color-gray-3'),
    grid: { stroke: () => cssValue('--sl-color-gray-6'), width: 1 },
    ticks: { show: false },
    values: (_chart, ticks, _axis, _space, step) => tickLabels(ticks, step, unit),
  };
}

function laneAxis(lanes: readonly string[]): UPlot.Axis {
  const shorten = (name: string): string =>
    name.length > LANE_LABEL_CHARACTERS ? `…${name.slice(1 - LANE_LABEL_CHARACTERS)}` : name;
  return {
    grid: { show: false },
    splits: () => lanes.map((_, lane) => lane + 0.5),
    values: () => lanes.map(shorten).reverse(),
  };
}

/** A short axis also names the ticks at 2 and 5. */
function decadeLabels(ticks: readonly number[], unit: string | undefined): string[] {
  const named = ticks.length > 16 ? '1' : '125';
  return ticks.map((tick) => (named.includes(tick.toExponential(0).charAt(0)) ? formatQuantity(tick, unit, 2) : ''));
}
