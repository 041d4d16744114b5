import { compile } from '../compiler/index.ts';
import type { Invocation } from './commands.ts';
import { compileOptionsOf } from './compile-options.ts';
import { type Input, readInput } from './input.ts';

/** The first step of every command that works on a circuit. */
export async function compileInput(invocation: Invocation): Promise<ReturnType<typeof compile> & { input: Input }> {
  const options = compileOptionsOf(invocation);
  const input = await readInput(invocation.file);
  return { input, ...compile(input.source, { ...options, files: input.files }) };
}
