import type { Trace } from '../../src/simulator/result.ts';
import { button, element } from '../dom.ts';
import type { Outcome, TimeWindow } from '../engine/protocol.ts';
import { markStale, type Panel } from '../panels/panel.ts';
import { formatQuantity } from '../quantity.ts';
import type { Runner } from '../runner.ts';
import { CURSOR_EVENT } from './cursor-event.ts';
import { Pane } from './pane.ts';
import { digitsToResolve } from './ticks.ts';
import { fitWindow, moveWindow } from './time-window.ts';

/** The theme defines `--trace-0` and so on. */
const COLOUR_COUNT = 6;
const ZOOM_FACTOR = 4;
const CURSOR_STEPS_PER_WINDOW = 100;
const ZOOM_HINT = 'Drag to zoom';

let scopeCount = 0;

/** The probes, in a pane for each unit, on one time axis. */
export function scopePanel(runner: Runner): Panel {
  const cursorKey = `scope-${scopeCount++}`;
  let shown: Outcome | undefined;
  let panes: Pane[] = [];
  let layout = '';

  const zoom = (window: TimeWindow): void => runner.zoom(shown && fitWindow(window, shown.stopSeconds));
  const mover = (label: string, name: string, scale: number, shift: number): HTMLButtonElement =>
    button(label, () => shown && zoom(moveWindow(shown.window, scale, shift)), { 'aria-label': name, title: name });
  const whileZoomed = [
    mover('−', 'Zoom out', ZOOM_FACTOR, 0),
    mover('←', 'Earlier', 1, -0.5),
    mover('→', 'Later', 1, 0.5),
    button('Whole run', () => runner.zoom()),
  ];
  const timeReadout = element('span', { class: 'hint' }, ZOOM_HINT);
  const tools = element(
    'div',
    { class: 'scope-tools' },
    timeReadout,
    mover('+', 'Zoom in', 1 / ZOOM_FACTOR, 0),
    ...whileZoomed,
  );
  const stack = element('div', { class: 'panes' });
  const emptyNote = element('p', { class: 'empty' }, 'Nothing to plot. Add a line such as “probe v(out)”.');
  const root = element('div', { class: 'scope' }, emptyNote, stack, tools);

  stack.addEventListener('dblclick', ({ target }) => {
    if (target instanceof Element && target.closest('.chart')) runner.zoom();
  });
  new MutationObserver(() => {
    for (const pane of panes) pane.recolour();
  }).observe(document.documentElement, { attributeFilter: ['data-theme'] });

  function showCursorTime(seconds: number | undefined): void {
    root.dispatchEvent(new CustomEvent(CURSOR_EVENT, { bubbles: true, detail: seconds }));
    const step = shown ? (shown.window.toSeconds - shown.window.fromSeconds) / CURSOR_STEPS_PER_WINDOW : 1;
    timeReadout.textContent =
      seconds === undefined ? ZOOM_HINT : `t = ${formatQuantity(seconds, 's', digitsToResolve(seconds, step))}`;
  }

  function rebuildPanes(traces: readonly Trace[], groups: readonly Trace[][]): void {
    for (const pane of panes) pane.destroy();
    panes = groups.map(
      (group, index) =>
        new Pane({
          traces: group,
          colours: group.map((trace) => `--trace-${traces.indexOf(trace) % COLOUR_COUNT}`),
          hasTimeLabels: index === groups.length - 1,
          cursorKey,
          onCursor: showCursorTime,
          onSelect: zoom,
        }),
    );
    stack.replaceChildren(...panes.map((pane) => pane.element));
  }

  return {
    element: root,
    update({ outcome }) {
      const plot = outcome?.value.result.plot;
      const traces = plot?.traces ?? [];
      markStale(root, outcome?.isStale);
      emptyNote.hidden = !outcome || traces.length > 0;
      tools.hidden = traces.length === 0;
      if (outcome?.value === shown) return;
      shown = outcome?.value;

      const groups = [...Map.groupBy(traces, (trace) => trace.unit).values()];
      const nextLayout = JSON.stringify(traces.map(({ label, unit }) => [label, unit]));
      if (nextLayout !== layout) rebuildPanes(traces, groups);
      layout = nextLayout;
      if (!shown || !plot) return;
      for (const [index, group] of groups.entries()) panes[index]?.show(plot.seconds, group, shown.window);
      for (const control of whileZoomed) control.disabled = !fitWindow(shown.window, shown.stopSeconds);
    },
  };
}
