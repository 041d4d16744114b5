import { MAX_FILE_BYTES } from './limits.ts';

/** Circuits and parameter files as editors save them. */

const SNIFFED_BYTES = 512;

/** Windows-1252 differs from Latin-1 only from 0x80 to 0x9f. Some Node versions decode it as Latin-1. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Reads UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every line end becomes `\n`.
 * Undefined means that the file is not text.
 */
export function decodeText(bytes: Uint8Array): string | undefined {
  const text = decode(bytes);
  // DOS editors end a file with Ctrl-Z.
  return text.includes('\0') ? undefined : text.replace(/\r\n?/g, '\n').replace(/\cZ$/, '');
}

/** Why a file was not opened. */
export class UnreadableFile extends Error {
  readonly hint: string;
  /** The route of a page of the manual that says more. */
  readonly page?: string;

  constructor(message: string, hint: string, page?: string) {
    super(message);
    this.hint = hint;
    this.page = page;
  }
}

/** `bytes` need go only one past `MAX_FILE_BYTES`. Throws an `UnreadableFile`. */
export function decodeFile(name: string, bytes: Uint8Array): string {
  const isSchematic = /\.(psimsch|sch)$/i.test(name);
  if (!isSchematic && bytes.length > MAX_FILE_BYTES) {
    throw new UnreadableFile(`${name} is larger than ${MAX_FILE_BYTES} bytes.`, 'Check that it is the right file.');
  }
  const text = isSchematic ? undefined : decodeText(bytes);
  if (text !== undefined) return text;
  throw new UnreadableFile(
    isSchematic ? `${name} is a PSIM schematic, whose format is closed.` : `${name} is not a circuit in text form.`,
    'Loopsmith reads .loop files and parameter files. To bring a PSIM schematic over, see “Moving from SimCoder”.',
    'guide/from-simcoder/',
  );
}

/**
 * The bytes to save in place of `original`. Comments in another code page are misread as Windows-1252, which does no
 * harm so long as the same bytes are written back. Anything else becomes UTF-8.
 */
export function encodeLike(original: Uint8Array, text: string): Uint8Array {
  if (decodeUnicode(original) !== undefined) return new TextEncoder().encode(text);
  return Uint8Array.from(text, (character) => {
    const extra = WINDOWS_1252_EXTRAS.indexOf(character);
    return extra < 0 ? character.charCodeAt(0) : 0x80 + extra;
  });
}

function decode(bytes: Uint8Array): string {
  const fromWindows1252 = (byte: number): string => WINDOWS_1252_EXTRAS[byte - 0x80] ?? String.fromCharCode(byte);
  return decodeUnicode(bytes) ?? Array.from(bytes, fromWindows1252).join('');
}

/** UTF-8 with a stray byte is still UTF-8, whereas few characters of a code page are valid UTF-8 by chance. */
function decodeUnicode(bytes: Uint8Array): string | undefined {
  const wideEncoding = sniffUtf16(bytes);
  const text = new TextDecoder(wideEncoding ?? 'utf-8', { ignoreBOM: true }).decode(bytes);
  const countOf = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const isUnicode = wideEncoding || !text.includes('\ufffd') || countOf(/[\x80-\ufffc]/g) > countOf(/\ufffd/g);
  return isUnicode ? text.replace(/^\ufeff/, '') : undefined;
}

/** Without a mark, UTF-16 shows by the zero half of each ASCII character, always on the same side. */
function sniffUtf16(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= head.length / 8 + 4 * Math.min(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
