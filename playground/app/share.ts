import { element } from '../dom.ts';
import { downloadText, downloadZip } from '../download.ts';
import { playgroundUrl } from '../permalink.ts';
import type { NamedProject } from '../project.ts';
import type { ViewSettings } from '../view.ts';
import type { Notice } from './notice.ts';

export async function copyLink(project: NamedProject, view: ViewSettings, notice: Notice): Promise<void> {
  const url = new URL(playgroundUrl(project, view), location.href).href;
  history.replaceState(history.state, '', url);
  const field = element('input', { readonly: '', value: url, 'aria-label': 'Permalink' });
  try {
    await navigator.clipboard.writeText(url);
    notice.show('plain', 'Link copied. It holds the whole circuit.', field);
  } catch {
    // A page served over plain HTTP has no clipboard, and the user may have refused it.
    notice.show('plain', 'Copy this link. It holds the whole circuit.', field);
    field.select();
  }
}

/** A circuit with included files comes as one archive, so that none is left behind. */
export function downloadProject({ name, source, files }: NamedProject): void {
  const circuit = { path: `${name}.loop`, text: source };
  const included = Object.entries(files).map(([path, text]) => ({ path, text }));
  if (included.length === 0) downloadText(circuit);
  else downloadZip(name, [...included, circuit]);
}
