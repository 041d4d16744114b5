import { decodeFile } from '../../src/language/decode-text.ts';
import { MAX_FILE_BYTES } from '../../src/language/limits.ts';
import { element } from '../dom.ts';
import type { NamedProject } from '../project.ts';
import type { Workbench } from '../workbench.ts';

const CIRCUIT_EXTENSION = /\.loop$/i;

/** A `.loop` file opens as a circuit, with the others as its included files. Alone, they join the open circuit. */
export async function openFiles(
  chosen: readonly File[],
  workbench: Workbench,
  open: (project: NamedProject) => void,
): Promise<void> {
  const texts = await Promise.all(chosen.map(async (file) => [file.name, await readText(file)] as const));
  const [circuit, ...otherCircuits] = texts.filter(([name]) => CIRCUIT_EXTENSION.test(name));
  const included = texts.filter(([name]) => !CIRCUIT_EXTENSION.test(name));
  if (otherCircuits.length > 0) throw new Error('Open one .loop file at a time, with any files that it includes.');

  if (circuit) {
    const [fileName, source] = circuit;
    open({ name: fileName.replace(CIRCUIT_EXTENSION, ''), source, files: Object.fromEntries(included) });
  } else {
    // A file of the same name is replaced, so the draft that holds its old text is left as it is.
    workbench.autosave.startNewDraft();
    for (const [name, text] of included) workbench.editor.setFile(name, text);
  }
}

async function readText(file: File): Promise<string> {
  return decodeFile(file.name, new Uint8Array(await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer()));
}

export function chooseFiles(onChosen: (files: File[]) => void): void {
  const input = element('input', { type: 'file', multiple: '' });
  input.addEventListener('change', () => onChosen([...(input.files ?? [])]));
  input.click();
}

export function acceptDroppedFiles(area: HTMLElement, onDropped: (files: File[]) => void): void {
  const handle = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    area.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') onDropped([...event.dataTransfer.files]);
  };
  // Captured, or the editor would paste the file's text at the pointer.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, handle, { capture: true });
}
