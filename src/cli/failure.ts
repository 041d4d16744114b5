import { routeOfCode } from '../language/diagnostic.ts';
import { printable } from '../language/render-diagnostic.ts';
import { DEFAULT_BASE } from './commands.ts';

export const EXIT = { fine: 0, fault: 1, usage: 2 } as const;

export function entryLine(code: string): string {
  return `  more: ${DEFAULT_BASE}${routeOfCode(code)} (with \`loopsmith serve\`)`;
}

/** Ends a command with a message that is about no place in a circuit. */
export class Failure extends Error {
  readonly hint: string;
  readonly exitStatus: number;
  /** Of a diagnostic, if the manual has an entry for this. */
  readonly code?: string;

  constructor(message: string, hint: string, exitStatus: number = EXIT.usage, code?: string) {
    super(message);
    this.hint = hint;
    this.exitStatus = exitStatus;
    this.code = code;
  }

  render(): string {
    const text = `loopsmith: error: ${printable(this.message)}\n  hint: ${printable(this.hint)}`;
    return this.code ? `${text}\n${entryLine(this.code)}` : text;
  }
}

const REASONS: ReadonlyMap<string, string> = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'part of the path is not a folder'],
  ['EEXIST', 'a file is in the way'],
  ['EACCES', 'permission is denied'],
  ['ENOSPC', 'the disk is full'],
]);

/** Runs a file operation, and words its failure for people. */
export function attempt<Result>(verb: 'read' | 'write', path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (failure) {
    const { code, message } = failure as NodeJS.ErrnoException;
    if (code === undefined) throw failure;
    const hint = verb === 'read' ? 'Check the path.' : 'Check the path, and that no other program has the file open.';
    throw new Failure(`Cannot ${verb} ${path}: ${REASONS.get(code) ?? message}.`, hint);
  }
}
