import type { Plot } from '../../src/simulator/result.ts';
import { button, element, setText } from '../dom.ts';
import { Inquiry } from '../engine/inquiry.ts';
import type { Outcome, TimeWindow } from '../engine/protocol.ts';
import { choiceField } from '../fields.ts';
import { lazyPanel } from '../panels/lazy.ts';
import { markStale, type Panel } from '../panels/panel.ts';
import { formatQuantity } from '../quantity.ts';
import type { Runner, RunState } from '../runner.ts';
import { digitsToResolve } from './ticks.ts';
import { cursorSeconds, fitWindow, moveWindow, shownWindow } from './time-window.ts';
import { type Picture, Waveforms } from './waveforms.ts';

const ZOOM_FACTOR = 4;
const POINTER_STEPS_PER_WINDOW = 100;

/** The probes against time, with the instruments that work on them. */
export function scopePanel(runner: Runner): Panel {
  const { view, engine } = runner;
  const redraw = (): void => update(runner.state);
  const detail = new Inquiry(engine, 'plot', redraw);
  const earlierDetail = new Inquiry(engine, 'plot', redraw);
  let pointerSeconds: number | undefined;

  const zoom = (window?: TimeWindow): void => {
    view.zoom = window && fitWindow(window, runner.state.outcome?.value.stopSeconds ?? 0);
  };
  const waveforms = new Waveforms({
    onSelect: (fromSeconds, toSeconds) => zoom({ fromSeconds, toSeconds }),
    onPointer(seconds) {
      pointerSeconds = seconds;
      showTime();
    },
  });
  waveforms.element.addEventListener('dblclick', ({ target }) => {
    if (target instanceof Element && target.closest('.chart')) zoom();
  });

  const cursors = lazyPanel(async () => (await import('./cursors.ts')).cursorsPanel(runner, waveforms));
  const analyses: Readonly<Record<string, Panel>> = {
    fft: lazyPanel(async () => (await import('./spectrum.ts')).spectrumPanel(runner)),
    xy: lazyPanel(async () => (await import('./xy.ts')).xyPanel(runner)),
  };
  const mode = choiceField(view, 'view', 'Show');
  mode.offer(Object.entries({ time: 'Time', fft: 'FFT', xy: 'XY' }));

  const mover = (label: string, name: string, scale: number, shift: number): HTMLButtonElement =>
    button(label, () => waveforms.picture && zoom(moveWindow(waveforms.picture.window, scale, shift)), {
      'aria-label': name,
      title: name,
    });
  const whileZoomed = [
    mover('−', 'Zoom out', ZOOM_FACTOR, 0),
    mover('←', 'Earlier', 1, -0.5),
    mover('→', 'Later', 1, 0.5),
    button('Whole run', () => zoom()),
  ];
  const cursorsToggle = button('Cursors', () => {
    const window = view.times('cursors') ? undefined : waveforms.picture?.window;
    const middle = window && moveWindow(window, 1 / 3, 0);
    view.changeTimes('cursors', middle && [middle.fromSeconds, middle.toSeconds]);
  });
  const previousToggle = button('Previous', () => view.change('previous', view.get('previous') ? '' : 'on'), {
    title: 'Show the run before the last change behind this one',
  });
  const exporter = (kind: 'CSV' | 'PNG'): HTMLButtonElement =>
    button(kind, async () => (await import('./export.ts')).exportScope(kind, runner, root), {
      'aria-label': `Download ${kind}`,
    });
  const exporters = [exporter('CSV'), exporter('PNG')];
  const hint = element('span', { class: 'hint' });
  const tools = element(
    'div',
    { class: 'scope-tools' },
    element('div', {}, hint, mover('+', 'Zoom in', 1 / ZOOM_FACTOR, 0), ...whileZoomed),
    element('div', {}, mode.element, cursorsToggle, previousToggle, ...exporters),
  );
  const emptyNote = element('p', { class: 'empty' }, 'Nothing to plot. Add a line such as “probe v(out)”.');
  const failureNote = element('p', { class: 'notice bad', role: 'alert', hidden: '' });
  const analysisElements = Object.values(analyses).map((panel) => panel.element);
  const root = element(
    'div',
    { class: 'scope' },
    emptyNote,
    failureNote,
    waveforms.element,
    ...analysisElements,
    tools,
    cursors.element,
  );

  function showTime(): void {
    const { fromSeconds = 0, toSeconds = 1 } = waveforms.picture?.window ?? {};
    const step = (toSeconds - fromSeconds) / POINTER_STEPS_PER_WINDOW;
    const idle = waveforms.sampleInstants.length > 0 ? '▾ A/D sample' : 'Drag to zoom';
    setText(
      hint,
      pointerSeconds === undefined
        ? idle
        : `t = ${formatQuantity(pointerSeconds, 's', digitsToResolve(pointerSeconds, step))}`,
    );
    runner.cursorSeconds.set(pointerSeconds ?? cursorSeconds(runner)?.[0]);
  }

  /** Undefined while the worker simulates that window again. */
  function plotOf(outcome: Outcome | undefined, window: TimeWindow, inquiry: Inquiry<'plot'>): Plot | undefined {
    const isAtHand = !outcome || isSameWindow(outcome.window, window);
    // A run that the user has stopped must not go on behind a zoom.
    const untilSeconds = runner.state.phase === 'stopped' ? outcome?.result.reachedSeconds : undefined;
    const reply = inquiry.reply(isAtHand ? undefined : { subject: outcome.subject, window, untilSeconds });
    if (reply && 'failure' in reply) failureNote.textContent = reply.failure;
    return isAtHand ? outcome?.result.plot : reply && 'answer' in reply ? reply.answer : undefined;
  }

  function pictureOf(outcome: Outcome, previous: Outcome | undefined): Picture | undefined {
    const window = shownWindow(view, outcome);
    const exact = plotOf(outcome, window, detail);
    const plot = exact ?? outcome.result.plot;
    root.ariaBusy = String(!exact);
    const earlier = plotOf(view.get('previous') ? previous : undefined, window, earlierDetail);
    return plot && { outline: outcome.outline, window, plot, earlier };
  }

  function update(state: RunState): void {
    const { outcome } = state;
    failureNote.textContent = '';
    const picture = outcome && pictureOf(outcome.value, state.previous);
    const shown = waveforms.picture;
    const isSame =
      picture &&
      shown &&
      picture.plot === shown.plot &&
      picture.earlier === shown.earlier &&
      isSameWindow(picture.window, shown.window);
    if (!isSame) waveforms.show(picture);

    const hasTraces = (picture?.plot.traces.length ?? 0) > 0;
    const hasCursors = hasTraces && view.times('cursors') !== undefined;
    markStale(root, outcome?.isStale);
    failureNote.hidden = failureNote.textContent === '';
    emptyNote.hidden = !outcome || hasTraces;
    tools.hidden = !hasTraces;
    root.dataset.view = mode.value();
    cursorsToggle.ariaPressed = String(hasCursors);
    previousToggle.ariaPressed = String(view.get('previous') !== undefined);
    for (const control of whileZoomed)
      control.disabled = !picture || !fitWindow(picture.window, outcome.value.stopSeconds);
    for (const control of exporters) control.disabled = outcome?.isStale !== false;
    waveforms.element.classList.toggle('has-cursors', hasCursors);
    for (const [panel, isShown] of [
      [cursors, hasCursors],
      ...Object.entries(analyses).map(([name, analysis]) => [analysis, hasTraces && name === mode.value()] as const),
    ] as const) {
      panel.element.hidden = !isShown;
      if (isShown) panel.update(state);
    }
    showTime();
  }

  return { element: root, update };
}

const isSameWindow = (a: TimeWindow, b: TimeWindow): boolean =>
  a.fromSeconds === b.fromSeconds && a.toSeconds === b.toSeconds;
