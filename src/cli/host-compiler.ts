import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ProjectFile } from '../codegen/project.ts';
import { type Difference, HARNESS_DEFINES, type Recording } from '../codegen/verify/index.ts';
import { EXIT, Failure } from './failure.ts';
import { findProgram } from './find-program.ts';

export const INSTALL_A_COMPILER = 'Install GCC or Clang, or set CC to the path of one.';

export function findCCompiler(): string | undefined {
  return findProgram(process.env.CC ? [process.env.CC] : ['cc', 'gcc', 'clang']);
}

/** Optimised, since that is when a compiler takes the liberties that would show as differences. */
export const FLAGS = ['-std=c99', '-O2', '-ffp-contract=off', ...HARNESS_DEFINES.map((define) => `-D${define}`)];

/** Runs `action` in a temporary folder that holds the files. */
export function withFiles<Result>(files: readonly ProjectFile[], action: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'loopsmith-'));
  try {
    for (const { path, text } of files) writeFileSync(join(folder, path), text);
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function demandSuccess(what: string, { status, signal, stderr, error }: SpawnSyncReturns<string>): void {
  if (status === 0) return;
  const lines = (stderr ?? '').split('\n');
  // A program that stops early also breaks its input pipe, so its own words come first.
  const reason =
    lines.find((line) => /error/.test(line)) ?? error?.message ?? (lines[0] || signal || `status ${status}`);
  const hint = /^error (at the registers|in the calls of PE-OS)/.test(reason)
    ? 'Do not use this C. It is a fault in Loopsmith: please report it.'
    : 'Check that the C compiler builds programs for this machine.';
  throw new Failure(`${what}: ${reason}`, hint, EXIT.fault);
}

/** Builds a project with its harness, and replays the recording through it. */
export function replay(
  files: readonly ProjectFile[],
  recording: Recording,
  compiler: string,
  furtherFlags: readonly string[] = [],
): Difference | undefined {
  return withFiles(files, (cwd) => {
    const sources = files.map(({ path }) => path).filter((path) => path.endsWith('.c'));
    const program = join(cwd, 'replay.exe');
    const build = spawnSync(compiler, [...FLAGS, ...furtherFlags, ...sources, '-o', program], {
      cwd,
      encoding: 'utf8',
    });
    demandSuccess('The generated C did not build', build);
    const run = spawnSync(program, { cwd, input: recording.stimulus(), encoding: 'utf8', maxBuffer: Infinity });
    demandSuccess('The generated C did not run to its end', run);
    return recording.firstDifference(run.stdout);
  });
}
