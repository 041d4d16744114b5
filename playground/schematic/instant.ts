import { type Gauge, gaugesOf, instantSource } from '../../src/schematic/instant.ts';
import { placeReadouts } from '../../src/schematic/labels.ts';
import { svgText } from '../../src/schematic/svg.ts';
import type { MeasureResult } from '../../src/simulator/result.ts';
import type { Outcome } from '../engine/protocol.ts';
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
  let cancel: (() => void) | undefined;
  /** The run and the instant that the values on show, or on their way, belong to. */
  let asked: { readonly outcome: Outcome; readonly seconds: number } | undefined;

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

  const clear = (): void => {
    if (!asked) return;
    cancel?.();
    [cancel, asked] = [undefined, undefined];
    show([], []);
  };
  // One run at a time: the cursor moves faster than a long circuit runs.
  const follow = (): void => {
    const { outcome, phase } = runner.state;
    const { prefix, drawing, isCurrent } = document;
    const seconds = runner.cursorSeconds.value;
    const isWanted = seconds !== undefined && isCurrent && outcome?.isStale === false && phase !== 'running';
    if (!isWanted || asked?.outcome !== outcome.value) clear();
    if (!isWanted || cancel || asked?.seconds === seconds) return;
    asked = { outcome: outcome.value, seconds };
    const { project, overrides } = outcome.value.subject;
    const gauges = gaugesOf(drawing, prefix);
    const source = instantSource(project.source, gauges, seconds);
    cancel = runner.engine.start({ project: { ...project, source }, overrides }, (event) => {
      if (event.kind !== 'ended' && event.kind !== 'crashed') return;
      cancel = undefined;
      const measures = event.kind === 'ended' ? event.outcome?.result.measures : undefined;
      show(gauges, measures ?? [], measures && seconds);
      if (!measures) caption.textContent = 'The values could not be found.';
      follow();
    });
  };
  runner.cursorSeconds.subscribe(follow);
  runner.subscribe(follow);
  document.subscribe((news) => {
    if (news === 'drawing' || news === 'opened') clear();
    follow();
  });
}
