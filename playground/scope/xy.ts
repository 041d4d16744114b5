import UPlot from 'uplot';
import { element } from '../dom.ts';
import { Inquiry } from '../engine/inquiry.ts';
import { asChoices, choiceField } from '../fields.ts';
import { markStale, type Panel } from '../panels/panel.ts';
import type { Runner } from '../runner.ts';
import { Chart, cssValue, type Range, traceColour } from './chart.ts';
import { analysedStretch } from './time-window.ts';

const INTERVALS = 20_000;

/** One probe against another, between the cursors or over all that is in view. */
export function xyPanel(runner: Runner): Panel {
  const inquiry = new Inquiry(runner.engine, 'rows', update);
  const fields = [choiceField(runner.view, 'x', 'X'), choiceField(runner.view, 'y', 'Y')];
  const host = element('div', { class: 'panes' });
  let chart: Chart | undefined;
  let shown: { rows: Float64Array; columns: string } | undefined;

  function update(): void {
    const probes = runner.state.outcome?.value.outline.probes ?? [];
    const labels = probes.map(({ label }) => label);
    const stretch = analysedStretch(runner);
    const reply = inquiry.reply(stretch && { ...stretch, intervals: INTERVALS });
    const columns = fields.map((field, order) => {
      field.offer(asChoices(labels), order);
      return labels.indexOf(field.value());
    });
    markStale(host, !reply);
    if (reply && 'failure' in reply) host.replaceChildren(reply.failure);
    if (!reply || 'failure' in reply || (reply.answer === shown?.rows && columns.join() === shown.columns)) return;
    shown = { rows: reply.answer, columns: columns.join() };

    const [xs, ys] = columns.map((column) =>
      reply.answer.filter((_, cell) => cell % (probes.length + 1) === column + 1),
    ) as [Float64Array, Float64Array];
    const [x, y] = columns.map((column) => probes[column]);
    const colour = traceColour(columns[1] ?? 0);
    chart?.destroy();
    chart = new Chart({
      title: `Plot of ${y?.label} against ${x?.label}`,
      lines: [{ colour, shape: 'none' }],
      x: { unit: x?.unit, hasLabels: true },
      y: { unit: y?.unit },
      decorate: (plot) => drawPath(plot, xs, ys, colour),
    });
    host.replaceChildren(chart.element);
    const [xRange, yRange] = [rangeOf(xs), rangeOf(ys)];
    chart.show([{ xs: Float64Array.from(xRange), values: Float64Array.from(yRange) }], xRange, yRange);
  }

  const form = element('div', { class: 'form' }, ...fields.map((field) => field.element));
  return { element: element('div', { class: 'analysis' }, form, host), update };
}

function rangeOf(values: Float64Array): Range {
  const finite = values.filter(Number.isFinite).sort();
  return UPlot.rangeNum(finite[0] ?? 0, finite.at(-1) ?? 0, 0.1, true) as [number, number];
}

function drawPath(chart: UPlot, xs: Float64Array, ys: Float64Array, colour: string): void {
  const { ctx } = chart;
  ctx.strokeStyle = cssValue(colour);
  ctx.beginPath();
  xs.forEach((x, index) => {
    ctx.lineTo(chart.valToPos(x, 'x', true), chart.valToPos(ys[index] as number, 'y', true));
  });
  ctx.stroke();
}
