import { Autosave } from './autosave.ts';
import { ProjectEditor } from './editor/project-editor.ts';
import { sharedEngine } from './engine/shared-engine.ts';
import { resultsView } from './panels/results.ts';
import type { NamedProject } from './project.ts';
import { Runner } from './runner.ts';
import type { ViewSettings } from './view.ts';

/** An editor joined to its results. The playground and the docs' examples differ only in how they lay it out. */
export class Workbench {
  readonly autosave = new Autosave();
  readonly editor: ProjectEditor;
  readonly runner: Runner;
  readonly results: HTMLElement;

  constructor(project: NamedProject, onEdit: (project: NamedProject, draftId: string) => void, view?: ViewSettings) {
    this.runner = new Runner(sharedEngine, project);
    this.editor = new ProjectEditor(project, (edited) => {
      this.runner.edit(edited);
      onEdit(edited, this.autosave.save(edited));
    });
    this.results = resultsView(
      this.runner,
      (span) => this.editor.reveal(span),
      (fix) => this.editor.applyFix(fix),
      (span, text) => this.editor.replaceQuietly(span, text),
    );
    this.runner.subscribe(({ diagnostics, code, overrides }) => {
      if (diagnostics?.isStale !== false || overrides) return;
      this.editor.showDiagnostics(diagnostics.value, code?.isStale === false ? code.value.diagnostics : []);
    });
    let isWaitingForPlot = true;
    this.runner.subscribe(({ outcome, phase }) => {
      if (!isWaitingForPlot || (!outcome && phase === 'running')) return;
      isWaitingForPlot = false;
      // The generator is a large download, which the first plot should not wait for.
      setTimeout(() => this.runner.wantCode());
    });
    this.runner.open(this.editor.project, view);
  }

  /** False if the user chose to stay with work that could not be saved. */
  open(project: NamedProject, view?: ViewSettings): boolean {
    if (this.autosave.hasUnsavedWork && !confirm('Your changes could not be saved. Discard them?')) return false;
    this.autosave.startNewDraft();
    this.editor.open(project);
    this.runner.open(this.editor.project, view);
    return true;
  }
}
