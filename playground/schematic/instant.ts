import { type Gauge, gaugesOf, instantSource } from '../../src/schematic/instant.ts';
import { placeReadouts } from '../../src/schematic/labels.ts';
import { svgText } from '../../src/schematic/svg.ts';
import type { MeasureResult } from '../../src/simulator/result.ts';
import { sharedEngine } from '../engine/shared-engine.ts';
import { formatQuantity } from '../quantity.ts';
import type { Workbench } from '../workbench.ts';
import type { Canvas } from './canvas.ts';
import type { SchematicDocument } from './document.ts';

/** Well above what an open switch leaks, and well below a working current. */
const CONDUCTING_AMPERES = 1e-5;
const DIGITS = 4;

/** Shows the values, the conducting switches and the active states at the scope's cursor, by running to that time. */
export function followCursor(
  { runner }: Workbench,
  document: SchematicDocument,
  canvas: Canvas,
  caption: HTMLElement,
): void {
  let wanted: number | undefined;
  let cancel: (() => void) | undefined;

  const show = (gauges: readonly Gauge[], measures: readonly MeasureResult[], seconds?: number): void => {
    const known = gauges.flatMap((gauge, index) => {
      const { value = Number.NaN, unit } = measures.find(({ name }) => name === `gauge${index}`) ?? {};
      const isOn = Math.abs(value) > CONDUCTING_AMPERES;
      const shown = gauge.role === 'switch' && !isOn ? 0 : value;
      return Number.isFinite(value)
        ? [{ ...gauge, isOn, text: formatQuantity(shown, gauge.unit ?? unit, DIGITS) }]
        : [];
    });
    canvas.mark(
      'conducting',
      known.flatMap(({ role, isOn, part }) => (role !== 'value' && isOn && part ? [part] : [])),
    );
    const readouts = placeReadouts(
      document.drawing,
      known.filter(({ role }) => role !== 'state'),
    );
    canvas.setLayer(
      'values',
      readouts
        .map(({ bounds, lines }) => svgText([bounds.left, (bounds.top + bounds.bottom) / 2], lines.join(''), 'start'))
        .join(''),
    );
    caption.textContent = seconds === undefined ? '' : `Values at ${formatQuantity(seconds, 's', 7)}`;
  };

  // One run at a time: the cursor moves faster than a long circuit runs.
  const run = (): void => {
    const { project, outcome } = runner.state;
    const { prefix, drawing, isCurrent } = document;
    const seconds = wanted;
    if (cancel || seconds === undefined || !isCurrent || outcome?.isStale !== false) return;
    const gauges = gaugesOf(drawing, prefix);
    cancel = sharedEngine.start(
      { project: { ...project, source: instantSource(project.source, gauges, seconds) } },
      (event) => {
        if (event.kind !== 'ended' && event.kind !== 'crashed') return;
        cancel = undefined;
        const measures = event.kind === 'ended' ? event.outcome?.result.measures : undefined;
        show(gauges, measures ?? [], measures && seconds);
        if (wanted !== seconds) run();
      },
    );
  };
  const clear = (): void => {
    cancel?.();
    [cancel, wanted] = [undefined, undefined];
    show([], []);
  };

  runner.cursorSeconds.subscribe((seconds) => {
    if (seconds === wanted) return;
    if (seconds === undefined) clear();
    wanted = seconds;
    run();
  });
  document.subscribe((news) => (news === 'drawing' || news === 'opened') && clear());
  // A cursor that stays where it is needs the values of each new run.
  runner.subscribe(({ phase }) => {
    if (phase !== 'ended' || wanted !== undefined) return;
    wanted = runner.cursorSeconds.value;
    run();
  });
}
