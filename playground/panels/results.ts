import { element } from '../dom.ts';
import type { Runner, RunState } from '../runner.ts';
import { scopePanel } from '../scope/scope.ts';
import { TabList } from '../tabs.ts';
import { lazyPanel } from './lazy.ts';
import { measuresPanel } from './measures.ts';
import type { Panel } from './panel.ts';
import { type ApplyFix, problemsPanel, type RevealSpan } from './problems.ts';
import { type ReplaceText, slidersPanel } from './sliders.ts';
import { statusPanel } from './status.ts';

interface ResultTab {
  readonly label: string;
  readonly panels: readonly Panel[];
  isStale?(state: RunState): boolean | undefined;
}

const keyOf = (tab: ResultTab | undefined): string | undefined => tab?.label.toLowerCase();

/** Everything that comes of a run. A new kind of view is one more entry in `tabs`. */
export function resultsView(
  runner: Runner,
  reveal: RevealSpan,
  applyFix: ApplyFix,
  replaceText: ReplaceText,
): HTMLElement {
  const tabs: readonly ResultTab[] = [
    {
      label: 'Waveforms',
      panels: [scopePanel(runner), measuresPanel()],
      isStale: ({ outcome }) => outcome?.isStale,
    },
    {
      label: 'Sweep',
      panels: [lazyPanel(async () => (await import('../analyses/sweep.ts')).sweepPanel(runner))],
    },
    {
      label: 'Bode',
      panels: [lazyPanel(async () => (await import('../analyses/bode.ts')).bodePanel(runner))],
    },
    {
      label: 'C',
      panels: [
        lazyPanel(async () => {
          const [{ codePanel }, { withCodeChoice }] = await Promise.all([
            import('./code.ts'),
            import('./code-choice.ts'),
          ]);
          return withCodeChoice(codePanel(reveal, applyFix));
        }),
      ],
      isStale: ({ code }) => code?.isStale,
    },
    {
      label: 'Chip',
      panels: [lazyPanel(async () => (await import('./hardware.ts')).hardwarePanel())],
      isStale: ({ code }) => code?.isStale,
    },
    {
      label: 'Ranges',
      panels: [lazyPanel(async () => (await import('./ranges.ts')).rangesPanel(reveal, applyFix))],
      isStale: ({ outcome }) => outcome?.isStale,
    },
    { label: 'Board', panels: [lazyPanel(async () => (await import('../board/panel.ts')).boardPanel(runner))] },
  ];
  const status = statusPanel(runner);
  const sliders = slidersPanel(runner, replaceText);
  const problems = problemsPanel(reveal, applyFix);
  const staleNote = element('p', { class: 'stale-note' }, 'Out of date: from before your last edit');
  const body = element('div', { class: 'results-body', role: 'tabpanel' });
  let openTab: ResultTab | undefined;

  // Hidden tabs are not drawn; they catch up when opened.
  const update = (state: RunState): void => {
    for (const panel of [status, sliders, problems, ...(openTab?.panels ?? [])]) panel.update(state);
    staleNote.hidden = !openTab?.isStale?.(state);
  };
  const tabList = new TabList('Results', (index) => {
    openTab = tabs[index];
    body.ariaLabel = openTab?.label ?? null;
    body.replaceChildren(staleNote, ...(openTab?.panels ?? []).map((panel) => panel.element));
    runner.view.change('tab', index === 0 ? '' : keyOf(openTab));
    update(runner.state);
  });
  tabList.setLabels(
    tabs.map((tab) => tab.label),
    0,
  );
  runner.subscribe(update);
  runner.view.subscribe(({ tab }) => {
    const index = Math.max(
      tabs.findIndex((candidate) => keyOf(candidate) === tab),
      0,
    );
    if (tabs[index] === openTab) update(runner.state);
    else tabList.select(index);
  });

  const bar = element('div', { class: 'bar' }, tabList.element, status.element);
  return element('div', { class: 'results' }, sliders.element, bar, body, problems.element);
}
