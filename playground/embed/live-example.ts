import { decodeLink } from '../../src/link.ts';
import { button, required } from '../dom.ts';
import { playgroundUrl } from '../permalink.ts';
import { DEFAULT_NAME, type NamedProject } from '../project.ts';
import { attachSchematic } from '../schematic/attach.ts';
import { Workbench } from '../workbench.ts';

/** Swaps an example's listing for an editor with results. Takes the focus only if given a place for the caret. */
export function makeLive(host: HTMLElement, caretOffset: number | undefined): void {
  const sourceArea = required(host, '.example-source');
  const link = required<HTMLAnchorElement>(host, '.example-bar a');
  const { source, files, view } = decodeLink(link.href);
  const original: NamedProject = { name: host.dataset.name || DEFAULT_NAME, source, files };

  const reset = button('Reset', () => workbench.open(original) && follow(original), { disabled: '' });
  const follow = (project: NamedProject): void => {
    link.href = playgroundUrl(project, workbench.runner.view.value);
    reset.disabled = project.source === original.source;
  };
  const workbench = new Workbench(original, follow, view);
  workbench.runner.view.subscribe(() => follow(workbench.editor.project));

  // The scope takes its place, and follows the edits.
  host.querySelector('.timing')?.remove();
  sourceArea.replaceChildren(workbench.editor.element);
  required(host, '.example-start').replaceWith(reset);
  sourceArea.after(workbench.results);
  host.append(workbench.autosave.warning);
  const figure = host.querySelector<HTMLElement>('.figure');
  if (figure) attachSchematic(workbench, figure);
  if (caretOffset !== undefined) workbench.editor.reveal({ start: caretOffset, end: caretOffset });
}
