import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { includedPaths } from '../compiler/elaborate/index.ts';
import { decodeFile, UnreadableFile } from '../language/decode-text.ts';
import { MAX_FILE_BYTES } from '../language/limits.ts';
import type { Sources } from '../language/render-diagnostic.ts';
import { DEFAULT_BASE } from './commands.ts';
import { attempt, EXIT, Failure } from './failure.ts';

/** Turns the FILE of a command line into text. */

export interface Input extends Sources {
  readonly files: Readonly<Record<string, string>>;
  /** The circuit's own path, then those of its includes. Empty for a link. */
  readonly paths: readonly string[];
}

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 65_536;

export async function readInput(file: string): Promise<Input> {
  if (/^https?:\/\/|#v\d+=/i.test(file) && !existsSync(file)) return readLink(file);
  const isPiped = file === '-';
  const name = isPiped ? '<stdin>' : file;
  const source = readText(name, isPiped ? STANDARD_INPUT : undefined);
  // One that is missing is left for the compiler, which can point at the `include`.
  const includes = includedPaths(source)
    .map((written) => ({ written, path: resolve(dirname(file), written.replaceAll('\\', '/')) }))
    .filter(({ path }) => existsSync(path));
  return {
    name,
    source,
    files: Object.fromEntries(includes.map(({ written, path }) => [written, readText(path)])),
    paths: isPiped ? [] : [file, ...includes.map(({ path }) => path)],
  };
}

/** A link may come from anyone, so it gets the files that it carries and none from the disk. */
async function readLink(url: string): Promise<Input> {
  const { decodeLink, LinkError } = await import('../link.ts');
  try {
    const { source, files } = decodeLink(url);
    return { name: '<link>', source, files, paths: [] };
  } catch (failure) {
    throw failure instanceof LinkError ? new Failure(failure.message, failure.hint, EXIT.fault, failure.code) : failure;
  }
}

function readText(path: string, descriptor?: number): string {
  const bytes = attempt('read', path, () => readBounded(descriptor ?? openSync(path, 'r')));
  try {
    return decodeFile(path, bytes);
  } catch (failure) {
    if (!(failure instanceof UnreadableFile)) throw failure;
    const address = failure.page ? ` \`loopsmith serve\` shows it at ${DEFAULT_BASE}${failure.page}` : '';
    throw new Failure(failure.message, failure.hint + address, EXIT.fault);
  }
}

/** A pipe has no size to check beforehand. */
function readBounded(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  try {
    for (let total = 0; total <= MAX_FILE_BYTES; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } finally {
    // Once standard input is closed, its number goes to a pipe of the C compiler, and Node 20 aborts.
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
  return Buffer.concat(chunks);
}
