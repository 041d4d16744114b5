import type UPlot from 'uplot';
import type { Plot, TimeWindow } from '../../src/simulator/result.ts';
import type { Outline, ProbeOutline } from '../engine/outline.ts';
import { type ChartOptions, type Line, type Series, traceColour } from './chart.ts';
import { conversionsBetween, drawSampleMarks, drawStateBands } from './marks.ts';
import { type PaneOptions, Stack } from './stack.ts';

export interface Picture {
  readonly outline: Outline;
  readonly window: TimeWindow;
  readonly plot: Plot;
  /** Drawn pale behind the traces of the same label. */
  readonly earlier?: Plot;
}

type Probe = ProbeOutline & { readonly index: number };

const LANE_FLOOR = 0.15;
const LANE_HEIGHT = 0.7;

export function seriesOf(plot: Plot | undefined, label: string): Series | undefined {
  const trace = plot?.traces.find((candidate) => candidate.label === label);
  return plot && trace && { xs: plot.seconds, values: trace.values };
}

/** The probes against time: a pane for each unit, and below them a lane for each gate, flag and state machine. */
export class Waveforms {
  readonly #stack: Stack;
  /** Signals that only a run shows to be 0 or 1, such as a square wave. They keep their lanes through a zoom. */
  readonly #seenAsLogic = new Set<string>();
  #picture: Picture | undefined;

  constructor(handlers: Pick<ChartOptions, 'onPointer' | 'onSelect'>) {
    this.#stack = new Stack({ unit: 's' }, handlers);
  }

  get element(): HTMLElement {
    return this.#stack.element;
  }

  get picture(): Picture | undefined {
    return this.#picture;
  }

  /** The A/D samples that are marked at present. */
  get sampleInstants(): number[] {
    if (!this.#picture) return [];
    const { outline, window } = this.#picture;
    return conversionsBetween(outline.conversions, window.fromSeconds, window.toSeconds);
  }

  show(picture: Picture | undefined): void {
    this.#picture = picture;
    const probes = (picture?.outline.probes ?? []).map((probe, index) => ({ ...probe, index }));
    const lanes = probes.filter((probe) => probe.states || this.#isLogic(probe));
    const groups = [
      ...Map.groupBy(
        probes.filter((probe) => !lanes.includes(probe)),
        ({ unit }) => unit,
      ).values(),
    ];
    const charts = this.#stack.arrange([
      ...groups.map((group) => this.#pane(group)),
      ...(lanes.length > 0 ? [this.#lanes(lanes)] : []),
    ]);
    if (!picture) return;
    const { plot, earlier, window } = picture;
    [...groups, lanes].forEach((group, index) => {
      const series = [earlier, plot].flatMap((source) => group.map(({ label }) => seriesOf(source, label)));
      charts[index]?.show(series, [window.fromSeconds, window.toSeconds]);
    });
  }

  #isLogic({ label, unit, isLogic, index }: Probe): boolean {
    if (isLogic || unit) return isLogic === true;
    const values = this.#picture?.plot.traces[index]?.values;
    if (!values?.every((value) => value === 0 || value === 1)) this.#seenAsLogic.delete(label);
    else if (values.includes(0) && values.includes(1)) this.#seenAsLogic.add(label);
    return this.#seenAsLogic.has(label);
  }

  #pane(probes: readonly Probe[], style: (probe: Probe, order: number) => Partial<Line> = () => ({})): PaneOptions {
    const lines = probes.map(
      (probe, order): Line => ({ label: probe.label, colour: traceColour(probe.index), ...style(probe, order) }),
    );
    return {
      title: `Plot of ${probes.map(({ label }) => label).join(', ')} against time`,
      lines: [...lines.map((line, order) => ({ ...line, label: undefined, shadows: lines.length + order })), ...lines],
      y: { unit: probes[0]?.unit },
      decorate: (chart) => drawSampleMarks(chart, this.sampleInstants),
    };
  }

  #lanes(probes: readonly Probe[]): PaneOptions {
    const bottomOf = (order: number): number => probes.length - 1 - order;
    const statesOf = ({ index }: Probe): readonly string[] => this.#picture?.outline.probes[index]?.states ?? [];
    const pane = this.#pane(probes, (probe, order) =>
      probe.states
        ? { shape: 'none', place: () => 0, describe: (state) => statesOf(probe)[state] ?? 'none' }
        : { place: (value) => bottomOf(order) + LANE_FLOOR + LANE_HEIGHT * value },
    );
    const decorate = (chart: UPlot): void => {
      probes.forEach((probe, order) => {
        const series =
          probe.states && chart.series[probes.length + order + 1]?.show && seriesOf(this.#picture?.plot, probe.label);
        if (series) drawStateBands(chart, series, statesOf(probe), bottomOf(order));
      });
      pane.decorate?.(chart);
    };
    return { ...pane, y: { lanes: probes.map(({ label }) => label) }, decorate };
  }
}
