import { compile } from '../compiler/index.ts';
import { formatEngineering } from '../language/number.ts';
import { simulate } from '../simulator/embedded.ts';
import type { Trace } from '../simulator/result.ts';

/** A circuit's probes as the lanes of a timing diagram, simulated while the site is built. */

export const PLOT_WIDTH = 520;
export const LANE_HEIGHT = 20;
const MOST_TICKS = 8;

export interface TimingDiagram {
  /** Each path fills one lane, which spans zero and its signal's values. */
  readonly lanes: readonly { readonly label: string; readonly path: string }[];
  readonly ticks: readonly { readonly x: number; readonly label: string }[];
}

interface Point {
  readonly x: number;
  readonly y: number;
}

export function timingDiagram(source: string): TimingDiagram {
  const { circuit, diagnostics } = compile(source);
  const plot = circuit && simulate(circuit, { plot: { buckets: 2 * PLOT_WIDTH } }).plot;
  const stopSeconds = circuit?.design.run?.stopSeconds;
  if (!plot || !stopSeconds) throw new Error(`A timing diagram does not run. ${diagnostics[0]?.message}`);
  const xOf = (seconds: number): number => Math.round((2 * PLOT_WIDTH * seconds) / stopSeconds) / 2;
  const xs = Array.from(plot.seconds, xOf);
  return {
    lanes: plot.traces.map((trace) => ({ label: trace.label, path: pathOf(xs, trace) })),
    ticks: tickTimes(stopSeconds).map((seconds) => ({ x: xOf(seconds), label: formatEngineering(seconds, 's') })),
  };
}

function pathOf(xs: readonly number[], { values }: Trace): string {
  const [least, greatest] = [Math.min(0, ...values), Math.max(0, ...values)];
  const corners: Point[] = [];
  // Most points lie on a straight line, and would only add to the page's weight.
  values.forEach((value, k) => {
    const point = { x: xs[k] as number, y: LANE_HEIGHT * (1 - (value - least) / (greatest - least || 1)) };
    const [from, last] = corners.slice(-2);
    if (from && last && isInLine(from, last, point)) corners.pop();
    corners.push(point);
  });
  return `M${corners.map(({ x, y }) => `${x} ${y.toFixed(1)}`).join(' ')}`;
}

function isInLine(from: Point, middle: Point, to: Point): boolean {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return Math.abs((middle.x - from.x) * dy - (middle.y - from.y) * dx) <= 0.01 * Math.hypot(dx, dy);
}

function tickTimes(stopSeconds: number): number[] {
  const decade = 10 ** Math.floor(Math.log10(stopSeconds / MOST_TICKS));
  const step = decade * ([1, 2.5, 5].find((factor) => stopSeconds / (decade * factor) <= MOST_TICKS) ?? 10);
  return Array.from({ length: Math.floor(stopSeconds / step + 1e-9) + 1 }, (_, k) => k * step);
}
