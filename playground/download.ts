import { strToU8, zipSync } from 'fflate';
import { element } from './dom.ts';

export interface TextFile {
  readonly path: string;
  readonly text: string;
}

/** Some browsers read the blob only after the user has answered a dialog. */
const BLOB_LIFETIME_MS = 60_000;

export function downloadText({ path, text }: TextFile): void {
  download(path, new Blob([text], { type: 'application/octet-stream' }));
}

export function downloadZip(name: string, files: readonly TextFile[]): void {
  const archive = zipSync(Object.fromEntries(files.map(({ path, text }) => [confine(path), strToU8(text)])));
  download(`${name}.zip`, new Blob([new Uint8Array(archive)], { type: 'application/zip' }));
}

/** File names can come from a link, and must not lead out of the folder that the archive is unpacked in. */
function confine(path: string): string {
  return path
    .split(/[/\\:]/)
    .filter((part) => !/^\.*$/.test(part))
    .join('/');
}

export function download(fileName: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFETIME_MS);
}
