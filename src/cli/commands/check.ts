import type { Invocation } from '../commands.ts';
import { compileInput } from '../compile-input.ts';
import { exitStatusOf, printDiagnostics, printJson } from '../report.ts';

export async function execute(invocation: Invocation): Promise<number> {
  const { input, diagnostics } = await compileInput(invocation);
  if (invocation.options.has('json')) printJson({}, diagnostics, input);
  else printDiagnostics(diagnostics, input);
  return exitStatusOf(diagnostics);
}
