import UPlot from 'uplot';
import type { Trace } from '../../src/simulator/result.ts';
import { button, element } from '../dom.ts';
import type { TimeWindow } from '../engine/protocol.ts';
import { formatQuantity } from '../quantity.ts';
import { tickLabels } from './ticks.ts';

export interface PaneOptions {
  /** They share a unit. */
  readonly traces: readonly Trace[];
  /** A CSS custom property for each trace. */
  readonly colours: readonly string[];
  readonly hasTimeLabels: boolean;
  /** Panes with the same key move their cursors together. */
  readonly cursorKey: string;
  onCursor(seconds: number | undefined): void;
  onSelect(window: TimeWindow): void;
}

const VALUE_AXIS_PX = 76;
const TIME_AXIS_PX = 26;
const MIN_DRAG_PX = 5;

const cssValue = (property: string): string => getComputedStyle(document.documentElement).getPropertyValue(property);

/** One value axis with its traces and their legend. */
export class Pane {
  readonly element: HTMLElement;
  readonly #chart: UPlot;
  readonly #resizeObserver: ResizeObserver;

  constructor(options: PaneOptions) {
    const { traces, colours } = options;
    const readouts = traces.map(() => element('span', { class: 'readout' }));
    const legend = traces.map(({ label }, index) => {
      const toggle = button(label, () => this.#toggleTrace(index, toggle), { class: 'trace', 'aria-pressed': 'true' });
      toggle.style.setProperty('--trace', `var(${colours[index]})`);
      return element('span', {}, toggle, readouts[index]);
    });
    const names = traces.map((trace) => trace.label).join(', ');
    const host = element('div', { class: 'chart', role: 'img', 'aria-label': `Plot of ${names} against time` });
    this.element = element('div', { class: 'pane' }, element('div', { class: 'legend' }, ...legend), host);

    this.#chart = new UPlot(chartOptions(options, readouts), [[], ...traces.map(() => [])], host);
    this.#resizeObserver = new ResizeObserver(() => {
      if (host.clientWidth > 0) this.#chart.setSize({ width: host.clientWidth, height: host.clientHeight });
    });
    this.#resizeObserver.observe(host);
  }

  show(seconds: Float64Array, traces: readonly Trace[], window: TimeWindow): void {
    // uPlot leaves a gap only for null.
    const columns = traces.map(({ values }) => Array.from(values, (value) => (Number.isFinite(value) ? value : null)));
    this.#chart.batch(() => {
      this.#chart.setData([seconds, ...columns], false);
      this.#chart.setScale('x', { min: window.fromSeconds, max: window.toSeconds });
    });
  }

  recolour(): void {
    this.#chart.redraw(false);
  }

  destroy(): void {
    this.#resizeObserver.disconnect();
    this.#chart.destroy();
  }

  #toggleTrace(index: number, toggle: HTMLElement): void {
    const show = toggle.ariaPressed !== 'true';
    toggle.ariaPressed = String(show);
    this.#chart.setSeries(index + 1, { show });
  }
}

function chartOptions(options: PaneOptions, readouts: readonly HTMLElement[]): UPlot.Options {
  const unit = options.traces[0]?.unit;
  const timeLabels: UPlot.Axis = options.hasTimeLabels ? { size: TIME_AXIS_PX } : { size: 6, values: () => [] };
  return {
    width: 400,
    height: 120,
    padding: [6, 28, 0, 0],
    legend: { show: false },
    scales: { x: { time: false, auto: false } },
    series: [
      {},
      ...options.colours.map((colour) => ({ stroke: () => cssValue(colour), width: 1.25, points: { show: false } })),
    ],
    axes: [
      { ...axis('s'), space: 90, ...timeLabels },
      { ...axis(unit), space: 26, size: VALUE_AXIS_PX },
    ],
    cursor: {
      y: false,
      sync: { key: options.cursorKey, filters: { pub: (type) => type === 'mousemove' || type === 'mouseleave' } },
      drag: { x: true, y: false, setScale: false },
      // The scope zooms out by simulating again; uPlot would only rescale.
      bind: { dblclick: () => null },
    },
    hooks: {
      setCursor: [
        ({ cursor: { idx }, data }) => {
          options.onCursor(idx == null ? undefined : data[0][idx]);
          readouts.forEach((readout, trace) => {
            const value = idx == null ? null : data[trace + 1]?.[idx];
            readout.textContent = value == null ? '' : formatQuantity(value, unit);
          });
        },
      ],
      setSelect: [
        (chart) => {
          const { left, width } = chart.select;
          chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          if (width < MIN_DRAG_PX) return;
          options.onSelect({ fromSeconds: chart.posToVal(left, 'x'), toSeconds: chart.posToVal(left + width, 'x') });
        },
      ],
    },
  };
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
