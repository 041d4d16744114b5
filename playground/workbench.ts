import { Autosave } from './autosave.ts';
import { ProjectEditor } from './editor/project-editor.ts';
import { sharedEngine } from './engine/shared-engine.ts';
import { resultsView } from './panels/results.ts';
import type { NamedProject } from './project.ts';
import { Runner } from './runner.ts';

/** An editor joined to its results. The playground and the docs' examples differ only in how they lay it out. */
export class Workbench {
  readonly autosave = new Autosave();
  readonly editor: ProjectEditor;
  readonly runner: Runner;
  readonly results: HTMLElement;

  constructor(project: NamedProject, onEdit: (project: NamedProject, draftId: string) => void) {
    this.runner = new Runner(sharedEngine, project);
    this.editor = new ProjectEditor(project, (edited) => {
      this.runner.edit(edited);
      onEdit(edited, this.autosave.save(edited));
    });
    this.results = resultsView(
      this.runner,
      (span) => this.editor.reveal(span),
      (fix) => this.editor.applyFix(fix),
    );
    this.runner.subscribe(({ diagnostics, code }) => {
      if (diagnostics?.isStale !== false) return;
      this.editor.showDiagnostics(diagnostics.value, code?.isStale === false ? code.value.diagnostics : []);
    });
    this.runner.open(this.editor.project);
  }

  /** False if the user chose to stay with work that could not be saved. */
  open(project: NamedProject): boolean {
    if (this.autosave.hasUnsavedWork && !confirm('Your changes could not be saved. Discard them?')) return false;
    this.autosave.startNewDraft();
    this.editor.open(project);
    this.runner.open(this.editor.project);
    return true;
  }
}
