import UPlot from 'uplot';
import type { Outline } from '../engine/outline.ts';
import { cssValue, type Series, traceColour } from './chart.ts';

/** What a chart draws besides its lines. */

const MOST_MARKS = 50;
const MARK_PX = 4;
const BAND_INSET = 0.1;

const canvasX = (chart: UPlot, x: number): number => chart.valToPos(x, 'x', true);

export function drawRule(chart: UPlot, scale: 'x' | 'y', value: number): void {
  const { ctx, bbox } = chart;
  const at = chart.valToPos(value, scale, true);
  ctx.strokeStyle = cssValue('--sl-color-gray-3');
  ctx.setLineDash([2 * UPlot.pxRatio, 3 * UPlot.pxRatio]);
  ctx.beginPath();
  ctx.moveTo(scale === 'x' ? at : bbox.left, scale === 'x' ? bbox.top : at);
  ctx.lineTo(scale === 'x' ? at : bbox.left + bbox.width, scale === 'x' ? bbox.top + bbox.height : at);
  ctx.stroke();
}

/** The sampling instants in a window, once they are far enough apart to be told apart. */
export function conversionsBetween(conversions: Outline['conversions'], from: number, to: number): number[] {
  return conversions.flatMap(({ firstSeconds, periodSeconds }) => {
    if (to - from > MOST_MARKS * periodSeconds) return [];
    const first = Math.max(Math.ceil((from - firstSeconds) / periodSeconds), 0);
    const count = Math.floor((to - firstSeconds) / periodSeconds) - first + 1;
    return Array.from({ length: Math.max(count, 0) }, (_, index) => firstSeconds + (first + index) * periodSeconds);
  });
}

export function drawSampleMarks(chart: UPlot, instants: readonly number[]): void {
  const { ctx, bbox } = chart;
  const size = MARK_PX * UPlot.pxRatio;
  ctx.fillStyle = cssValue('--sl-color-gray-3');
  for (const seconds of instants) {
    const x = canvasX(chart, seconds);
    ctx.globalAlpha = 0.4;
    drawRule(chart, 'x', seconds);
    ctx.globalAlpha = 1;
    ctx.fill(new Path2D(`M${x - size} ${bbox.top}h${2 * size}l${-size} ${1.5 * size}z`));
  }
}

/** A tinted and named box for each spell in one state. `bottom` is the lane's place on the value axis. */
export function drawStateBands(chart: UPlot, { xs, values }: Series, states: readonly string[], bottom: number): void {
  const { ctx, bbox } = chart;
  const top = chart.valToPos(bottom + 1 - BAND_INSET, 'y', true);
  const height = chart.valToPos(bottom + BAND_INSET, 'y', true) - top;
  ctx.font = `${11 * UPlot.pxRatio}px ${cssValue('--sl-font-system')}`;
  ctx.textAlign = 'center';
  ctx.textBaseline = 'middle';
  for (let start = 0, end = 1; start < values.length; start = end++) {
    const state = values[start] as number;
    while (end < values.length && values[end] === state) end++;
    const name = states[state];
    const left = Math.max(canvasX(chart, xs[start] as number), bbox.left);
    const right = Math.min(canvasX(chart, xs[Math.min(end, xs.length - 1)] as number), bbox.left + bbox.width);
    if (name === undefined || right < left) continue;
    ctx.fillStyle = cssValue(traceColour(state));
    ctx.globalAlpha = 0.3;
    ctx.fillRect(left, top, right - left, height);
    ctx.globalAlpha = 1;
    // However short the spell, its edge shows.
    ctx.fillRect(left, top, UPlot.pxRatio, height);
    ctx.fillStyle = cssValue('--sl-color-white');
    if (right - left > height && ctx.measureText(name).width < right - left)
      ctx.fillText(name, (left + right) / 2, top + height / 2);
  }
}
