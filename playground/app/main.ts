import { includedPaths } from '../../src/compiler/elaborate/read-source.ts';
import { UnreadableFile } from '../../src/language/decode-text.ts';
import { LinkError } from '../../src/link.ts';
import { button, element, required } from '../dom.ts';
import { listDrafts } from '../drafts.ts';
import { formatSource } from '../editor/format-action.ts';
import { errorText } from '../error-text.ts';
import { entryLink } from '../explanation.ts';
import { FIRST_PROJECT } from '../first-example.ts';
import { DEFAULT_NAME, type NamedProject } from '../project.ts';
import { attachSchematic } from '../schematic/attach.ts';
import { siteUrl } from '../site-url.ts';
import type { ViewSettings } from '../view.ts';
import { Workbench } from '../workbench.ts';
import { addressedProject, addressedView, markEdited, pushPlace, rememberPlace } from './history.ts';
import { pickDraft, pickExample } from './library.ts';
import { Notice } from './notice.ts';
import { acceptDroppedFiles, chooseFiles, openFiles } from './open-files.ts';
import { copyLink, downloadProject } from './share.ts';
import { viewSwitch } from './view-switch.ts';

const EMPTY_PROJECT: NamedProject = { name: DEFAULT_NAME, source: '', files: {} };
const NEW_PROJECT: NamedProject = { ...EMPTY_PROJECT, source: 'simulate(stop: 10m)\n\n' };

const notice = new Notice();
const addressed = readAddress();
const workbench = new Workbench(
  addressed?.project ?? listDrafts()[0] ?? FIRST_PROJECT,
  (project, draftId) => {
    notice.hide();
    markEdited(project, draftId);
  },
  addressed?.view,
);
const { editor } = workbench;
rememberPlace(editor.project);

addEventListener('popstate', () => {
  notice.hide();
  const place = readAddress();
  if (place) workbench.open(place.project, place.view);
  rememberPlace(editor.project);
});

/** A bad link opens nothing: another circuit in its place could be taken for the one that was sent. */
function readAddress(): { project: NamedProject; view?: ViewSettings } | undefined {
  try {
    const project = addressedProject();
    return project && { project, view: addressedView() };
  } catch (thrown) {
    report(thrown);
    return { project: EMPTY_PROJECT };
  }
}

function report(thrown: unknown): void {
  const hasHint = thrown instanceof LinkError || thrown instanceof UnreadableFile;
  const page = thrown instanceof UnreadableFile ? thrown.page : undefined;
  const entry = thrown instanceof LinkError ? entryLink(thrown.code) : undefined;
  const link = page === undefined ? entry : element('a', { href: siteUrl(page) }, 'Open that page');
  notice.show('bad', hasHint ? `${thrown.message} ${thrown.hint}` : errorText(thrown), link);
}

function open(project: NamedProject): void {
  if (!workbench.open(project)) return;
  notice.hide();
  pushPlace(project);
}

function openChosen(files: File[]): void {
  openFiles(files, workbench, open).catch(report);
}

function addIncludedFile(): void {
  const { source, files } = editor.project;
  const missing = includedPaths(source).find((path) => !Object.hasOwn(files, path));
  const name = prompt('Name the parameter file as your include statement does:', missing ?? 'parameters.txt')?.trim();
  if (name && Object.hasOwn(files, name)) notice.show('bad', `There is already a file called ${name}.`);
  else if (name) editor.setFile(name, '');
}

async function format(): Promise<void> {
  if (!(await formatSource(editor.showCircuit()))) notice.show('bad', 'Mend the syntax error first, and then format.');
}

const workspace = element('div', { class: 'workspace' });
const toolbar = element(
  'div',
  { class: 'toolbar' },
  button('Examples', () => pickExample(open).catch(report)),
  button('Drafts', () => pickDraft(open)),
  button('New', () => open(NEW_PROJECT)),
  button('Open', () => chooseFiles(openChosen)),
  viewSwitch(workspace),
  element('span', { class: 'spacer' }),
  button('Download', () => downloadProject(editor.project)),
  button('Copy link', () => copyLink(editor.project, workbench.runner.view.value, notice).catch(report), {
    class: 'control primary',
  }),
);
editor.bar.append(
  button('Format', () => format().catch(report)),
  button('Add file', addIncludedFile),
);
const sourcePane = element('div', { class: 'source' }, editor.bar, editor.element);
const drawing = element('div', { class: 'drawing' });
const inspector = element('section', { class: 'inspector', 'aria-label': 'Properties', hidden: '' });
workspace.append(element('div', { class: 'design' }, drawing, inspector, sourcePane), workbench.results);
attachSchematic(workbench, drawing, inspector);

const root = required(document, '.playground');
root.replaceChildren(toolbar, notice.element, workbench.autosave.warning, workspace);
acceptDroppedFiles(root, openChosen);
