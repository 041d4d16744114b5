import { element } from '../dom.ts';
import { errorText } from '../error-text.ts';
import type { RunState } from '../runner.ts';
import type { Panel } from './panel.ts';

/** Fetches its code when it is first shown. */
export function lazyPanel(load: () => Promise<Panel>): Panel {
  const root = element('div', { class: 'lazy-panel' });
  let panel: Panel | undefined;
  let latest: RunState | undefined;
  const show = (loaded: Panel): void => {
    panel = loaded;
    root.replaceChildren(loaded.element);
    if (latest) loaded.update(latest);
  };
  const fail = (thrown: unknown): void =>
    root.replaceChildren(
      element('p', { class: 'empty' }, `This view did not load (${errorText(thrown)}). Reload the page.`),
    );
  return {
    element: root,
    update(state) {
      if (!latest) load().then(show, fail);
      latest = state;
      panel?.update(state);
    },
  };
}
