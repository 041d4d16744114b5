import { formatEngineering } from '../../src/language/number.ts';
import type { SweepPoint } from '../../src/simulator/analysis/sweep.ts';
import { sweepTable, verdictOf } from '../../src/simulator/analysis/sweep-table.ts';
import { element } from '../dom.ts';
import type { ProbeOutline } from '../engine/outline.ts';
import { formatQuantity } from '../quantity.ts';
import { richText } from '../rich-text.ts';
import { type Range, traceColour } from '../scope/chart.ts';
import { Stack } from '../scope/stack.ts';
import { seriesOf } from '../scope/waveforms.ts';
import { figures, table } from '../table.ts';

export const MOST_PLOTTED_POINTS = 60;
/** Beyond the number of colours, a legend could not tell the traces apart. */
const MOST_NAMED_POINTS = 6;
const DIGITS = 6;

/** A pane for each probe with every point's trace in it, and the table of measures. */
export class SweepResults {
  readonly element: HTMLElement;
  readonly #stack = new Stack({ unit: 's' });
  readonly #summary = element('dl', { class: 'figures' });
  readonly #table = element('div', { class: 'readings' });

  constructor() {
    this.element = element('div', { class: 'analysis' }, this.#stack.element, this.#summary, this.#table);
  }

  /** Points that are still running are undefined. */
  show(points: readonly (SweepPoint | undefined)[], probes: readonly ProbeOutline[]): void {
    const done = points.filter((point) => point !== undefined);
    const isWhole = done.length === points.length;
    const isNamed = isWhole && points.length <= MOST_NAMED_POINTS;
    this.#plot(
      points.slice(0, MOST_PLOTTED_POINTS),
      probes.filter(({ isLogic, states }) => !isLogic && !states),
      isNamed,
    );

    const { columns, rows } = sweepTable(done);
    const cells = done.map((point, row) => {
      const index = points.indexOf(point);
      const heading = element('span', { class: index < MOST_PLOTTED_POINTS ? 'swatch' : '' }, String(index + 1));
      heading.style.setProperty('--trace', `var(${traceColour(index)})`);
      const values = columns.map(({ unit }, column) => {
        const value = rows[row]?.[column];
        return value === undefined ? '–' : formatQuantity(value, unit, DIGITS);
      });
      return [heading, ...values, verdictCell(point)];
    });
    this.#table.replaceChildren(
      done.length > 0 ? table('Sweep results', ['', ...columns.map(({ name }) => name), 'Result'], cells) : '',
    );

    const spreads = columns.flatMap(({ name, unit, isMeasure }, column): [string, string][] => {
      const values = rows.flatMap((row) => row[column] ?? []);
      return isMeasure
        ? [[name, [Math.min(...values), Math.max(...values)].map((value) => formatQuantity(value, unit)).join(' to ')]]
        : [];
    });
    const passed = `${done.filter((point) => verdictOf(point) === 'ok').length} of ${done.length}`;
    this.#summary.replaceChildren(...(done.length > 0 ? figures([['Ok', passed], ...spreads]) : []));
  }

  #plot(points: readonly (SweepPoint | undefined)[], probes: readonly ProbeOutline[], isNamed: boolean): void {
    const nameOf = (point: SweepPoint | undefined): string =>
      Object.entries(point?.params ?? {})
        .map(([name, value]) => `${name}=${formatEngineering(value, '', 3)}`)
        .join(' ');
    const charts = this.#stack.arrange(
      probes.map(({ label, unit }, order) => ({
        title: `Plot of ${label} against time, for each point`,
        caption: label,
        lines: points.map((point, index) => ({
          colour: traceColour(index),
          ...(isNamed && order === 0 && { label: nameOf(point) }),
        })),
        y: { unit },
      })),
    );
    const plots = points.flatMap((point) => (point?.plot?.seconds.length ? [point.plot.seconds] : []));
    if (plots.length === 0) return;
    const range: Range = [
      Math.min(...plots.map((seconds) => seconds[0] ?? 0)),
      Math.max(...plots.map((seconds) => seconds.at(-1) ?? 0)),
    ];
    probes.forEach(({ label }, index) => {
      charts[index]?.show(
        points.map((point) => seriesOf(point?.plot, label)),
        range,
      );
    });
  }
}

function verdictCell(point: SweepPoint): HTMLElement {
  const verdict = verdictOf(point);
  const cause = point.diagnostics.find(
    ({ severity, code }) =>
      severity === (verdict === 'ok' ? 'warning' : 'error') && (verdict !== 'failed' || code !== 'expect-failed'),
  );
  const tone = verdict !== 'ok' ? 'bad' : cause ? 'caution' : 'good';
  return element(
    'span',
    { class: 'verdict' },
    element('span', { class: tone }, verdict),
    cause && richText(`: ${cause.message}`),
  );
}
