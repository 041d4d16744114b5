import { closeSync, openSync, statSync } from 'node:fs';
import { csvHeader, csvRows } from '../csv.ts';
import { attempt, Failure } from './failure.ts';
import { STANDARD_OUTPUT, writeAll } from './print.ts';

export interface CsvFile {
  write(rows: Float64Array, width: number): void;
  close(): void;
}

/** `-` is standard output. */
export function openCsv(path: string, labels: readonly string[], inputPaths: readonly string[]): CsvFile {
  const isPiped = path === '-';
  const descriptor = attempt('write', path, () => {
    if (isPiped) return STANDARD_OUTPUT;
    if (inputPaths.some((input) => isSameFile(path, input))) {
      throw new Failure(`The CSV would overwrite ${path}, which is part of the circuit.`, 'Give it another name.');
    }
    return openSync(path, 'w');
  });
  const write = (text: string): void => attempt('write', path, () => writeAll(descriptor, text));
  write(csvHeader(labels));
  return {
    write: (rows, width) => write(csvRows(rows, width)),
    close: () => (isPiped ? undefined : closeSync(descriptor)),
  };
}

function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a?.isFile() === true && a.dev === b?.dev && a.ino === b.ino;
}
