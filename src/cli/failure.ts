import { printable } from '../language/render-diagnostic.ts';

export const EXIT = { fine: 0, fault: 1, usage: 2 } as const;

/** Ends a command with a message that is about no place in a circuit. */
export class Failure extends Error {
  readonly hint: string;
  readonly exitStatus: number;

  constructor(message: string, hint: string, exitStatus: number = EXIT.usage) {
    super(message);
    this.hint = hint;
    this.exitStatus = exitStatus;
  }

  render(): string {
    return `loopsmith: error: ${printable(this.message)}\n  hint: ${printable(this.hint)}`;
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
