import { writeSync } from 'node:fs';

/** Output is synchronous: a simulation never yields, so a stream would hold all of a long CSV in memory. */

export const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;

export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (failure) {
      const { code } = failure as NodeJS.ErrnoException;
      // The reader has gone, as `head` does. This is the status of a program that SIGPIPE ends.
      if (code === 'EPIPE') process.exit(141);
      if (code !== 'EAGAIN') throw failure;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Setting up Node's streams costs milliseconds, but a Windows console shows `µ` rightly only through them. */
const isWindows = process.platform === 'win32';

export function printOut(line: string): void {
  if (isWindows) process.stdout.write(`${line}\n`);
  else writeAll(STANDARD_OUTPUT, `${line}\n`);
}

export function printError(line: string): void {
  if (isWindows) process.stderr.write(`${line}\n`);
  else writeAll(STANDARD_ERROR, `${line}\n`);
}

/** Lines with their cells in columns. */
export function tabulate(rows: readonly (readonly string[])[], indent = ''): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  '));
  return lines.map((line) => indent + line.trimEnd()).join('\n');
}
