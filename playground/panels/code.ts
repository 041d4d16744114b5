import { button, element } from '../dom.ts';
import { downloadZip, type TextFile } from '../download.ts';
import type { RunState } from '../runner.ts';
import { TabList } from '../tabs.ts';
import { markStale, type Panel } from './panel.ts';
import { type ApplyFix, problemItem, type RevealSpan } from './problems.ts';

/** Colouring runs on the page's own thread, so a larger file is shown plain. */
const MAX_HIGHLIGHTED_CHARACTERS = 40_000;

/** The generated project, a file at a time. */
export function codePanel(reveal: RevealSpan, applyFix: ApplyFix): Panel {
  let state: RunState | undefined;
  let shownPath: string | undefined;
  const files = (): readonly TextFile[] => state?.code?.value.files ?? [];

  const listing = element('pre', { class: 'listing', tabindex: '0' });
  const problems = element('ul', { class: 'problems', 'aria-label': 'Diagnostics of the C generator' });
  const emptyNote = element('p', { class: 'empty' }, 'No C yet. It is generated from a circuit’s sampled control.');
  const fileTabs = new TabList('Generated files', (index) => {
    const file = files()[index];
    shownPath = file?.path ?? shownPath;
    void showFile(listing, file);
  });
  const download = button('Download C', () => downloadZip(`${state?.project.name}-c`, files()));
  const bar = element('div', { class: 'bar' }, fileTabs.element, download);
  const root = element('div', { class: 'code-panel' }, problems, emptyNote, bar, listing);

  return {
    element: root,
    update(next) {
      const { code, project } = next;
      const isNew = code?.value !== state?.code?.value;
      state = next;
      markStale(root, code?.isStale);
      download.disabled = code?.isStale !== false;
      bar.hidden = listing.hidden = files().length === 0;
      emptyNote.hidden = files().length + (code?.value.diagnostics.length ?? 0) > 0;
      if (!isNew) return;
      problems.replaceChildren(
        ...(code?.value.diagnostics ?? []).map((item) => problemItem(item, project, reveal, applyFix)),
      );
      const paths = files().map((file) => file.path);
      fileTabs.setLabels(paths, Math.max(0, paths.indexOf(shownPath ?? '')));
    },
  };
}

async function showFile(listing: HTMLElement, file: TextFile | undefined): Promise<void> {
  const plain = new Text(file?.text ?? '');
  listing.dataset.path = file?.path ?? '';
  listing.replaceChildren(plain);
  if (!file || !/\.[ch]$/.test(file.path) || file.text.length > MAX_HIGHLIGHTED_CHARACTERS) return;
  const { highlightC } = await import('./highlight-c.ts');
  if (plain.parentNode) plain.replaceWith(highlightC(file.text));
}
