import { element } from '../dom.ts';
import type { Runner, RunState } from '../runner.ts';
import { scopePanel } from '../scope/scope.ts';
import { TabList } from '../tabs.ts';
import { codePanel } from './code.ts';
import { withCodeChoice } from './code-choice.ts';
import { lazyPanel } from './lazy.ts';
import { measuresPanel } from './measures.ts';
import type { Panel } from './panel.ts';
import { type ApplyFix, problemsPanel, type RevealSpan } from './problems.ts';
import { statusPanel } from './status.ts';

interface ResultTab {
  readonly label: string;
  readonly panels: readonly Panel[];
  isStale(state: RunState): boolean | undefined;
}

/** Everything that comes of a run. A new kind of view is one more entry in `tabs`. */
export function resultsView(runner: Runner, reveal: RevealSpan, applyFix: ApplyFix): HTMLElement {
  const tabs: readonly ResultTab[] = [
    { label: 'Waveforms', panels: [scopePanel(runner), measuresPanel()], isStale: ({ outcome }) => outcome?.isStale },
    { label: 'C', panels: [withCodeChoice(codePanel(reveal, applyFix))], isStale: ({ code }) => code?.isStale },
    {
      label: 'Ranges',
      panels: [lazyPanel(async () => (await import('./ranges.ts')).rangesPanel(reveal, applyFix))],
      isStale: ({ outcome }) => outcome?.isStale,
    },
  ];
  const status = statusPanel(runner);
  const problems = problemsPanel(reveal, applyFix);
  const staleNote = element('p', { class: 'stale-note' }, 'Out of date: from before your last edit');
  const body = element('div', { class: 'results-body', role: 'tabpanel' });
  let openTab: ResultTab | undefined;

  // Hidden tabs are not drawn; they catch up when opened.
  const update = (state: RunState): void => {
    for (const panel of [status, problems, ...(openTab?.panels ?? [])]) panel.update(state);
    staleNote.hidden = !openTab?.isStale(state);
  };
  const tabList = new TabList('Results', (index) => {
    openTab = tabs[index];
    body.ariaLabel = openTab?.label ?? null;
    body.replaceChildren(staleNote, ...(openTab?.panels ?? []).map((panel) => panel.element));
    update(runner.state);
  });
  tabList.setLabels(
    tabs.map((tab) => tab.label),
    0,
  );
  runner.subscribe(update);

  const bar = element('div', { class: 'bar' }, tabList.element, status.element);
  return element('div', { class: 'results' }, bar, body, problems.element);
}
