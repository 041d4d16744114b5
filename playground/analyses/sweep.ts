import { formatEngineering } from '../../src/language/number.ts';
import type { SweepPoint } from '../../src/simulator/analysis/sweep.ts';
import {
  checkSweep,
  DEFAULT_SEED,
  lostSweepPoint,
  pointCount,
  readSweepValues,
  type SweepPlan,
} from '../../src/simulator/analysis/sweep-plan.ts';
import { sweepCsv } from '../../src/simulator/analysis/sweep-table.ts';
import { button, element } from '../dom.ts';
import { downloadText } from '../download.ts';
import type { Outline } from '../engine/outline.ts';
import { askAll, MOST_WORKERS } from '../engine/pool.ts';
import { textField } from '../fields.ts';
import { markStale, type Panel } from '../panels/panel.ts';
import type { NamedProject } from '../project.ts';
import { richText } from '../rich-text.ts';
import type { Runner } from '../runner.ts';
import { downloadCharts } from '../scope/export.ts';
import { fitWindow } from '../scope/time-window.ts';
import { BatchControls } from './batch-controls.ts';
import { FormError, readForm, wholeNumberIn } from './numbers.ts';
import { MOST_PLOTTED_POINTS, SweepResults } from './sweep-results.ts';

/** The command line takes more. */
const MOST_POINTS = 2000;
const BUCKETS = 512;

/** Runs the circuit for lists of values and for random tolerances. */
export function sweepPanel(runner: Runner): Panel {
  const { view } = runner;
  const axisFields = new Map<string, ReturnType<typeof textField>>();
  const axisList = element('div', { class: 'form axes', role: 'group', 'aria-label': 'Values to sweep' });
  const runs = textField(view, 'runs', 'Monte Carlo runs', '0');
  const seed = textField(view, 'seed', 'Seed', String(DEFAULT_SEED));
  const workers = textField(view, 'workers', 'Workers', String(MOST_WORKERS));
  const results = new SweepResults();
  const controls = new BatchControls('Run sweep', start, draw);
  const fileName = (): string => `${swept?.project.name}-sweep`;
  const exporters = [
    button(
      'CSV',
      () => downloadText({ path: `${fileName()}.csv`, text: sweepCsv(points.filter((point) => point !== undefined)) }),
      { disabled: '' },
    ),
    button('PNG', () => downloadCharts(fileName(), results.element), { disabled: '' }),
  ];
  const help = element('p', { class: 'hint' });
  const form = element(
    'div',
    { class: 'form', hidden: '' },
    runs.element,
    seed.element,
    workers.element,
    controls.element,
    ...exporters,
  );
  let points: (SweepPoint | undefined)[] = [];
  let swept: { project: NamedProject; outline: Outline } | undefined;
  let offered = '';

  function readPlan({ knobs }: Outline): SweepPlan {
    const axes = knobs.flatMap(({ name }) => {
      const text = axisFields.get(name)?.input.value.trim() ?? '';
      if (text === '') return [];
      const read = readSweepValues(text);
      if ('message' in read) throw new FormError({ ...read, message: `${name}: ${read.message}` });
      return [{ name, ...read }];
    });
    const runCount = wholeNumberIn(runs, 0, MOST_POINTS);
    const plan = { axes, ...(runCount > 0 && { monteCarlo: { runs: runCount, seed: wholeNumberIn(seed, 0, 1e9) } }) };
    const refusal = checkSweep(plan, knobs);
    if (refusal) throw new FormError(refusal);
    if (axes.length + runCount === 0)
      throw new FormError({ message: 'There is nothing to sweep.', hint: 'Give a param some values.' });
    if (pointCount(plan) <= MOST_POINTS) return plan;
    throw new FormError({
      message: `That is more than ${MOST_POINTS} points.`,
      hint: 'Use `loopsmith sweep` for so many.',
    });
  }

  function start(): void {
    const { project, outline } = runner.state;
    if (outline?.isStale !== false) {
      controls.refuse({ message: 'The circuit has not compiled.', hint: 'Mend its errors first.' });
      return;
    }
    const read = () => ({ plan: readPlan(outline.value), workerCount: wholeNumberIn(workers, 1, 256) });
    const settings = readForm(read, (refusal) => controls.refuse(refusal));
    if (!settings) return;
    const { plan, workerCount } = settings;
    const plot = { buckets: BUCKETS, ...(view.zoom && fitWindow(view.zoom, outline.value.stopSeconds ?? 0)) };
    const request = { source: project.source, options: { files: project.files }, plan };
    const questions = Array.from({ length: pointCount(plan) }, (_, index) => ({
      ...request,
      index,
      ...(index < MOST_PLOTTED_POINTS && { plot }),
    }));
    swept = { project, outline: outline.value };
    points = questions.map(() => undefined);
    let doneCount = 0;
    const withdraw = askAll(
      'sweepPoint',
      questions,
      (index, reply) => {
        points[index] = 'answer' in reply ? reply.answer : lostSweepPoint(plan, index, reply.failure);
        controls.advance(++doneCount, questions.length);
      },
      workerCount,
    );
    controls.begin('Running…', withdraw);
  }

  function draw(): void {
    results.show(points, swept?.outline.probes ?? []);
    markStale(results.element, swept?.project !== runner.state.project);
    for (const exporter of exporters) exporter.disabled = !points.some(Boolean);
  }

  function offer({ knobs }: Outline): void {
    const fields = knobs.map(({ name, value }) => {
      const field = axisFields.get(name) ?? textField(view, `sweep.${name}`, name);
      axisFields.set(name, field);
      field.input.placeholder = formatEngineering(value);
      return field.element;
    });
    const names = knobs.map(({ name }) => name).join(' ');
    if (names === offered && help.hasChildNodes()) return;
    offered = names;
    axisList.replaceChildren(...fields);
    form.hidden = knobs.length === 0;
    const advice = 'Give any params a list, such as `1k, 2k, 5k`, or a range, such as `1k:5k:9` or `1k:100k:5:log`.';
    help.replaceChildren(
      richText(knobs.length > 0 ? advice : 'A sweep changes params. Declare one, as in `param R = 5`.'),
    );
  }

  return {
    element: element('div', { class: 'analysis sweep' }, help, axisList, form, results.element),
    update({ outline, project }) {
      if (outline) offer(outline.value);
      markStale(results.element, swept?.project !== project);
    },
  };
}
