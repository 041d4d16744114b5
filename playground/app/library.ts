import { deleteDraft, listDrafts } from '../drafts.ts';
import type { NamedProject } from '../project.ts';
import { showPicker } from './picker.ts';

type Open = (project: NamedProject) => void;

export async function pickExample(open: Open): Promise<void> {
  const { examples } = await import('../examples.ts');
  const choices = examples.map((example) => ({
    title: example.name,
    detail: example.description,
    choose: () => open(example),
  }));
  showPicker('Examples', 'Your own edits stay under Drafts.', choices);
}

export function pickDraft(open: Open): void {
  const choices = listDrafts().map((draft) => ({
    title: `${draft.name}, ${new Date(draft.savedAtMs).toLocaleString()}`,
    detail: draft.source.trim().split('\n', 1)[0] ?? '',
    choose: () => open(draft),
    remove(): boolean {
      const isSure = confirm(`Delete this draft of ${draft.name}?`);
      if (isSure) deleteDraft(draft.id);
      return isSure;
    },
  }));
  const note = 'Whatever you edit is saved here as you type, in this browser only. Download what you want to keep.';
  showPicker('Drafts', note, choices);
}
