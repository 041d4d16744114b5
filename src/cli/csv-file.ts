import { closeSync, openSync, statSync } from 'node:fs';
import type { Invocation } from './commands.ts';
import { attempt, Failure } from './failure.ts';
import { STANDARD_OUTPUT, writeAll } from './print.ts';

export interface CsvFile {
  write(text: string): void;
  close(): void;
}

export function csvPathOf({ options }: Invocation): string | undefined {
  const [path] = options.get('csv') ?? [];
  if (path !== '-' || !options.has('json')) return path;
  throw new Failure('`--json` and `--csv -` both write to standard output.', 'Give the CSV a file.');
}

/** `-` is standard output. */
export function openOutput(path: string, inputPaths: readonly string[]): CsvFile {
  const isPiped = path === '-';
  const descriptor = attempt('write', path, () => {
    if (isPiped) return STANDARD_OUTPUT;
    if (inputPaths.some((input) => isSameFile(path, input))) {
      throw new Failure(`The CSV would overwrite ${path}, which is part of the circuit.`, 'Give it another name.');
    }
    return openSync(path, 'w');
  });
  return {
    write: (text) => attempt('write', path, () => writeAll(descriptor, text)),
    close: () => (isPiped ? undefined : closeSync(descriptor)),
  };
}

function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a?.isFile() === true && a.dev === b?.dev && a.ino === b.ino;
}
