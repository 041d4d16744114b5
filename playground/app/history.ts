import { decodeLink } from '../../src/link.ts';
import { readDraft } from '../drafts.ts';
import { DEFAULT_NAME, type NamedProject } from '../project.ts';
import type { ViewSettings } from '../view.ts';

/** What one entry of the tab's history shows, so that reloading and going back return to it. */
interface Place {
  readonly project: NamedProject;
  /** Set once it has been edited; the draft is then newer than `project`. */
  readonly draftId?: string;
}

function currentPlace(): Place | undefined {
  return history.state?.project ? history.state : undefined;
}

/** Any other fragment is an anchor in the page, such as the skip link's. */
function hasLink(): boolean {
  return location.hash.includes('=');
}

/** The project that the current entry stands for, if any. Throws a `LinkError` for a bad link. */
export function addressedProject(): NamedProject | undefined {
  if (hasLink()) {
    const { source, files } = decodeLink(location.hash);
    return { name: currentPlace()?.project.name ?? DEFAULT_NAME, source, files };
  }
  const place = currentPlace();
  return (place?.draftId && readDraft(place.draftId)) || place?.project;
}

/** The link must have been read without a fault. */
export function addressedView(): ViewSettings {
  return hasLink() ? decodeLink(location.hash).view : {};
}

export function rememberPlace(project: NamedProject): void {
  if (!currentPlace()) history.replaceState({ project } satisfies Place, '');
}

export function pushPlace(project: NamedProject): void {
  history.pushState({ project } satisfies Place, '', location.pathname);
}

/** A link in the address bar goes, since it no longer matches the text. */
export function markEdited(project: NamedProject, draftId: string): void {
  if (currentPlace()?.draftId === draftId && !hasLink()) return;
  history.replaceState({ project, draftId } satisfies Place, '', location.pathname);
}
