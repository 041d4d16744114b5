import { csvHeader, csvRows } from '../../src/csv.ts';
import { element } from '../dom.ts';
import { download, downloadText } from '../download.ts';
import { ask } from '../engine/inquiry.ts';
import type { Runner } from '../runner.ts';
import { cssValue } from './chart.ts';
import { reachedPartOf, shownWindow } from './time-window.ts';

const CSV_INTERVALS = 10_000;
const SWATCH_PX = 14;

export function exportScope(kind: 'CSV' | 'PNG', { engine, view, state }: Runner, scope: HTMLElement): void {
  const outcome = state.outcome?.value;
  if (!outcome) return;
  if (kind === 'PNG') {
    downloadCharts(state.project.name, scope);
    return;
  }
  const labels = outcome.outline.probes.map(({ label }) => label);
  const stretch = reachedPartOf(shownWindow(view, outcome), outcome);
  if (!stretch) {
    alert('The run has not reached the time in view.');
    return;
  }
  ask(engine, 'rows', { ...stretch, intervals: CSV_INTERVALS }, (reply) => {
    if ('failure' in reply) alert(reply.failure);
    else
      downloadText({
        path: `${state.project.name}.csv`,
        text: csvHeader(labels) + csvRows(reply.answer, labels.length + 1),
      });
  });
}

/** The visible charts with their legends, as laid out on the screen, as a PNG. */
export function downloadCharts(name: string, root: HTMLElement): void {
  const panes = [...root.querySelectorAll<HTMLElement>('.pane')].filter((pane) => pane.offsetParent);
  const height = panes.reduce((sum, pane) => sum + pane.offsetHeight, 0);
  const canvas = element('canvas');
  canvas.width = root.offsetWidth * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.fillStyle = cssValue('--surface');
  context.fillRect(0, 0, root.offsetWidth, height);
  context.textBaseline = 'middle';
  for (const pane of panes) {
    drawPane(context, pane);
    context.translate(0, pane.offsetHeight);
  }
  canvas.toBlob((blob) => blob && download(`${name}.png`, blob));
}

function drawPane(context: CanvasRenderingContext2D, pane: HTMLElement): void {
  const origin = pane.getBoundingClientRect();
  for (const part of pane.querySelectorAll<HTMLElement>('canvas, .legend strong, .trace[aria-pressed=true]')) {
    const { left, top, width, height } = part.getBoundingClientRect();
    const [x, y] = [left - origin.left, top - origin.top];
    if (part instanceof HTMLCanvasElement) {
      context.drawImage(part, x, y, width, height);
      continue;
    }
    const style = getComputedStyle(part);
    const swatchPx = part.matches('.trace') ? SWATCH_PX : 0;
    context.fillStyle = style.getPropertyValue('--trace');
    context.fillRect(x, y + height / 2 - 1, swatchPx, 3);
    context.fillStyle = style.color;
    context.font = `${style.fontSize} ${style.fontFamily}`;
    context.fillText(part.textContent, x + 1.5 * swatchPx, y + height / 2);
  }
}
