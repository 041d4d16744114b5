import type { Reading } from '../../src/simulator/analysis/readings.ts';
import { element, patchChildren } from '../dom.ts';
import { Inquiry } from '../engine/inquiry.ts';
import type { ProbeOutline } from '../engine/outline.ts';
import { PLOT_BUCKETS } from '../engine/protocol.ts';
import { markStale, type Panel } from '../panels/panel.ts';
import { formatQuantity } from '../quantity.ts';
import type { Runner } from '../runner.ts';
import { figures, table } from '../table.ts';
import { snapToEdge } from './snap.ts';
import { cursorStep, digitsToResolve } from './ticks.ts';
import { analysedStretch, cursorSeconds } from './time-window.ts';
import type { Waveforms } from './waveforms.ts';

const NAMES = ['A', 'B'] as const;
const SNAP_PX = 8;
/** As fractions of the window. */
const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -0.005,
  ArrowRight: 0.005,
  PageDown: -0.1,
  PageUp: 0.1,
};
const HEADINGS = ['', 'A', 'B', 'B − A', 'Mean', 'RMS', 'Frequency'];

/** Two cursors over the waveforms, and a table of what lies between them. */
export function cursorsPanel(runner: Runner, waveforms: Waveforms): Panel {
  const inquiry = new Inquiry(runner.engine, 'readings', update);
  const track = element('div', { class: 'cursor-track' });
  const handles = NAMES.map((name, index) => createHandle(name, index, track, runner, waveforms));
  track.append(...handles);
  waveforms.element.append(track);
  const times = element('dl', { class: 'figures' });
  const readings = element('div', { class: 'readings' });

  function update(): void {
    const cursors = cursorSeconds(runner);
    const { picture } = waveforms;
    if (!cursors || !picture) return;
    const { fromSeconds, toSeconds } = picture.window;
    const [a, b] = cursors;
    const quantum = cursorStep((toSeconds - fromSeconds) / PLOT_BUCKETS, b - a);
    const round = (seconds: number): number => Math.round(seconds / quantum) * quantum || seconds;
    const showTime = (seconds: number): string =>
      formatQuantity(round(seconds), 's', digitsToResolve(seconds, quantum));
    cursors.forEach((seconds, index) => {
      const handle = handles[index] as HTMLElement;
      const percent = (100 * (seconds - fromSeconds)) / (toSeconds - fromSeconds);
      // One that is out of view waits at the edge, from where it can be dragged in.
      handle.classList.toggle('beyond', percent < 0 || percent > 100);
      handle.ariaValueNow = String(Math.min(Math.max(percent, 0), 100));
      handle.style.left = `${handle.ariaValueNow}%`;
      handle.ariaValueText = showTime(seconds);
    });
    const inverse = a === b ? '–' : formatQuantity(1 / Math.abs(round(b - a)), 'Hz', 3);
    patchChildren(
      times,
      figures([
        ['A', showTime(a)],
        ['B', showTime(b)],
        ['Δt', showTime(b - a)],
        ['1/Δt', inverse],
      ]),
    );

    const stretch = analysedStretch(runner);
    const reply = inquiry.reply(stretch);
    markStale(readings, !reply);
    if (reply && 'failure' in reply) readings.replaceChildren(reply.failure);
    else if (reply) {
      const rows = picture.outline.probes.map((probe, index) =>
        readingRow(probe, reply.answer[index] as Reading, a > b),
      );
      patchChildren(readings, [table('Cursor readings', HEADINGS, rows)]);
    }
  }

  return { element: element('div', { class: 'cursors' }, times, readings), update };
}

function readingRow({ label, unit, states }: ProbeOutline, reading: Reading, isReversed: boolean): string[] {
  const [a, b] = isReversed ? [reading.last, reading.first] : [reading.first, reading.last];
  if (states) return [label, states[a] ?? '–', states[b] ?? '–'];
  // A sine's mean comes out as 1e-17 or so.
  const show = (value: number): string =>
    Number.isFinite(value) ? formatQuantity(Math.abs(value) < 1e-10 * reading.rms ? 0 : value, unit) : '–';
  return [
    label,
    ...[a, b, b - a, reading.mean, reading.rms].map(show),
    reading.hertz ? formatQuantity(reading.hertz, 'Hz', 4) : '–',
  ];
}

function createHandle(
  name: string,
  index: number,
  track: HTMLElement,
  runner: Runner,
  waveforms: Waveforms,
): HTMLElement {
  const handle = element(
    'div',
    { class: 'cursor', role: 'slider', tabindex: '0', 'aria-label': `Cursor ${name}` },
    element('span', {}, name),
  );
  /** `snapFraction` is the reach of an edge's pull, also as a fraction of the window. */
  const moveTo = (fraction: number, snapFraction: number): void => {
    const [a = 0, b = 0] = cursorSeconds(runner) ?? [];
    if (!waveforms.picture) return;
    const { window, plot } = waveforms.picture;
    const width = window.toSeconds - window.fromSeconds;
    const seconds = snapToEdge(
      plot,
      window.fromSeconds + width * Math.min(Math.max(fraction, 0), 1),
      width * snapFraction,
    );
    runner.view.changeTimes('cursors', index === 0 ? [seconds, b] : [a, seconds]);
  };
  handle.addEventListener('pointerdown', ({ pointerId }) => handle.setPointerCapture(pointerId));
  handle.addEventListener('pointermove', ({ pointerId, clientX, altKey }) => {
    if (!handle.hasPointerCapture(pointerId)) return;
    const { left, width } = track.getBoundingClientRect();
    moveTo((clientX - left) / width, altKey ? 0 : SNAP_PX / width);
  });
  handle.addEventListener('keydown', (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    moveTo(Number(handle.ariaValueNow) / 100 + step, 0.6 * Math.abs(KEY_STEPS.ArrowRight ?? 0));
  });
  return handle;
}
