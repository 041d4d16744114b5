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

function decode(bytes: Uint8Array): string {
  const wideEncoding = sniffUtf16(bytes);
  if (wideEncoding) return new TextDecoder(wideEncoding).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => WINDOWS_1252_EXTRAS[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  }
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
