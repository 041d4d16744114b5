import type { Diagnostic } from '../../src/language/diagnostic.ts';
import { HIGHEST_BODE_HERTZ, LOWEST_BODE_HERTZ, MAX_BODE_POINTS } from '../../src/language/limits.ts';
import { formatEngineering } from '../../src/language/number.ts';
import type { BodePlan, BodeRequest } from '../../src/simulator/analysis/bode/plan.ts';
import type { BodePoint } from '../../src/simulator/analysis/bode/point.ts';
import {
  assembleResponse,
  bodeCsv,
  describeMargins,
  type FrequencyResponse,
} from '../../src/simulator/analysis/bode/response.ts';
import { spaced } from '../../src/simulator/analysis/spacing.ts';
import { button, element } from '../dom.ts';
import { downloadText } from '../download.ts';
import { ask } from '../engine/inquiry.ts';
import type { Outline } from '../engine/outline.ts';
import { askAll } from '../engine/pool.ts';
import { explanation } from '../explanation.ts';
import { asChoices, choiceField, textField } from '../fields.ts';
import { markStale, type Panel } from '../panels/panel.ts';
import { formatQuantity } from '../quantity.ts';
import { richText } from '../rich-text.ts';
import type { Runner, RunState } from '../runner.ts';
import { traceColour } from '../scope/chart.ts';
import { downloadCharts } from '../scope/export.ts';
import { drawRule } from '../scope/marks.ts';
import { type PaneOptions, Stack } from '../scope/stack.ts';
import { figures } from '../table.ts';
import { BatchControls } from './batch-controls.ts';
import { FormError, numberIn, readForm, wholeNumberIn } from './numbers.ts';

const NO_RESPONSE: FrequencyResponse = { rows: [], margins: {}, diagnostics: [] };
const PHASE_STEPS = [1, 2, 5, 10, 15, 30, 45, 90, 180, 360, 720, 1800];
const DEFAULT_SPAN = 500;

/** The loop gain, or a probe's response. It is measured again whenever the circuit or a setting changes. */
export function bodePanel(runner: Runner): Panel {
  const { view } = runner;
  const from = textField(view, 'from', 'From');
  const to = textField(view, 'to', 'To');
  const count = textField(view, 'points', 'Points', '31');
  const injection = choiceField(view, 'inject', 'Inject at');
  const subject = choiceField(view, 'response', 'Response');
  const controls = new BatchControls('Measure', measure, draw);
  const pointer = element('span', { class: 'hint' });
  const stack = new Stack(
    { unit: 'Hz', isLogarithmic: true },
    {
      onPointer(hertz) {
        pointer.textContent = hertz === undefined ? '' : formatQuantity(hertz, 'Hz', 4);
      },
    },
  );
  const margins = element('dl', { class: 'figures' });
  const remarks = element('ul', { class: 'problems', 'aria-label': 'Diagnostics of the measurement' });
  const results = element('div', { class: 'analysis' }, stack.element, margins, remarks);
  const fileName = (): string => `${runner.state.project.name}-bode`;
  const exporters = [
    button('CSV', () => downloadText({ path: `${fileName()}.csv`, text: bodeCsv(response.rows) })),
    button('PNG', () => downloadCharts(fileName(), results)),
  ];
  const fields = [from, to, count, injection, subject];
  const form = element(
    'div',
    { class: 'form' },
    ...fields.map((field) => field.element),
    controls.element,
    ...exporters,
    pointer,
  );
  const emptyNote = element(
    'p',
    { class: 'empty' },
    richText('To measure a loop’s gain, put an injection point in it, as in `u = inject(Kp * err, amplitude: 0.1)`.'),
  );

  let measuredKey: string | undefined;
  let measurement: {
    plan?: BodePlan;
    points: BodePoint[];
    crossings?: BodePoint[];
    diagnostics: readonly Diagnostic[];
  } = {
    points: [],
    diagnostics: [],
  };
  let response = NO_RESPONSE;
  let isAwaited = false;
  const keyOf = ({ project }: RunState): string => JSON.stringify([project, fields.map((field) => field.value())]);

  function readRequest(): BodeRequest {
    const [low = 0, high = 0] = [from, to].map((field) => numberIn(field, LOWEST_BODE_HERTZ, HIGHEST_BODE_HERTZ));
    if (low >= high) throw new FormError({ message: 'From is not below To.', hint: 'Put the lower frequency first.' });
    const { source, files } = runner.state.project;
    const [, per, probe] = /^(sine|out):(.*)$/s.exec(subject.value()) ?? [];
    const hertz = spaced(low, high, wholeNumberIn(count, 2, MAX_BODE_POINTS), true);
    return { source, options: { files }, hertz, injection: injection.value(), probe, per: per as BodeRequest['per'] };
  }

  function measure(): void {
    measuredKey = keyOf(runner.state);
    isAwaited = true;
    const request = readForm(readRequest, (refusal) => controls.refuse(refusal));
    if (!request) return;
    showAge();
    const withdraw = ask(runner.engine, 'bodePlan', request, (reply) => {
      if ('failure' in reply) return controls.end(reply.failure, 'bad');
      measurement = { ...reply.answer, points: [] };
      isAwaited = false;
      if (reply.answer.plan) measurePoints(reply.answer.plan, measurement.points);
      else controls.end('Not measured', 'bad');
    });
    controls.begin('Finding the steady state…', withdraw);
  }

  function measurePoints(plan: BodePlan, points: BodePoint[]): void {
    const questions = plan.request.hertz.map((hertz) => ({ plan, hertz }));
    const withdraw = askAll('bodePoint', questions, (index, reply) => {
      points.push(
        'answer' in reply
          ? reply.answer
          : { hertz: questions[index]?.hertz ?? 0, status: 'fault', reason: reply.failure },
      );
      if (points.length < questions.length) controls.advance(points.length, questions.length);
      else locateCrossings(plan, points);
    });
    controls.begin('Measuring…', withdraw);
  }

  function locateCrossings(plan: BodePlan, points: readonly BodePoint[]): void {
    const withdraw = ask(runner.engine, 'bodeCrossings', { plan, points }, (reply) => {
      if ('failure' in reply) return controls.end(reply.failure, 'bad');
      measurement.crossings = reply.answer;
      controls.advance(points.length, points.length);
    });
    controls.begin('Locating the crossings…', withdraw);
  }

  function pane(label: string, unit: string, order: number, critical: number): PaneOptions {
    const describe = (value: number): string => `${value.toFixed(2)} ${unit}`;
    return {
      title: `${label} against frequency`,
      lines: [{ label, colour: traceColour(order), shape: 'dots', describe }],
      y: { unit, ...(order > 0 && { steps: PHASE_STEPS }) },
      decorate(chart) {
        if (measurement.plan?.probe !== undefined) return;
        drawRule(chart, 'y', critical);
        for (const margin of Object.values(response.margins)) if (margin) drawRule(chart, 'x', margin.hertz);
      },
    };
  }

  function draw(): void {
    const { plan, points, crossings, diagnostics } = measurement;
    response = plan ? assembleResponse(plan, [...points, ...(crossings ?? [])]) : NO_RESPONSE;
    const { hertz = [], probe } = plan?.request ?? {};
    const name = probe ?? 'loop';
    const charts = stack.arrange(
      plan ? [pane(`Gain of ${name}`, 'dB', 0, 0), pane(`Phase of ${name}`, 'deg', 1, -180)] : [],
    );
    const xs = Float64Array.from(response.rows, (row) => row.hertz);
    (['gainDb', 'phaseDegrees'] as const).forEach((column, index) => {
      charts[index]?.show(
        [{ xs, values: Float64Array.from(response.rows, (row) => row[column]) }],
        [hertz[0] ?? 1, hertz.at(-1) ?? 10],
      );
    });
    // With points missing, a crossing nearer to instability could be among them.
    const hasMargins = plan && probe === undefined && crossings;
    margins.replaceChildren(...(hasMargins ? figures(describeMargins(response.margins)) : []));
    const listed = runner.state.diagnostics?.value ?? [];
    const fresh = [...diagnostics, ...response.diagnostics].filter(
      ({ message }) => !listed.some((known) => known.message === message),
    );
    remarks.replaceChildren(...fresh.map(remark));
    showAge();
  }

  /** A measurement can end after the text or a slider has moved on. */
  function showAge(): void {
    const isStale = isAwaited || runner.state.overrides !== undefined || keyOf(runner.state) !== measuredKey;
    markStale(results, isStale);
    for (const exporter of exporters) exporter.disabled = isStale || measurement.points.length === 0;
  }

  function offer({ injections, probes, fastestHertz, stopSeconds = 0.01 }: Outline): void {
    // Below half the switching frequency, where ripple and its mirror image meet.
    const highest = Number((fastestHertz > 0 ? 0.4 * fastestHertz : 100 / stopSeconds).toPrecision(2));
    to.input.placeholder = formatEngineering(highest);
    from.input.placeholder = formatEngineering(10 ** Math.floor(Math.log10(highest / DEFAULT_SPAN)));
    injection.offer(asChoices(injections));
    injection.element.hidden = injections.length < 2;
    const responses = probes.flatMap(({ label }): [string, string][] => [
      [`sine:${label}`, `${label} / injected sine`],
      [`out:${label}`, `${label} / ${injection.value()}`],
    ]);
    subject.offer([['loop', 'Loop gain'], ...responses]);
  }

  return {
    element: element('div', { class: 'analysis' }, emptyNote, form, results),
    update(state) {
      const { outline, overrides } = state;
      const hasInjection = (outline?.value.injections.length ?? 0) > 0;
      emptyNote.hidden = hasInjection || !outline;
      form.hidden = results.hidden = !hasInjection;
      if (outline) offer(outline.value);
      const isReady = hasInjection && outline?.isStale === false && !overrides;
      if (isReady && keyOf(state) !== measuredKey) measure();
      showAge();
    },
  };
}

function remark({ severity, code, message, hint }: Diagnostic): HTMLElement {
  const heading = element('strong', { class: severity === 'error' ? 'bad' : 'caution' }, `${severity}: `);
  return element('li', {}, element('div', {}, heading, richText(message), explanation({ hint, code })));
}
