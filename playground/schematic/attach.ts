import { element } from '../dom.ts';
import type { Workbench } from '../workbench.ts';

/** Fills `host` with the live schematic. Its script waits for the first result, so that it never delays the plot. */
export function attachSchematic(workbench: Workbench, host: HTMLElement, inspector?: HTMLElement): void {
  let isRequested = false;
  const fetchPanel = (): void => {
    import('./panel.ts').then(
      ({ showSchematic }) => showSchematic(workbench, host, inspector),
      () =>
        host.append(
          element('p', { class: 'empty' }, 'The schematic did not load. Check your connection and reload the page.'),
        ),
    );
  };
  const load = (): void => {
    const { phase, outcome } = workbench.runner.state;
    if (isRequested || (phase === 'running' && !outcome)) return;
    isRequested = true;
    setTimeout(fetchPanel);
  };
  workbench.runner.subscribe(load);
  load();
}
