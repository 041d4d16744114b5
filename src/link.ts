import { deflateSync, Inflate } from 'fflate';
import { MAX_LINKED_FILES, MAX_SOURCE_CHARACTERS } from './language/limits.ts';

/**
 * Permalinks: `<site>/playground/#v1=<packed source>&files=<packed JSON>&key=value`, where packing is base64url of
 * raw deflate of UTF-8. Links must open for ever, so parts may be added but never changed.
 */

export interface LinkContents {
  readonly source: string;
  /** Included files, by the name that `include` gives. */
  readonly files: Readonly<Record<string, string>>;
  /** Every other part. */
  readonly view: Readonly<Record<string, string>>;
}

export interface LinkOptions {
  /** The site's root. */
  readonly base: string;
  readonly files?: Readonly<Record<string, string>>;
  readonly view?: Readonly<Record<string, string>>;
}

export class LinkError extends Error {
  readonly code: string;
  readonly hint: string;

  constructor(code: string, message: string, hint: string) {
    super(message);
    this.code = code;
    this.hint = hint;
  }
}

const MAX_INFLATED_BYTES = MAX_SOURCE_CHARACTERS;
/** Deflate expands at most 1032 times, so the limit is overshot by about a megabyte at worst. */
const INFLATE_STEP_BYTES = 1024;

export function encodeLink(source: string, { base, files = {}, view = {} }: LinkOptions): string {
  const parts = new URLSearchParams({ v1: pack(source) });
  if (Object.keys(files).length > MAX_LINKED_FILES) throw tooLarge();
  if (Object.keys(files).length > 0) parts.append('files', pack(JSON.stringify(files)));
  for (const [key, value] of Object.entries(view)) parts.append(key, value);
  return `${base.replace(/\/+$/, '')}/playground/#${parts}`;
}

/** Takes a whole URL or only its fragment. Throws a `LinkError`. */
export function decodeLink(url: string): LinkContents {
  // Mail programs wrap long lines.
  const fragment = url.slice(url.indexOf('#') + 1).replace(/\s/g, '');
  const { v1, files, ...view } = Object.fromEntries(new URLSearchParams(fragment));
  if (v1 !== undefined) return { source: unpack(v1), files: files === undefined ? {} : readFiles(unpack(files)), view };
  if (/^v\d+=/.test(fragment)) {
    throw new LinkError('link-too-new', 'This link was made by a newer Loopsmith.', 'Update Loopsmith to open it.');
  }
  throw new LinkError('link-empty', 'This link holds no circuit.', 'A permalink has `#v1=` in it; copy all of it.');
}

const tooLarge = (): LinkError =>
  new LinkError(
    'link-too-large',
    `A link holds at most ${MAX_INFLATED_BYTES} bytes and ${MAX_LINKED_FILES} files.`,
    'Share the circuit as a file.',
  );

const damaged = (): LinkError =>
  new LinkError('link-truncated', 'This link is truncated or damaged.', 'Copy all of it again, or ask for the file.');

function pack(text: string): string {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_INFLATED_BYTES) throw tooLarge();
  const binary = Array.from(deflateSync(bytes, { level: 9 }), (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replace(/=+$/, '');
}

function unpack(packed: string): string {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let text = '';
  let inflatedBytes = 0;
  const inflate = new Inflate((chunk, isLast) => {
    inflatedBytes += chunk.length;
    if (inflatedBytes > MAX_INFLATED_BYTES) throw tooLarge();
    text += decoder.decode(chunk, { stream: !isLast });
  });
  try {
    const binary = atob(packed.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    if (bytes.length === 0) throw damaged();
    for (let start = 0; start < bytes.length; start += INFLATE_STEP_BYTES) {
      const end = start + INFLATE_STEP_BYTES;
      inflate.push(bytes.subarray(start, end), end >= bytes.length);
    }
  } catch (failure) {
    throw failure instanceof LinkError ? failure : damaged();
  }
  return text;
}

function readFiles(json: string): Record<string, string> {
  let files: unknown;
  try {
    files = JSON.parse(json);
  } catch {
    throw damaged();
  }
  if (typeof files !== 'object' || files === null || Array.isArray(files)) throw damaged();
  if (Object.values(files).some((text) => typeof text !== 'string')) throw damaged();
  if (Object.keys(files).length > MAX_LINKED_FILES) throw tooLarge();
  return files as Record<string, string>;
}
