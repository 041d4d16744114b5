import type { NamedProject } from './project.ts';

export interface Draft extends NamedProject {
  readonly id: string;
  readonly savedAtMs: number;
}

/**
 * One key for each draft, holding JSON: `{version: 1, savedAtMs, name, source, files}`.
 * Users' browsers hold these for ever, so a later format must still read this one.
 */
const KEY_PREFIX = 'loopsmith.draft.';
const VERSION = 1;

/** Each spell of editing writes to an id of its own, so no tab, link or example can overwrite earlier work. */
export function newDraftId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

/** False when the browser's storage is full or turned off. */
export function saveDraft(id: string, { name, source, files }: NamedProject): boolean {
  try {
    localStorage.setItem(
      KEY_PREFIX + id,
      JSON.stringify({ version: VERSION, savedAtMs: Date.now(), name, source, files }),
    );
    return true;
  } catch {
    return false;
  }
}

/** A record that cannot be read is left in place: a newer version of the site may have written it. */
export function readDraft(id: string): Draft | undefined {
  try {
    const { version, savedAtMs, name, source, files } = JSON.parse(localStorage.getItem(KEY_PREFIX + id) ?? '');
    const textIsWhole = [name, source, ...Object.values(files)].every((text) => typeof text === 'string');
    return version === VERSION && textIsWhole ? { id, savedAtMs: Number(savedAtMs), name, source, files } : undefined;
  } catch {
    return undefined;
  }
}

/** Newest first. */
export function listDrafts(): Draft[] {
  return storedKeys()
    .filter((key) => key.startsWith(KEY_PREFIX))
    .flatMap((key) => readDraft(key.slice(KEY_PREFIX.length)) ?? [])
    .sort((a, b) => b.savedAtMs - a.savedAtMs);
}

export function deleteDraft(id: string): void {
  localStorage.removeItem(KEY_PREFIX + id);
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}
