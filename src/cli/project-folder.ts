import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ProjectFile } from '../codegen/project.ts';
import { attempt, EXIT, Failure } from './failure.ts';

/** A record of what `gen` last wrote in a folder tells its own files from the user's work. */

const RECORD = '.loopsmith-files.json';

/** What to do about files that the user has changed. */
export type Policy = 'stop' | 'keep' | 'overwrite';

/** Git and editors change line ends without changing the text. */
const digestOf = (text: string): string => createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('hex');

const textAt = (path: string): string | undefined =>
  existsSync(path) ? attempt('read', path, () => readFileSync(path, 'utf8')) : undefined;

/** Without a sound record, every file that differs counts as the user's. */
function readRecord(folder: string): Map<string, unknown> {
  try {
    return new Map(Object.entries(JSON.parse(textAt(join(folder, RECORD)) ?? '{}').sha256));
  } catch {
    return new Map();
  }
}

function write(path: string, text: string): void {
  // An untouched file keeps its date, so that it is not built again.
  if (textAt(path) === text) return;
  attempt('write', path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  });
}

/** Gives the paths that now hold the project's files, and those that were left as the user has them. */
export function writeFolder(
  folder: string,
  files: readonly ProjectFile[],
  policy: Policy,
): { written: string[]; kept: string[] } {
  const record = readRecord(folder);
  const pathOf = ({ path }: ProjectFile): string => join(folder, path);
  const isChanged = (file: ProjectFile): boolean => {
    const found = textAt(pathOf(file));
    return found !== undefined && ![record.get(file.path), digestOf(file.text)].includes(digestOf(found));
  };
  const kept = policy === 'overwrite' ? [] : files.filter(isChanged);
  if (policy === 'stop' && kept.length > 0) {
    const message = `Nothing was written, since it would overwrite your changes to ${kept.map(pathOf).join(', ')}.`;
    throw new Failure(message, 'Add --keep to write only the other files, or --force to overwrite.', EXIT.fault);
  }
  const written = files.filter((file) => !kept.includes(file));
  for (const file of written) {
    write(pathOf(file), file.text);
    record.set(file.path, digestOf(file.text));
  }
  write(join(folder, RECORD), `${JSON.stringify({ sha256: Object.fromEntries(record) }, null, 2)}\n`);
  return { written: written.map(pathOf), kept: kept.map(pathOf) };
}
