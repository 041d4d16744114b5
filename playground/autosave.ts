import { element } from './dom.ts';
import { newDraftId, saveDraft } from './drafts.ts';
import type { NamedProject } from './project.ts';

/** Keeps one spell of editing in a draft, and warns whenever it cannot. */
export class Autosave {
  readonly warning = element(
    'p',
    { class: 'notice bad', role: 'alert', hidden: '' },
    'Your changes are not being saved: this browser’s storage is full or turned off. Download them or keep a link.',
  );
  #draftId = newDraftId();

  constructor() {
    addEventListener('beforeunload', (event) => {
      if (this.hasUnsavedWork) event.preventDefault();
    });
  }

  get hasUnsavedWork(): boolean {
    return !this.warning.hidden;
  }

  /** Returns the draft's id. */
  save(project: NamedProject): string {
    this.warning.hidden = saveDraft(this.#draftId, project);
    return this.#draftId;
  }

  startNewDraft(): void {
    this.#draftId = newDraftId();
    this.warning.hidden = true;
  }
}
